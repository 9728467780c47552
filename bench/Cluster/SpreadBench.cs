namespace Quadrille.Bench;

/// <summary>A run spread over two worker processes of one slot each, against the same run on one slot, with real servers.</summary>
internal static class SpreadBench
{
    public static async Task RunAsync(List<KnownInstance> instances)
    {
        await using var bench = await BenchDatabase.CreateAsync();
        bench.StartCoordinator();
        bench.Start("worker", "--slots", "1");
        bench.Start("worker", "--slots", "1");
        await bench.AwaitWorkersAsync(2);
        foreach (var (k, instance) in instances.Index())
        {
            var one = await SolveAsync(bench, $"one-{k}", instance, "1");
            var two = await SolveAsync(bench, $"two-{k}", instance, "all");
            Console.WriteLine($"{instance.Name}: one slot {one.Seconds:0.0} s and {one.Nodes} nodes, spread {two.Seconds:0.0} s and {two.Nodes} nodes");
            Console.WriteLine($"  {one.Seconds / two.Seconds:0.00} times faster, with {two.Nodes / one.Nodes:0.000} times the nodes");
            Console.WriteLine($"  its slots searched {Display.Percent(two.CpuSeconds / 2 / two.Seconds)} of the time, "
                + $"and a node took {two.CpuSeconds / two.Nodes / (one.CpuSeconds / one.Nodes):0.00} times as long as beside an idle core");
        }
    }

    /// <summary>The time is from the submission to the result.</summary>
    private static async Task<(double Seconds, double Nodes, double CpuSeconds)> SolveAsync(BenchDatabase bench, string name, KnownInstance instance, string spread)
    {
        var clock = Stopwatch.StartNew();
        await bench.SubmitAsync($"name: {name}\ninstances: ['{Path.GetFullPath(instance.Path)}']\ngrid: {{ spread: {spread} }}");
        await bench.FinishAsync();
        var seconds = clock.Elapsed.TotalSeconds;
        var proved = FormattableString.Invariant($"FROM results WHERE sweep = '{name}' AND status = 'optimal' AND objective = {instance.Value}");
        return await bench.ValueAsync($"SELECT count(*) {proved}") == 1
            ? (seconds, await bench.ValueAsync($"SELECT nodes {proved}"), await bench.ValueAsync($"SELECT cpu_seconds {proved}"))
            : throw new InvalidOperationException($"{instance.Name} was not proved at its known value.");
    }
}
