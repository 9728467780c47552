using Microsoft.Extensions.Logging.Abstractions;
using Quadrille.Contracts.Messages;
using Quadrille.Coordinator;
using Quadrille.Coordinator.Sweeps;
using Quadrille.Solver;
using Quadrille.Solver.Form;
using Quadrille.Storage;
using Quadrille.Worker.Child;

namespace Quadrille.Tests.Fixtures;

/// <summary>A coordinator's ledger on a real database, with no bus and a clock that the test turns. The test plays the workers.</summary>
internal sealed class Rig : IAsyncDisposable
{
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);

    private readonly CancellationTokenSource _stop = new();
    private readonly CoordinatorMetrics _metrics;
    private readonly Ledger _ledger;
    private readonly Task _running;
    private Guid? _databaseId;

    private Rig(TestDatabase test, Database database, string? onlySweep)
    {
        (Test, Database, _metrics) = (test, database, new CoordinatorMetrics(database));
        _ledger = new Ledger(database, new CoordinatorOptions(Lease, onlySweep), _metrics, NullLogger.Instance);
        _running = _ledger.RunAsync(_stop.Token);
    }

    public TestDatabase Test { get; }

    public Database Database { get; }

    public static Task<Rig> StartAsync(Provider provider, string? onlySweep = null) => StartAsync(new TestDatabase(provider) { Clock = new ManualClock() }, onlySweep);

    public static async Task<Rig> StartAsync(TestDatabase test, string? onlySweep = null) => new(test, await test.OpenAsync(), onlySweep);

    public static WorkerInfo Worker(string id, int slots = 100) => new(id, Product.Version, slots, slots, 64L << 30, "test CPU");

    /// <summary>Submits a sweep of one small QUBO.</summary>
    public Task<SubmissionSummary> SubmitAsync(string name, string grid, int priority = 0, bool fresh = false) =>
        SubmitFileAsync($"name: {name}\npriority: {priority}\ninstances:\n- generate: {{ family: qubo, n: 5 }}\ngrid: {{ {grid} }}", fresh);

    public Task<SubmissionSummary> SubmitFileAsync(string yaml, bool fresh = false) =>
        SweepSubmission.SubmitAsync(Database, SweepFile.Read(Test.Scratch.Write("sweep.yaml", yaml)), new SubmissionOptions(fresh));

    public async Task<WorkOrder> SendAsync(WorkerReport report)
    {
        var order = await _ledger.EnterAsync(report with { DatabaseId = report.DatabaseId ?? _databaseId }).WaitAsync(TimeSpan.FromSeconds(60));
        _databaseId = Assert.IsType<WorkOrder>(order).DatabaseId;
        return order;
    }

    public async Task<IReadOnlyList<Assignment>> AskAsync(string worker, int free = 1) => (await SendAsync(new WorkerReport { Worker = Worker(worker), Free = free })).Assignments;

    public Task<WorkOrder> DeliverAsync(string worker, params TaskOutcome[] outcomes) => SendAsync(new WorkerReport { Worker = Worker(worker), Outcomes = outcomes });

    public Task<WorkOrder> HeartbeatAsync(string worker, params Assignment[] held) =>
        SendAsync(new WorkerReport { Worker = Worker(worker), Held = [.. held.Select(task => task.Task)] });

    /// <summary>Lets time pass, with the coordinator ticking or, if it is down, not.</summary>
    public async Task PassAsync(TimeSpan time, bool isDown = false)
    {
        for (var step = 0; step < 5; step++)
        {
            if (!isDown)
                await _ledger.EnterAsync(null);
            Test.Clock!.Advance(time / 5);
        }
        await _ledger.EnterAsync(null);
    }

    /// <summary>What an honest worker would answer.</summary>
    public async Task<TaskOutcome> SolveAsync(Assignment task)
    {
        var form = new MinForm(ProblemCodec.Decode((await Database.ReadAsync(db => db.ReadBlobAsync(task.InstanceId)))!));
        var shared = task.BoundsHash is { } hash ? SharedBounds.Unpack((await Database.ReadAsync(db => db.ReadBlobAsync(hash)))!) : null;
        if (task.From is not null)
            return new PlayedSlot(form.Problem, long.MaxValue).Work(task);
        using var monitor = new SolveMonitor(form, task.Settings);
        if (task.Rows is not { } range)
            return new TaskOutcome(task.Task, task.InstanceId, Methods.Run(monitor, shared));
        return new TaskOutcome(task.Task, task.InstanceId, Bounds: BoundsTask.Run(form, task.Settings, range, shared) with { Seconds = 0.25 });
    }

    /// <summary>Does all the work there is, and returns the number of tasks. <paramref name="alter"/> may change each run's result.</summary>
    public async Task<int> DrainAsync(Func<Assignment, SolveResult, SolveResult>? alter = null)
    {
        var count = 0;
        while (await AskAsync("drain", 50) is { Count: > 0 } tasks)
        {
            var outcomes = new List<TaskOutcome>();
            foreach (var task in tasks)
                outcomes.Add(await SolveAsync(task) is var outcome && outcome.Result is { } result && alter is not null ? outcome with { Result = alter(task, result) } : outcome);
            await DeliverAsync("drain", [.. outcomes]);
            count += tasks.Count;
        }
        return count;
    }

    /// <summary>Checks, for every test, that the sweeps' running counts equal a count of their rows.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        string[] states = ["queued", "running", "done", "failed", "cancelled"];
        var kept = await Test.RowsAsync($"SELECT sweep, runs, {string.Join(", ", states)} FROM sweeps ORDER BY 1");
        var counted = await Test.RowsAsync($"SELECT sweep, count(*), {string.Join(", ", states.Select(s => $"count(CASE state WHEN '{s}' THEN 1 END)"))} FROM results GROUP BY 1 ORDER BY 1");
        _ledger.Dispose();
        _metrics.Dispose();
        _stop.Dispose();
        await Test.DisposeAsync();
        Assert.Equal(counted, kept);
    }
}
