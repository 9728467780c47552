using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using Quadrille.Cli.Hosting;
using Quadrille.Contracts.Messages;
using Quadrille.Worker;

namespace Quadrille.Bench;

/// <summary>
/// One spread run on a real coordinator and many workers of one slot each, with the real link, desk, heartbeats and progress.
/// Only the search is a <see cref="SimulatedTree"/>.
/// </summary>
internal sealed class SimulatedSpread(SimulatedTree tree, bool sleeps)
{
    private const string Engine = "simulated";

    private readonly ConcurrentBag<(long EndedAt, double Seconds)> _steps = [];
    private long _tasks;

    public static async Task SlotsAsync(string[] arguments)
    {
        var slots = arguments.Length > 0 ? (int)Measure.Number(arguments[0]) : 500;
        var ideal = arguments.Length > 1 ? Measure.Number(arguments[1]) : 600;
        var spread = new SimulatedSpread(new SimulatedTree(slots * ideal), sleeps: true);
        var run = await spread.RunAsync(slots);
        Console.WriteLine($"{slots} slots took {Display.Rounded(run.Seconds)} s from submission to result, for {ideal} s of searching each.");
        Console.WriteLine($"That is {Display.Percent(ideal / run.Seconds)} of their time, in {run.Tasks} slices.");
        var tenths = spread._steps.GroupBy(step => (int)(10 * Stopwatch.GetElapsedTime(run.StartedAt, step.EndedAt).TotalSeconds / run.Seconds))
            .OrderBy(tenth => tenth.Key).Select(tenth => Display.Percent(10 * tenth.Sum(step => step.Seconds) / slots / run.Seconds));
        Console.WriteLine($"In each tenth of the run: {string.Join(", ", tenths)}.");
        Console.WriteLine($"The coordinator took {Display.Percent(run.CoordinatorSeconds / run.Seconds)} of a core.");
    }

    /// <summary>Each slice does one second of the tree's work in no time, so only its own cost is measured.</summary>
    public static async Task ScaleAsync()
    {
        const int Slots = 20;
        var runs = new List<Run>();
        foreach (var seconds in new[] { 3_000, 30_000 })
            runs.Add(await new SimulatedSpread(new SimulatedTree(seconds), sleeps: false).RunAsync(Slots));
        (string What, Func<Run, double> Of)[] rows =
        [
            ("slices", run => run.Tasks),
            ("ms per slice", run => 1000 * run.Seconds / run.Tasks),
            ("coordinator's peak MiB", run => run.PeakBytes >> 20),
            ("rows left", run => run.Rows),
        ];
        Console.Write(Table.Of(
            rows, ("", r => r.What), (" small", r => Display.Rounded(r.Of(runs[0]))), (" large", r => Display.Rounded(r.Of(runs[1]))),
            (" ratio", r => Display.Rounded(r.Of(runs[1]) / r.Of(runs[0])))).ToText());
    }

    private async Task<Run> RunAsync(int slots)
    {
        await using var bench = await BenchDatabase.CreateAsync();
        var coordinator = bench.StartCoordinator();
        await using var bus = await MessageBus.StartAsync(Measure.Server("QUADRILLE_BROKER"), NullLoggerFactory.Instance, CancellationToken.None);
        var links = Enumerable.Range(0, slots).Select(_ => new WorkerLink(bus, Machine.Describe(1), NullLogger.Instance)).ToList();
        var talking = links.ConvertAll(link => link.RunAsync(null));
        await bench.AwaitWorkersAsync(slots);
        foreach (var link in links)
            new Thread(() => Work(link.Desk), 256 << 10) { IsBackground = true }.Start();

        var started = Stopwatch.GetTimestamp();
        await bench.SubmitAsync("instances:\n- generate: { family: qubo, n: 5 }\ngrid: { spread: all }");
        await bench.FinishAsync();
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        coordinator.Refresh();
        string[] tables = ["q_task", "q_slice", "q_progress", "q_part", "q_result", "q_trace"];
        var rows = await bench.ValueAsync($"SELECT {string.Join(" + ", tables.Select(table => $"(SELECT count(*) FROM {table})"))}");
        var run = new Run(started, seconds, _tasks, coordinator.TotalProcessorTime.TotalSeconds, Measure.PeakBytes(coordinator), rows);
        links.ForEach(link => link.Desk.Close());
        await Task.WhenAll(talking);
        return run;
    }

    private void Work(Desk desk)
    {
        while (desk.Take() is { } job)
        {
            Interlocked.Increment(ref _tasks);
            var task = job.Assignment;
            List<Subtree> stack = [.. SearchState.Unpack(task.From?.State)?.Stages[^1].Frontier!.Open ?? [Subtree.Whole]];
            var isOver = stack.Count == 0;
            var budget = sleeps ? task.Slice?.Seconds ?? 1 : 1;
            var used = 0.0;
            while (stack.Count > 0 && used < budget)
            {
                var step = tree.Search(stack, Math.Min(1, budget - used));
                used += step;
                if (!sleeps)
                    continue;
                Thread.Sleep(TimeSpan.FromSeconds(step));
                _steps.Add((Stopwatch.GetTimestamp(), step));
                job.Progress.Note(Standing(task, stack, used));
            }
            var outcome = isOver ? new TaskOutcome(task.Task, task.InstanceId, new SolveResult()) : Standing(task, stack, used);
            desk.Finish(job, outcome, TimeSpan.FromSeconds(used));
        }
    }

    private static TaskOutcome Standing(Assignment task, List<Subtree> stack, double seconds)
    {
        var stage = new StageState(Engine, null, double.PositiveInfinity, double.NegativeInfinity, null, Engine, new Frontier(Engine, [.. stack]));
        var result = new SolveResult { StopReason = StopReason.Interrupted, Seconds = seconds, CpuSeconds = seconds };
        return new TaskOutcome(task.Task, task.InstanceId, result) { State = (SearchState.Empty with { Stages = [stage] }).Pack() };
    }

    private sealed record Run(long StartedAt, double Seconds, long Tasks, double CoordinatorSeconds, long PeakBytes, double Rows);
}
