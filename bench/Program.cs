using Quadrille.Bench;

var benchmarks = new Dictionary<string, (string Help, Func<string[], Task> Run)>
{
    ["row-bounds"] = ("structured u, v, l against fresh GLOP solves", _ => Task.Run(RowBoundsBench.Run)),
    ["busy"] = ("how busy the slots are with one-second runs", _ => ClusterBench.BusyAsync()),
    ["throughput"] = ("trivial runs against bare MassTransit round trips", _ => ClusterBench.ThroughputAsync()),
    ["scale"] = ("time per run and the coordinator's memory at 10,000 and 100,000 runs", _ => ClusterBench.ScaleAsync()),
    ["many-slots"] = ("[SLOTS [SECONDS]]: one coordinator and simulated slots", SimulatedWorkers.RunAsync),
    ["reading"] = ("the LP reader against SCIP's, and growth from 1 to 10 million non-zeros", _ => Task.Run(ReadingBench.Run)),
    ["reporting"] = ("the dashboard, the report and the export at 100,000 and 1,000,000 results", _ => ReportingBench.RunAsync()),
    ["read-once"] = ("own|scip FILE: the time and memory of reading one file", arguments => Task.Run(() => ReadingBench.ReadOnce(arguments))),
};

if (args is [var name, .. var rest] && benchmarks.TryGetValue(name, out var benchmark))
{
    if (name != "read-once")
        Console.WriteLine($"{name}: Quadrille {Product.Version} on {Environment.ProcessorCount} cores of {Quadrille.Worker.Machine.CpuModel}\n");
    await benchmark.Run(rest);
    return 0;
}
Console.Error.Write("dotnet run --project bench -c Release -- NAME\n\n" + Table.Of(benchmarks, ("name", b => b.Key), ("what it measures", b => b.Value.Help)).ToText());
return 2;
