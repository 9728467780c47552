using Microsoft.EntityFrameworkCore;
using Quadrille.Contracts.Messages;
using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Storage.Queue;

namespace Quadrille.Tests.Coordinator;

/// <summary>Progress, checkpoints and spread runs, on both databases. The test plays the workers.</summary>
public abstract class LongRunTests(Provider provider)
{
    private const string Outcome = "SELECT state, status, stop_reason, objective, bound, verified FROM results WHERE sweep = 's'";

    private static readonly Problem Qap = new Generator(Family.Qap, 10, Seed: 1).Generate().Problem;
    private static readonly double Optimum = QuadraticSolver.Solve(Qap).Objective!.Value;
    private static readonly string Proved = $"done|optimal|finished|{Optimum}|{Optimum}|true";
    private static readonly PlayedSlot Slot = new(Qap, nodes: 40);

    [Fact]
    public async Task Progress_is_checked_and_shown_and_a_lost_worker_s_run_goes_on_from_its_checkpoint()
    {
        await using var rig = await StartAsync("seed: 0");
        var first = Assert.Single(await rig.AskAsync("a"));
        Assert.Equal("running||0", await rig.Test.RowAsync("SELECT state, objective, nodes FROM progress"));

        var standing = Slot.Work(first);
        var result = standing.Result!;
        await ReportAsync(rig, standing with { Result = result with { Objective = result.Objective - 1 } });
        Assert.Equal(0, await CountAsync(rig, "progress WHERE objective IS NOT NULL"));
        Assert.Equal([new SavedProgress(first.Task, result.Seconds)], (await ReportAsync(rig, standing)).Saved);
        Assert.Equal(
            $"{result.Objective}|{result.Bound}|{result.Nodes}|{standing.Tree!.OpenSubtrees}|{string.Join(' ', result.Solution!.Select(Qap.VariableName))}",
            await rig.Test.RowAsync("SELECT objective, bound, nodes, open_subtrees, solution FROM progress"));
        Assert.Equal("running|||||", await rig.Test.RowAsync(Outcome));

        await rig.PassAsync(Rig.Lease * 1.1);
        var second = Assert.Single(await rig.AskAsync("b"));
        Assert.Equal(standing.State, second.From!.State);
        await rig.DeliverAsync("b", new PlayedSlot(Qap, long.MaxValue).Work(second));
        Assert.Equal(Proved, await rig.Test.RowAsync(Outcome));
        Assert.Equal(0, await CountAsync(rig, "q_progress"));
    }

    [Fact]
    public async Task A_checkpoint_that_comes_after_a_cancel_is_kept_for_the_retry_and_an_older_one_is_not()
    {
        await using var rig = await StartAsync("seed: 0");
        var task = Assert.Single(await rig.AskAsync("a"));
        var early = Slot.Work(task);
        var late = Slot.Work(task with { From = new Checkpoint(early.Result! with { CpuSeconds = 5 }, early.State) });
        await rig.Database.CancelSweepAsync("s");
        await rig.DeliverAsync("a", late, early);
        Assert.Equal($"cancelled|{late.Result!.Nodes}", await rig.Test.RowAsync("SELECT state, nodes FROM progress"));

        await rig.Database.RetrySweepAsync("s");
        Assert.Equal(late.State, Assert.Single(await rig.AskAsync("b")).From!.State);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_spread_run_ends_as_one_result_whatever_comes_twice_late_or_never(int seed)
    {
        await using var rig = await StartAsync("spread: all");
        var random = new SplitMix64((ulong)seed);
        var unsent = new List<TaskOutcome>();
        var widest = 0;
        while (await rig.Test.CountAsync("state = 'done'") == 0)
        {
            var tasks = await rig.AskAsync($"w{random.Below(3)}", free: 6);
            widest = Math.Max(widest, tasks.Count);
            unsent.AddRange(tasks.Select(Slot.Work));
            foreach (var outcome in unsent.ToList().Where(_ => random.Below(3) > 0))
            {
                await (random.Below(6) == 0 ? ReportAsync(rig, outcome) : rig.DeliverAsync("a", outcome));
                if (random.Below(6) > 0)
                    unsent.Remove(outcome);
            }
            if (tasks.Count == 0 || random.Below(8) == 0)
                await rig.PassAsync(Rig.Lease * 1.1);
            Assert.Equal(0, await CountAsync(rig, $"progress WHERE bound > {Optimum}"));
        }
        await rig.DeliverAsync("a", [.. unsent]);

        Assert.True(widest >= 4);
        Assert.Equal(Proved, await rig.Test.RowAsync(Outcome));
        Assert.Equal((1, 0), (await CountAsync(rig, "q_task"), await CountAsync(rig, "q_progress")));
        var bounds = (await rig.Test.RowsAsync("SELECT bound FROM traces WHERE bound IS NOT NULL ORDER BY step")).Select(Repository.Number).ToList();
        Assert.Equal(bounds.Order(), bounds);
        Assert.Equal(Optimum, bounds[^1]);
    }

    [Fact]
    public async Task A_spread_run_keeps_to_its_slots_and_yields_to_a_higher_priority_and_shares_with_an_equal_one()
    {
        await using var rig = await SpreadAsync("spread: 3");
        var slices = await rig.AskAsync("a", free: 10);
        Assert.Equal(3, slices.Count(task => task.Slice is not null));
        Assert.Empty(await rig.AskAsync("b", free: 10));

        await rig.DeliverAsync("a", [.. slices.Select(Slot.Work)]);
        await rig.SubmitAsync("urgent", "seed: 1..2", priority: 1);
        await rig.SubmitAsync("equal", "seed: 3..9");
        Assert.All(await rig.AskAsync("a", free: 2), task => Assert.Null(task.Slice));
        Assert.Equal(2, (await rig.AskAsync("a", free: 4)).Count(task => task.Slice is not null));

        await rig.Database.DeleteSweepAsync("equal");
        await rig.PassAsync(Rig.Lease * 1.1);
        await rig.Database.DeleteSweepAsync("urgent");
        await FinishAsync(rig);
        Assert.Equal(Proved, await rig.Test.RowAsync(Outcome));
    }

    [Fact]
    public async Task A_cancelled_spread_run_keeps_what_its_slices_return_and_a_retry_finishes_it()
    {
        await using var rig = await SpreadAsync("spread: all");
        var slices = await rig.AskAsync("a", free: 2);
        var before = await rig.Test.RowAsync("SELECT nodes FROM progress");
        await rig.Database.CancelSweepAsync("s");
        Assert.Equal(slices.Select(task => task.Task), (await rig.HeartbeatAsync("a", [.. slices])).Revoked);
        var returned = Slot.Work(slices[0]);
        await rig.DeliverAsync("a", returned);
        Assert.Empty(await rig.AskAsync("a", free: 5));
        Assert.Equal($"cancelled|{Repository.Number(before) + returned.Result!.Nodes}", await rig.Test.RowAsync("SELECT state, nodes FROM progress"));

        await rig.Database.RetrySweepAsync("s");
        await FinishAsync(rig);
        Assert.Equal(Proved, await rig.Test.RowAsync(Outcome));
    }

    [Fact]
    public async Task A_better_solution_reaches_a_running_slice_with_the_answer_to_its_heartbeat()
    {
        await using var rig = await SpreadAsync("spread: all");
        var slices = await rig.AskAsync("a", free: 100);
        var idle = new PlayedSlot(Qap, nodes: 1).Work(slices[^1]);
        await rig.DeliverAsync("a", [.. slices.SkipLast(1).Select(new PlayedSlot(Qap, long.MaxValue).Work)]);
        var incumbent = Assert.Single((await ReportAsync(rig, idle)).Incumbents);
        Assert.True(new Quadrille.Solver.Form.MinForm(Qap).Evaluate(incumbent.Ones) < SearchState.Unpack(idle.State)!.Stages[0].Value);
    }

    [Theory]
    [InlineData("gap-limit: 0.12", "gap-limit", "gap <= 0.12")]
    [InlineData("target: TARGET", "target", "objective <= target")]
    [InlineData("method: heuristic, iteration-limit: 1000", "iteration-limit", "iterations = 1000 AND bound IS NULL")]
    public async Task A_spread_run_stops_at_its_limit(string limit, string reason, string condition)
    {
        await using var rig = await SpreadAsync("spread: 4, " + limit.Replace("TARGET", $"{Optimum}"));
        await FinishAsync(rig);
        Assert.Equal(1, await rig.Test.CountAsync($"status = 'feasible' AND stop_reason = '{reason}' AND verified AND {condition}"));
        Assert.Equal(1, await CountAsync(rig, "q_task"));
    }

    [Fact]
    public async Task The_time_limit_counts_while_a_slice_runs_and_a_longer_one_carries_on()
    {
        await using var rig = await SpreadAsync("spread: all, time-limit: 100");
        await rig.PassAsync(TimeSpan.FromHours(1));
        var slices = await rig.AskAsync("a", free: 2);
        for (var beat = 0; beat < 3; beat++)
        {
            Assert.Equal(0, await rig.Test.CountAsync("state = 'done'"));
            await rig.PassAsync(TimeSpan.FromSeconds(35));
            await rig.HeartbeatAsync("a", [.. slices]);
        }
        Assert.Equal(1, await rig.Test.CountAsync("stop_reason = 'time-limit' AND seconds BETWEEN 100 AND 110"));
        Assert.Equal(0, await CountAsync(rig, "progress"));

        Assert.Equal(0, (await SubmitAsync(rig, "other", "spread: all, time-limit: 200, seed: 1")).Continued);
        Assert.Equal(0, (await SubmitAsync(rig, "shorter", "spread: all, time-limit: 90")).Continued);
        Assert.Equal(0, (await SubmitAsync(rig, "fresh", "spread: all, time-limit: 300", fresh: true)).Continued);
        foreach (var sweep in new[] { "other", "shorter", "fresh" })
            await rig.Database.DeleteSweepAsync(sweep);
        Assert.Equal(1, (await SubmitAsync(rig, "longer", "spread: all, time-limit: 200")).Continued);
        await FinishAsync(rig);
        Assert.Equal(1, await rig.Test.CountAsync($"sweep = 'longer' AND status = 'optimal' AND objective = {Optimum} AND seconds > 100"));
    }

    [Fact]
    public async Task A_slice_that_goes_missing_is_no_proof()
    {
        await using var rig = await SpreadAsync("spread: all");
        var held = Assert.Single(await rig.AskAsync("a"));
        await rig.Database.WriteAsync(tx => tx.Db.SlicesWhere(slice => slice.Id != held.Task.Id).ExecuteDeleteAsync());
        await rig.DeliverAsync("a", new PlayedSlot(Qap, long.MaxValue).Work(held));
        var again = Assert.Single(await rig.AskAsync("a"));
        Assert.Null(SearchState.Unpack(again.From!.State)!.Stages[^1].Frontier);
        await rig.DeliverAsync("a", new PlayedSlot(Qap, long.MaxValue).Work(again));
        Assert.Equal(Proved, await rig.Test.RowAsync(Outcome));
    }

    [Fact]
    public async Task A_slice_that_crashes_three_times_fails_its_run_and_loses_no_subtree()
    {
        await using var rig = await SpreadAsync("spread: all");
        for (var strike = 0; strike < TaskTransitions.MaxStrikes; strike++)
        {
            var task = Assert.Single(await rig.AskAsync("a"));
            await rig.DeliverAsync("a", new TaskOutcome(task.Task, task.InstanceId, Error: "crash"));
        }
        Assert.Equal("failed|crash", await rig.Test.RowAsync("SELECT state, error FROM results"));
        Assert.Empty(await rig.AskAsync("a"));
        await rig.Database.RetrySweepAsync("s");
        await FinishAsync(rig);
        Assert.Equal(Proved, await rig.Test.RowAsync(Outcome));
    }

    private static Task<WorkOrder> ReportAsync(Rig rig, TaskOutcome progress) =>
        rig.SendAsync(new WorkerReport { Worker = Rig.Worker("a"), Held = [progress.Task], Progress = [progress] });

    private static async Task<int> CountAsync(Rig rig, string rows) => (int)Repository.Number(await rig.Test.RowAsync($"SELECT count(*) FROM {rows}"));

    private static Task<Quadrille.Coordinator.Sweeps.SubmissionSummary> SubmitAsync(Rig rig, string name, string grid, bool fresh = false) =>
        rig.SubmitFileAsync($"name: {name}\ninstances:\n- generate: {{ family: qap, n: 10, seed: 1 }}\ngrid: {{ {grid} }}", fresh);

    private static async Task FinishAsync(Rig rig)
    {
        while (await rig.AskAsync("a", free: 4) is { Count: > 0 } tasks)
            await rig.DeliverAsync("a", [.. tasks.Select(Slot.Work)]);
    }

    private async Task<Rig> StartAsync(string grid)
    {
        var rig = await Rig.StartAsync(provider);
        await SubmitAsync(rig, "s", grid);
        return rig;
    }

    /// <summary>A run that has just handed its search over.</summary>
    private async Task<Rig> SpreadAsync(string grid)
    {
        var rig = await StartAsync(grid);
        await rig.DeliverAsync("a", new PlayedSlot(Qap, nodes: 1).Work(Assert.Single(await rig.AskAsync("a"))));
        Assert.Equal("running|(spread)", await rig.Test.RowAsync("SELECT state, worker FROM results"));
        return rig;
    }

    public sealed class OnSqlite() : LongRunTests(Provider.Sqlite);

    public sealed class OnPostgres() : LongRunTests(Provider.Postgres);
}
