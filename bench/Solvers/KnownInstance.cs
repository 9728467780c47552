using System.Text.Json.Nodes;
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

    /// <summary>The models of the kinds that users write, in the folder beside the public instances.</summary>
    public static List<KnownInstance> Models() =>
    [
        .. from row in File.ReadLines(Measure.Instance("../models/expected.tsv")).Skip(1).Select(line => line.Split('\t'))
           let path = Measure.Instance($"../models/{row[0]}")
           select new KnownInstance(row[0], path, "lp", ProblemFile.Read(path), Measure.Number(row[2])),
    ];

    public bool IsWorse(double? value, double? than) => than is not null && !(Sign * (value - than) <= Tolerance);

    public Attempt Solve(SolveSettings settings)
    {
        var result = QuadraticSolver.Solve(Problem, settings);
        RequireValid(result.Bound);
        return new Attempt(result.Objective, result.Status == SolveStatus.Optimal, result.Seconds, result.Algorithm, result.PeakMemoryBytes);
    }

    /// <summary>Runs <c>quadrille solve</c>. The time has the start of the process and the reading of the file in it.</summary>
    public Attempt SolveAsProcess(string command, double limit)
    {
        var started = Stopwatch.GetTimestamp();
        var output = Measure.OutputOf(command, "solve", Path, "--format", Format, "--time-limit", FormattableString.Invariant($"{limit}"), "--json");
        var seconds = Math.Min(limit, Stopwatch.GetElapsedTime(started).TotalSeconds);

        var result = JsonNode.Parse(output)!;
        RequireValid((double?)result["bound"]);
        var isProved = (string?)result["status"] == "optimal";
        return new Attempt((double?)result["objective"], isProved, seconds, (string?)result["algorithm"], (long)result["peak_memory_bytes"]!, (double?)result["bound"]);
    }

    /// <summary>A bound past the known value ends the benchmark.</summary>
    private void RequireValid(double? bound)
    {
        if (bound is not null && IsWorse(bound, Value))
            throw new InvalidOperationException($"{Name}: the bound {bound} cuts off the known value {Value}.");
    }
}

/// <summary>How one solver did on one instance.</summary>
internal sealed record Attempt(double? Value, bool IsProved, double Seconds, string? Algorithm = null, long PeakMemory = 0, double? Bound = null);
