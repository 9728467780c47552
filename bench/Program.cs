using Quadrille.Bench;

var benchmarks = new Dictionary<string, (string Help, Func<string[], Task> Run)>
{
    ["row-bounds"] = ("structured u, v, l against fresh GLOP solves", _ => Task.Run(RowBoundsBench.Run)),
    ["busy"] = ("how busy the slots are with one-second runs", _ => ClusterBench.BusyAsync()),
    ["throughput"] = ("trivial runs against bare MassTransit round trips", _ => ClusterBench.ThroughputAsync()),
    ["scale"] = ("time per run and the coordinator's memory at 10,000 and 100,000 runs", _ => ClusterBench.ScaleAsync()),
    ["many-slots"] = ("[SLOTS [SECONDS]]: one coordinator and simulated slots", SimulatedWorkers.RunAsync),
};

if (args is [var name, .. var rest] && benchmarks.TryGetValue(name, out var benchmark))
{
    Console.WriteLine($"{name}: Quadrille {Product.Version} on {Environment.ProcessorCount} cores of {Quadrille.Worker.Machine.CpuModel}\n");
    await benchmark.Run(rest);
    return 0;
}
Console.Error.Write("dotnet run --project bench -c Release -- NAME\n\n" + Table.Of(benchmarks, ("name", b => b.Key), ("what it measures", b => b.Value.Help)).ToText());
return 2;
