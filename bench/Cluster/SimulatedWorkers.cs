using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using Quadrille.Cli.Hosting;
using Quadrille.Contracts.Messages;
using Quadrille.Worker;

namespace Quadrille.Bench;

/// <summary>
/// One real coordinator and many workers of one slot each, which is the most messages that so many slots can make.
/// Each worker has the real link, desk and queue. Only its solve is a sleep, after which it reports a true result.
/// </summary>
internal static class SimulatedWorkers
{
    public static async Task RunAsync(string[] arguments)
    {
        var slots = arguments.Length > 0 ? (int)Measure.Number(arguments[0]) : 500;
        var task = TimeSpan.FromSeconds(arguments.Length > 1 ? Measure.Number(arguments[1]) : 10);
        var (settle, window) = (TimeSpan.FromSeconds(20), TimeSpan.FromSeconds(40));
        await using var bench = await BenchDatabase.CreateAsync();
        var coordinator = bench.StartCoordinator();
        await using var bus = await MessageBus.StartAsync(Measure.Server("QUADRILLE_BROKER"), NullLoggerFactory.Instance, CancellationToken.None);
        var links = Enumerable.Range(0, slots).Select(_ => new WorkerLink(bus, Machine.Describe(1), NullLogger.Instance)).ToList();
        var talking = links.ConvertAll(link => link.RunAsync(null));
        await bench.AwaitWorkersAsync(slots);

        var (clock, spells) = (Stopwatch.StartNew(), new ConcurrentBag<(TimeSpan From, TimeSpan To)>());
        var results = new ConcurrentDictionary<string, Lazy<SolveResult>>();
        foreach (var (k, link) in links.Index())
            new Thread(() => Work(link.Desk, task * k / slots), 256 << 10) { IsBackground = true }.Start();
        await bench.SubmitAsync($"instances:\n- generate: {{ family: qubo, n: 20 }}\ngrid: {{ method: standard, seed: 1..{(int)(2 * slots * ((settle + window) / task))} }}");

        await Task.Delay(settle);
        var (from, cpu) = (clock.Elapsed, coordinator.TotalProcessorTime);
        await Task.Delay(window);
        coordinator.Refresh();
        var (to, used) = (clock.Elapsed, coordinator.TotalProcessorTime - cpu);
        var busy = spells.Sum(spell => Math.Max(0, Math.Min(spell.To.TotalSeconds, to.TotalSeconds) - Math.Max(spell.From.TotalSeconds, from.TotalSeconds)));
        var tasks = spells.Count(spell => spell.From >= from && spell.From < to);
        Console.WriteLine($"{slots} slots with tasks of {task.TotalSeconds} s were busy {Display.Percent(busy / (slots * (to - from).TotalSeconds))} of {window.TotalSeconds} s.");
        Console.WriteLine($"That is {Display.Rounded(tasks / (to - from).TotalSeconds)} tasks a second, for {Display.Percent(used / (to - from))} of a core in the coordinator.");
        links.ForEach(link => link.Desk.Close());
        await Task.WhenAll(talking);

        void Work(Desk desk, TimeSpan stagger)
        {
            for (var length = stagger; desk.Take() is { } job; length = task)
            {
                var result = results.GetOrAdd(job.Assignment.InstanceId, _ => new(() => QuadraticSolver.Solve(ProblemCodec.Decode(job.Instance!), job.Assignment.Settings))).Value;
                spells.Add((clock.Elapsed, clock.Elapsed + length));
                Thread.Sleep(length);
                desk.Finish(job, new TaskOutcome(job.Assignment.Task, job.Assignment.InstanceId, result), task);
            }
        }
    }
}
