using System.Text.RegularExpressions;

namespace Quadrille.Bench;

/// <summary>Mittelmann's two benchmarks on QPLIB, counted as he does, beside the times that he publishes from his own machine.</summary>
internal static class QplibBench
{
    public static void Run(string pattern, double seconds, Peer[] peers)
    {
        Peer[] solvers = [new Peer(Measure.Quadrille), .. peers];
        var rows = new List<Row>();
        foreach (var cells in File.ReadLines(Measure.Instance("../qplib/expected.tsv")).Skip(1).Select(line => line.Split('\t')))
        {
            if (!Regex.IsMatch(cells[0], pattern))
                continue;
            var path = Measure.Instance($"../qplib/{cells[0]}");
            var instance = new KnownInstance(cells[0], path, "lp", ProblemFile.Read(path), Measure.Number(cells[2]));
            var attempts = Array.ConvertAll(solvers, solver => solver.Solve(instance, seconds));
            var row = new Row(instance, cells[3], cells[4], attempts);
            var outcomes = string.Concat(attempts.Select(attempt => ExactBench.Cell(instance, attempt)));
            Console.WriteLine($"{cells[0],-20} {attempts[0].Algorithm,-20} {outcomes}");
            rows.Add(row);
        }

        var binary = rows.FindAll(row => row.Gurobi != "");
        var qubo = rows.FindAll(row => row.QuBowl != "");
        Console.WriteLine($"\nWithin {seconds} s: proved of {binary.Count} binary files, proved of {qubo.Count} QUBOs, at the best value of {rows.Count}");
        Console.WriteLine($"Published, on another machine: {binary.Count(row => IsWithin(row.Gurobi))} by Gurobi, {qubo.Count(row => IsWithin(row.QuBowl))} by QuBowl");
        foreach (var (k, solver) in solvers.Index())
        {
            var best = rows.Count(row => !row.Instance.IsWorse(row.Attempts[k].Value, row.Instance.Value));
            Console.WriteLine($"{solver.Program}: {binary.Count(row => row.Attempts[k].IsProved)}, {qubo.Count(row => row.Attempts[k].IsProved)}, {best}");
        }

        bool IsWithin(string published) => char.IsAsciiDigit(published[0]) && Measure.Number(published) <= seconds;
    }

    private sealed record Row(KnownInstance Instance, string Gurobi, string QuBowl, Attempt[] Attempts);
}
