using System.Text.RegularExpressions;

namespace Quadrille.Bench;

/// <summary>An instance in a file. A public one has its best known value from expected.tsv, which no bound may cut off.</summary>
internal sealed record KnownInstance(string Name, string Path, string Format, Problem Problem, double? Value)
{
    private double Tolerance => 1e-8 * Math.Max(Math.Abs(Value ?? 0), 0.1);

    /// <summary>The known value, less the rounding of its digits.</summary>
    public double? Target => Value + (Sign * Tolerance);

    private int Sign => Problem.Sense == Sense.Min ? 1 : -1;

    public static List<KnownInstance> Matching(string pattern) =>
    [
        .. File.ReadLines(Measure.Instance("expected.tsv")).Skip(1).Select(line => line.Split('\t')).Where(row => row[4] != "refuse" && Regex.IsMatch(row[0], pattern))
            .Select(row => new KnownInstance(row[0], Measure.Instance(row[0]), row[1], ProblemFile.Read(Measure.Instance(row[0])), Measure.Number(row[3]))),
    ];

    public bool IsWorse(double? value, double? than) => than is not null && !(Sign * (value - than) <= Tolerance);

    /// <summary>Solves it here. A bound past the known value ends the benchmark.</summary>
    public Attempt Solve(SolveSettings settings)
    {
        var result = QuadraticSolver.Solve(Problem, settings);
        return result.Bound is not null && IsWorse(result.Bound, Value)
            ? throw new InvalidOperationException($"{Name}: the bound {result.Bound} cuts off the known value {Value}.")
            : new Attempt(result.Objective, result.Status == SolveStatus.Optimal, result.Seconds, result.Algorithm, result.PeakMemoryBytes);
    }
}

/// <summary>How one solver did on one instance. The time leaves out starting the process and reading the file.</summary>
internal sealed record Attempt(double? Value, bool IsProved, double Seconds, string? Algorithm = null, long PeakMemory = 0);
