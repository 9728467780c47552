using Quadrille.Contracts.Messages;

namespace Quadrille.Tests.Coordinator;

/// <summary>At least once run, exactly once recorded: the rules for leases and outcomes, on both databases.</summary>
public abstract class LeaseTests(Provider provider)
{
    private const string One = "method: standard, time-limit: 100";
    private const string Run = "SELECT state, attempts, worker FROM results";

    private static readonly SolveResult TimeOut = new() { StopReason = StopReason.TimeLimit, Seconds = 100, CpuSeconds = 99 };

    [Fact]
    public async Task The_first_result_wins_and_a_duplicate_changes_nothing()
    {
        await using var rig = await StartAsync();
        var outcome = await rig.SolveAsync((await rig.AskAsync("a"))[0]);
        Assert.Equal([outcome.Task, outcome.Task], (await rig.DeliverAsync("a", outcome, outcome)).Settled);
        var recorded = await rig.Test.RowAsync("SELECT * FROM results");

        await rig.DeliverAsync("b", outcome with { Result = TimeOut }, outcome with { Error = "crash" });
        Assert.Equal(recorded, await rig.Test.RowAsync("SELECT * FROM results"));
        Assert.Equal("done|1|a", await rig.Test.RowAsync(Run));
    }

    [Fact]
    public async Task Heartbeats_keep_a_lease_and_silence_ends_it_without_a_strike()
    {
        await using var rig = await StartAsync();
        var task = (await rig.AskAsync("a"))[0];
        for (var beat = 0; beat < 3; beat++)
        {
            await rig.PassAsync(Rig.Lease * 0.8);
            await rig.HeartbeatAsync("a", task);
        }
        Assert.Equal("running|1|a", await rig.Test.RowAsync(Run));

        for (var loss = 0; loss < 4; loss++)
        {
            await rig.PassAsync(Rig.Lease * 1.1);
            Assert.Single(await rig.AskAsync("b"));
        }
        Assert.Equal("running|5|", await rig.Test.RowAsync("SELECT state, attempts, error FROM results"));
    }

    [Fact]
    public async Task No_lease_ends_for_the_time_that_the_coordinator_was_down()
    {
        await using var rig = await StartAsync();
        await rig.AskAsync("a");
        await rig.PassAsync(Rig.Lease * 10, isDown: true);
        await rig.PassAsync(Rig.Lease * 0.9);
        Assert.Equal("running|1|a", await rig.Test.RowAsync(Run));
        await rig.PassAsync(Rig.Lease * 0.2);
        Assert.Equal("queued|1|", await rig.Test.RowAsync(Run));
    }

    [Fact]
    public async Task A_late_proof_counts_and_the_second_attempt_is_revoked()
    {
        await using var rig = await StartAsync();
        var first = (await rig.AskAsync("a"))[0];
        await rig.PassAsync(Rig.Lease * 1.1);
        var second = (await rig.AskAsync("b"))[0];
        await rig.DeliverAsync("a", await rig.SolveAsync(first));
        Assert.Equal("done|2|a", await rig.Test.RowAsync(Run));
        Assert.Equal([second.Task], (await rig.HeartbeatAsync("b", second)).Revoked);
    }

    [Theory]
    [InlineData(99, false, "done")]
    [InlineData(3, false, "queued")]
    [InlineData(3, true, "queued")]
    public async Task A_late_time_out_counts_only_with_its_fair_share_of_cpu(double cpuSeconds, bool resumesFirst, string state)
    {
        await using var rig = await StartAsync();
        var task = (await rig.AskAsync("a"))[0];
        await rig.PassAsync(Rig.Lease * 1.1);
        if (resumesFirst)
        {
            await rig.HeartbeatAsync("a", task);
            Assert.Equal("running|1|a", await rig.Test.RowAsync(Run));
        }
        await rig.DeliverAsync("a", new TaskOutcome(task.Task, task.InstanceId, TimeOut with { CpuSeconds = cpuSeconds }));
        Assert.Equal(state, await rig.Test.RowAsync("SELECT state FROM results"));
    }

    [Fact]
    public async Task Handing_back_costs_no_attempt_and_a_worker_that_left_gets_nothing_more()
    {
        await using var rig = await StartAsync();
        await rig.SendAsync(new WorkerReport { Worker = Rig.Worker("a"), Returned = [(await rig.AskAsync("a"))[0].Task] });
        Assert.Equal("queued|0|", await rig.Test.RowAsync(Run));
        await rig.AskAsync("a");
        await rig.SendAsync(new WorkerReport { Worker = Rig.Worker("a"), IsLeaving = true });
        Assert.Empty(await rig.AskAsync("a"));
        Assert.Equal("queued|0|", await rig.Test.RowAsync(Run));
    }

    [Fact]
    public async Task An_order_that_never_arrived_costs_no_attempt_and_no_wait_for_the_lease()
    {
        await using var rig = await StartAsync();
        var report = new WorkerReport { Worker = Rig.Worker("a") };
        var early = report with { Sequence = 3, Held = [], Answered = 1 };
        await rig.SendAsync(report with { Sequence = 2, Free = 1 });
        await rig.SendAsync(early);
        Assert.Equal("running|1|a", await rig.Test.RowAsync(Run));

        var later = report with { Sequence = 4, Held = [], Answered = 3 };
        await rig.SendAsync(later);
        Assert.Equal("queued|0|", await rig.Test.RowAsync(Run));

        var task = Assert.Single((await rig.SendAsync(report with { Sequence = 5, Free = 1 })).Assignments);
        await rig.SendAsync(later);
        await rig.SendAsync(report with { Sequence = 6, Held = [task.Task], Answered = 5 });
        Assert.Equal("running|1|a", await rig.Test.RowAsync(Run));
    }

    [Fact]
    public async Task Three_crashes_fail_a_run_with_its_error_and_its_best_solution()
    {
        await using var rig = await StartAsync();
        for (var attempt = 1; attempt <= 3; attempt++)
        {
            var honest = await rig.SolveAsync(Assert.Single(await rig.AskAsync("a")));
            var crash = honest with { Error = $"crash\0 {attempt}", Result = honest.Result! with { Status = SolveStatus.Feasible, StopReason = StopReason.Crashed } };
            await rig.DeliverAsync("a", crash, crash);
            await rig.DeliverAsync("a", crash);
        }
        Assert.Empty(await rig.AskAsync("a"));
        Assert.Equal("failed|3|crash 3|crashed|true", await rig.Test.RowAsync("SELECT state, attempts, error, stop_reason, verified FROM results"));
    }

    [Fact]
    public async Task Runs_fail_with_the_bounds_that_they_waited_for()
    {
        await using var rig = await StartAsync("method: [pl1, pl2]");
        for (var attempt = 1; attempt <= 3; attempt++)
        {
            var task = Assert.Single(await rig.AskAsync("a", 5));
            await rig.DeliverAsync("a", new TaskOutcome(task.Task, task.InstanceId, Error: "out of memory"));
        }
        Assert.Equal(2, await rig.Test.CountAsync("state = 'failed' AND error LIKE '%row bounds%out of memory'"));

        (await rig.Test.RunAsync("retry", "s")).Expect(0);
        Assert.Equal(3, await rig.DrainAsync());
        Assert.Equal(2, await rig.Test.CountAsync("status = 'optimal' AND error IS NULL"));
    }

    [Theory]
    [InlineData("objective", "has the value")]
    [InlineData("index", "not an ascending list")]
    [InlineData("bound", "cuts off its own solution")]
    [InlineData("gap", "does not meet its objective")]
    [InlineData("status", "do not agree")]
    [InlineData("empty", "does not fit")]
    public async Task A_result_that_fails_the_check_is_not_recorded(string flaw, string error)
    {
        await using var rig = await StartAsync();
        var outcome = await rig.SolveAsync((await rig.AskAsync("a"))[0]);
        var result = outcome.Result!;
        await rig.DeliverAsync("a", outcome with
        {
            Result = flaw switch
            {
                "objective" => result with { Objective = result.Objective - 1, Bound = result.Bound - 1 },
                "index" => result with { Solution = [99] },
                "bound" => result with { Bound = result.Bound + 1 },
                "gap" => result with { Bound = result.Bound - 1 },
                "status" => result with { Solution = null },
                _ => null,
            },
        });
        Assert.Equal(1, await rig.Test.CountAsync($"state = 'queued' AND objective IS NULL AND error LIKE '%{error}%'"));
    }

    [Fact]
    public async Task Nothing_counts_from_another_database_or_another_version()
    {
        await using var rig = await StartAsync();
        var outcome = await rig.SolveAsync((await rig.AskAsync("a"))[0]);
        await rig.SendAsync(new WorkerReport { Worker = Rig.Worker("a"), DatabaseId = Guid.NewGuid(), Outcomes = [outcome] });
        var order = await rig.SendAsync(new WorkerReport { Worker = Rig.Worker("old") with { Version = "0.0.1" }, Outcomes = [outcome], Free = 1 });
        Assert.Contains("version 0.0.1 was turned away", order.Refusal);
        Assert.Equal("running|1|a", await rig.Test.RowAsync(Run));
    }

    private async Task<Rig> StartAsync(string grid = One)
    {
        var rig = await Rig.StartAsync(provider);
        await rig.SubmitAsync("s", grid);
        return rig;
    }

    public sealed class OnSqlite() : LeaseTests(Provider.Sqlite);

    public sealed class OnPostgres() : LeaseTests(Provider.Postgres);
}
