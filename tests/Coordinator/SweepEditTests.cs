using Quadrille.Coordinator.Sweeps;
using Quadrille.Reports.Analysis;
using Quadrille.Reports.Exports;
using Quadrille.Storage.Queue;

namespace Quadrille.Tests.Coordinator;

/// <summary>What a sweep does when its file or its instances change, on both databases.</summary>
public abstract class SweepEditTests(Provider provider)
{
    private const string Limits = "SELECT time_limit, state, dropped FROM results WHERE sweep = 'a' ORDER BY run_id";

    private static readonly SubmissionOptions Prune = new(Prune: true);

    [Fact]
    public async Task Pruned_runs_are_cancelled_and_come_back_only_with_the_file()
    {
        await using var rig = await Rig.StartAsync(provider);
        await SubmitAsync(rig, "time-limit: [5, 3600, 7200]");
        var started = await rig.AskAsync("w", 2);
        await rig.DeliverAsync("w", await rig.SolveAsync(started[0]));

        await SubmitAsync(rig, "time-limit: 2", Prune);
        Assert.Equal([started[1].Task], (await rig.HeartbeatAsync("w", started[1])).Revoked);
        Assert.Equal(0, await rig.Database.RetrySweepAsync("a"));
        Assert.Equal((0, 0), await RetryAsync(rig, "state = 'cancelled'"));
        Assert.Equal(1, (await SubmitAsync(rig, "time-limit: 2")).Leftover);
        Assert.Equal(1, await rig.DrainAsync());
        Assert.Equal(["5|done|false", "3600|cancelled|true", "7200|cancelled|true", "2|done|false"], await rig.Test.RowsAsync(Limits));
        Assert.Empty((await ReportAsync(rig)).Warnings);

        await SubmitAsync(rig, "time-limit: 3600", Prune);
        Assert.Equal(1, await rig.DrainAsync());
        Assert.Equal(["5|done|false", "3600|done|false", "7200|cancelled|true", "2|done|false"], await rig.Test.RowsAsync(Limits));
        Assert.Equal("1", await rig.Test.RowAsync("SELECT dropped_runs FROM sweeps"));
    }

    [Fact]
    public async Task A_pruned_run_is_left_to_the_sweep_that_shares_it()
    {
        await using var rig = await Rig.StartAsync(provider);
        await rig.SubmitAsync("b", "method: pl2, time-limit: 3600");
        await SubmitAsync(rig, "method: pl2, time-limit: 3600");
        await SubmitAsync(rig, "time-limit: 2", Prune);
        Assert.Equal(3, await rig.DrainAsync());
        Assert.Equal(["a|2|done", "b|3600|done"], await rig.Test.RowsAsync("SELECT sweep, time_limit, state FROM results ORDER BY 1"));
    }

    [Fact]
    public async Task Without_pruning_leftovers_and_their_row_bounds_go_last()
    {
        await using var rig = await Rig.StartAsync(provider);
        await SubmitAsync(rig, "method: [standard, pl1], seed: 1..2");
        await SubmitAsync(rig, "method: standard, seed: 3");
        await SubmitAsync(rig, "method: standard, seed: 2..3");
        var order = (await rig.AskAsync("w", 10)).Select(task => task.Rows is null ? $"{task.Settings.Seed}" : "bounds");
        Assert.Equal(["2", "3", "bounds", "1"], order);
    }

    [Fact]
    public async Task An_overwritten_instance_is_superseded_until_it_is_restored()
    {
        await using var rig = await Rig.StartAsync(provider);
        foreach (var (weight, superseded) in new[] { (3, ""), (4, "3"), (3, "4") })
        {
            rig.Test.Scratch.Write("g.mc", Edge(weight));
            await rig.SubmitFileAsync("name: a\ninstances: [g.mc]");
            await rig.DrainAsync();
            Assert.Equal(superseded, string.Concat(await rig.Test.RowsAsync("SELECT objective FROM results WHERE superseded")));
            Assert.Equal(1, (await ReportAsync(rig)).Instances);
            Assert.Equal($"=opt= g {weight}\n", await SoluAsync(rig));
        }
        Assert.Contains("1 superseded instance", Assert.Single((await ReportAsync(rig)).Warnings));
    }

    [Theory]
    [InlineData("[light/g.mc, heavy/g.mc]", null, "=opt= light/g.mc 3", "heavy/g|,light/g|3")]
    [InlineData("[light/g.mc, heavy/g.mc]", null, "=opt= g 3", "heavy/g|,light/g|")]
    [InlineData("[light/g.mc, heavy/g.mc]", null, "=opt= light/g 3\n=opt= heavy/g 40", "heavy/g|40,light/g|3")]
    [InlineData("light/g.mc", "heavy/g.mc", "=opt= light/g.mc 3", "heavy/g|,light/g|3")]
    [InlineData("light/g.mc", null, "=opt= elsewhere/g.mc 3", "g|3")]
    public async Task Namesakes_are_told_apart_by_folder(string instances, string? later, string solu, string known)
    {
        await using var rig = await Rig.StartAsync(provider);
        rig.Test.Scratch.Write("light/g.mc", Edge(3));
        rig.Test.Scratch.Write("heavy/g.mc", Edge(40));
        rig.Test.Scratch.Write("best.solu", solu);
        foreach (var listed in new[] { instances, later }.OfType<string>())
            await rig.SubmitFileAsync($"name: a\nknown: best.solu\ninstances: {listed}");
        await rig.DrainAsync();
        Assert.Equal(known.Split(','), await rig.Test.RowsAsync("SELECT instance, known_value FROM results WHERE NOT superseded ORDER BY 1"));
        Assert.Empty(await rig.Test.RowsAsync("SELECT * FROM contradictions"));
    }

    [Fact]
    public async Task Another_file_s_runs_are_cancelled_or_deleted_only_with_yes()
    {
        await using var rig = await Rig.StartAsync(provider);
        await SubmitAsync(rig, "time-limit: 1", file: "one/a.yaml");
        foreach (var options in new[] { Prune, new SubmissionOptions(Fresh: true) })
        {
            var refusal = await Assert.ThrowsAsync<UsageException>(() => SubmitAsync(rig, "time-limit: 2", options, "two/a.yaml"));
            Assert.Contains("one/a.yaml", refusal.Message);
            Assert.Equal(["1|queued|false"], await rig.Test.RowsAsync(Limits));
        }

        // Once it has joined, the second file may change its own runs, and still not the first's.
        await rig.DrainAsync();
        await SubmitAsync(rig, "time-limit: 2", Prune, "two/a.yaml");
        await SubmitAsync(rig, "time-limit: 3", Prune, "two/a.yaml");
        await Assert.ThrowsAsync<UsageException>(() => SubmitAsync(rig, "time-limit: 3", new SubmissionOptions(Fresh: true), "two/a.yaml"));
        await SubmitAsync(rig, "time-limit: 3", new SubmissionOptions(Fresh: true, Yes: true), "two/a.yaml");
        await SubmitAsync(rig, "time-limit: 3", new SubmissionOptions(Fresh: true), "moved/a.yaml");
        Assert.Equal(["3|queued|false"], await rig.Test.RowsAsync(Limits));
    }

    [Fact]
    public async Task The_same_text_beside_other_instances_is_another_file()
    {
        await using var rig = await Rig.StartAsync(provider);
        SweepPlan Plan(string folder, int weight)
        {
            rig.Test.Scratch.Write($"{folder}/g.mc", Edge(weight));
            return SweepFile.Read(rig.Test.Scratch.Write($"{folder}/a.yaml", "instances: [g.mc]"));
        }

        await SweepSubmission.SubmitAsync(rig.Database, Plan("one", 1));
        await Assert.ThrowsAsync<UsageException>(() => SweepSubmission.SubmitAsync(rig.Database, Plan("two", 2), new SubmissionOptions(Fresh: true)));
        Assert.Equal(1, await rig.DrainAsync());
    }

    [Fact]
    public async Task Chosen_runs_are_cancelled_and_done_again_without_harm_to_another_sweep()
    {
        await using var rig = await Rig.StartAsync(provider);
        await SubmitAsync(rig, "method: pl2, seed: 1..4");
        await rig.SubmitAsync("b", "method: pl2, seed: 1");
        Assert.Equal(1, await rig.Database.CancelRunsAsync("a", await rig.Database.ChooseRunsAsync("a", "seed IN (1, 4) -- the ends")));
        await rig.DrainAsync((_, result) => result with { Seconds = 1 });
        var other = await rig.Test.RowsAsync("SELECT * FROM results WHERE sweep = 'b'");
        var late = await rig.Test.RowAsync("SELECT run_id FROM results WHERE seed = 2");

        Assert.Equal((3, 2), await RetryAsync(rig, "seed <> 3"));
        Assert.Equal("1|1", await rig.Test.RowAsync("SELECT done, seconds FROM sweeps WHERE sweep = 'a'"));
        Assert.Equal(3, await rig.DrainAsync((_, result) => result with { Seconds = 2 }));
        Assert.Equal(["2", "2", "1", "2"], await rig.Test.RowsAsync("SELECT seconds FROM results WHERE sweep = 'a' ORDER BY seed"));
        Assert.Equal(late, await rig.Test.RowAsync("SELECT run_id FROM results WHERE seed = 2"));
        Assert.Equal(other, await rig.Test.RowsAsync("SELECT * FROM results WHERE sweep = 'b'"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("sede = 1")]
    [InlineData("seed = 1); DELETE FROM q_task; SELECT (1")]
    public async Task A_bad_condition_is_refused(string condition)
    {
        await using var rig = await Rig.StartAsync(provider);
        await SubmitAsync(rig, "seed: 1");
        await Assert.ThrowsAsync<UsageException>(() => rig.Database.ChooseRunsAsync("a", condition));
        Assert.Equal(1, await rig.DrainAsync());
    }

    [Fact]
    public async Task A_run_that_met_its_limit_on_a_busy_machine_is_flagged_and_not_reused()
    {
        await using var rig = await Rig.StartAsync(provider);
        await SubmitAsync(rig, "method: heuristic, time-limit: 10, iteration-limit: 5, seed: 1..2");
        await rig.DrainAsync((task, result) =>
            result with { StopReason = StopReason.TimeLimit, Seconds = 10, CpuSeconds = task.Settings.Seed == 1 ? 1.2 : 9.5 });
        Assert.Equal(["true", "false"], await rig.Test.RowsAsync("SELECT starved FROM results ORDER BY seed"));
        Assert.Contains((await ReportAsync(rig)).Warnings, warning => warning.Contains("1 run met the time limit with only 12.0% of a core"));

        var summary = await rig.SubmitAsync("b", "method: heuristic, time-limit: 10, iteration-limit: 5, seed: 1..2");
        Assert.Equal((1, 1), (summary.Added, summary.Shared));
        Assert.Equal((1, 1), await RetryAsync(rig, "starved"));
    }

    private static string Edge(int weight) => $"2 1\n1 2 {weight}\n";

    private static Task<SubmissionSummary> SubmitAsync(Rig rig, string grid, SubmissionOptions? options = null, string file = "a.yaml") =>
        SweepSubmission.SubmitAsync(
            rig.Database, SweepFile.Read(rig.Test.Scratch.Write(file, $"instances:\n- generate: {{ family: qubo, n: 5 }}\ngrid: {{ {grid} }}")), options);

    private static async Task<(int, int)> RetryAsync(Rig rig, string condition) =>
        await Repetition.RetryAsync(rig.Database, "a", await rig.Database.ChooseRunsAsync("a", condition));

    private static Task<SweepReport> ReportAsync(Rig rig) => SweepReport.ReadAsync(rig.Database, "a", new ReportOptions());

    private static async Task<string> SoluAsync(Rig rig)
    {
        using var solu = new MemoryStream();
        await SweepExport.WriteAsync(rig.Database, "a", ".solu", solu, CancellationToken.None);
        return System.Text.Encoding.UTF8.GetString(solu.ToArray());
    }

    public sealed class OnSqlite() : SweepEditTests(Provider.Sqlite);

    public sealed class OnPostgres() : SweepEditTests(Provider.Postgres);
}
