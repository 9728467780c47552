namespace Quadrille.Bench;

/// <summary>The heuristic against peers, and two threads against one. These time the solve alone, in this process.</summary>
internal static class SolverBench
{
    /// <summary>The time to the known value, averaged over the seeds. A miss counts as the whole limit.</summary>
    public static void Heuristic(List<KnownInstance> instances, double seconds, Peer[] peers)
    {
        var settings = new SolveSettings { Method = Method.Heuristic, TimeLimit = TimeSpan.FromSeconds(seconds) };
        int[] seeds = [1, 2, 3, 4, 5];
        var rows = Warm(instances, settings).Select(instance =>
        {
            Attempt[][] sides =
            [
                [.. seeds.Select(seed => instance.Solve(settings with { Seed = seed, Target = instance.Target }))],
                .. peers.Select(peer => seeds.Select(seed => peer.Solve(instance, seconds, seed, stopsAtKnownValue: true)).ToArray()),
            ];
            var row = sides.Select(side => (Seconds: side.Average(a => a.Seconds), Value: side.Average(a => a.Value), Misses: side.Count(a => instance.IsWorse(a.Value, instance.Value)))).ToArray();
            Console.WriteLine($"{instance.Name,-40} {string.Concat(row.Select(side => $"{side.Seconds,10:0.0000} s {side.Value,14:0.#} {side.Misses} missed"))}");
            return row;
        }).ToList();

        Console.WriteLine();
        foreach (var (k, name) in peers.Select(peer => peer.Name).Prepend("Quadrille").Index())
        {
            var mean = Measure.ShiftedMean(rows.Select(row => row[k].Seconds));
            Console.WriteLine($"{name}: {mean:0.0000} s, ratio {mean / Measure.ShiftedMean(rows.Select(row => row[0].Seconds)):0.00}, {rows.Sum(row => row[k].Misses)} of {rows.Count * seeds.Length} runs missed");
        }
    }

    public static void Threads(List<KnownInstance> instances)
    {
        foreach (var instance in Warm(instances, new SolveSettings()))
        {
            var (one, two) = (instance.Solve(new SolveSettings()).Seconds, instance.Solve(new SolveSettings { Threads = 2 }).Seconds);
            Console.WriteLine($"{instance.Name,-40} one thread {one:0.0} s, two {two:0.0} s, ratio {one / two:0.00}");
        }
    }

    /// <summary>The instances, after a brief solve of a few of them has compiled the code.</summary>
    private static List<KnownInstance> Warm(List<KnownInstance> instances, SolveSettings settings)
    {
        foreach (var instance in instances.Take(3))
            instance.Solve(settings with { TimeLimit = TimeSpan.FromSeconds(0.5) });
        return instances;
    }
}
