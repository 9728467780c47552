namespace Quadrille.Bench;

/// <summary><c>quadrille solve</c> against exact peers, each timed as a whole process. An open instance counts as the limit.</summary>
internal static class ExactBench
{
    public static void Run(List<KnownInstance> instances, double seconds, Peer[] peers)
    {
        var rows = new List<Row>();
        foreach (var instance in instances)
        {
            var row = new Row(instance, instance.SolveAsProcess(Measure.Quadrille, seconds), Array.ConvertAll(peers, peer => peer.Solve(instance, seconds)));
            var cells = row.Others.Prepend(row.Own).Select(attempt => Cell(instance, attempt));
            Console.WriteLine($"{instance.Name,-52} {row.Own.Algorithm,-16} {string.Concat(cells)}");
            rows.Add(row);
        }

        var own = Measure.ShiftedMean(rows.Select(row => row.Own.Seconds));
        var peak = rows.Max(row => row.Own.PeakMemory) >> 20;
        Console.WriteLine($"\nQuadrille: {own:0.000} s, {rows.Count(row => row.Own.IsProved)} of {rows.Count} proved, {peak} MiB at most");
        foreach (var (k, peer) in peers.Index())
            Compare(peer.Name, rows.ConvertAll(row => (row.Instance, row.Own, row.Others[k])));
    }

    private static void Compare(string name, List<(KnownInstance Instance, Attempt Own, Attempt Other)> pairs)
    {
        var both = pairs.FindAll(pair => pair.Own.IsProved && pair.Other.IsProved);
        var other = Measure.ShiftedMean(pairs.Select(pair => pair.Other.Seconds));
        Console.WriteLine($"{name}: {other:0.000} s, ratio {Ratio(pairs):0.0}, {pairs.Count(pair => pair.Other.IsProved)} proved");
        Console.WriteLine($"  ratio {Ratio(both):0.0} on the {both.Count} that both prove");
        Console.WriteLine($"  faster on {pairs.Count(pair => pair.Other.IsProved && pair.Other.Seconds < pair.Own.Seconds)}");
        Console.WriteLine($"  a better solution on {pairs.Count(pair => pair.Instance.IsWorse(pair.Own.Value, pair.Other.Value))}");
        Console.WriteLine($"  a worse optimum on {both.Count(pair => pair.Instance.IsWorse(pair.Other.Value, pair.Own.Value))}");
    }

    private static double Ratio(List<(KnownInstance Instance, Attempt Own, Attempt Other)> pairs) => pairs.Count == 0
        ? double.NaN
        : Measure.ShiftedMean(pairs.Select(pair => pair.Other.Seconds)) / Measure.ShiftedMean(pairs.Select(pair => pair.Own.Seconds));

    public static string Cell(KnownInstance instance, Attempt attempt)
    {
        var verdict = attempt.IsProved ? "proved" : instance.IsWorse(attempt.Value, instance.Value) ? "worse" : "open";
        return $"{attempt.Seconds,9:0.000} s {verdict,-6}";
    }

    private sealed record Row(KnownInstance Instance, Attempt Own, Attempt[] Others);
}
