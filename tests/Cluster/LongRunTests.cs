namespace Quadrille.Tests.Cluster;

/// <summary>Long and large runs, on real processes.</summary>
[Collection<Clusters>]
public sealed class LongRunTests(PrivateServers servers)
{
    /// <summary>No test has the time to prove this.</summary>
    private const string Endless = "name: s\ninstances:\n- generate: { family: qap, n: 24 }\n";

    [Theory]
    [InlineData("1")]
    [InlineData("all")]
    public async Task A_run_keeps_its_work_through_SIGTERM_cancel_and_kill(string spread)
    {
        await using var cluster = await servers.ClusterAsync();
        await cluster.SubmitAsync(Endless + $"grid: {{ spread: {spread} }}");
        cluster.Coordinator();
        var worker = cluster.Worker();
        await cluster.UntilProgressAsync("open_subtrees > 1 AND bound < objective AND solution <> ''");
        Assert.Contains("time left", (await cluster.Db.RunAsync("status")).Expect(0).Output.Split("\n\n")[1]);

        worker.Send(Signal.Terminate);
        (await worker.ExitAsync(seconds: 10)).Expect(0);
        worker = await CarriesOnAsync(cluster, () => Task.FromResult(cluster.Worker()));

        var child = worker.Children[0];
        (await cluster.Db.RunAsync("cancel", "s")).Expect(0);
        await Wait.UntilAsync(() => !Spawned.IsAlive(child) || spread == "all");
        await cluster.UntilProgressAsync("state = 'cancelled' AND bound < objective");
        await CarriesOnAsync(cluster, () => cluster.Db.RunAsync("retry", "s"));

        worker.Send(Signal.Kill);
        await CarriesOnAsync(cluster, () => Task.FromResult(cluster.Worker()));
    }

    [Fact]
    public async Task Ctrl_C_keeps_an_embedded_run_s_work_and_its_time_counts_once()
    {
        Slow.SkipIfQuick();
        await using var db = new TestDatabase(Provider.Sqlite);
        await db.OpenAsync();
        string[] command = ["run", db.Scratch.Write("s.yaml", Endless + "grid: { time-limit: 12 }"), "--db", db.Address];
        using (var first = new Spawned(Spawned.Quadrille, command, db.Scratch.Folder))
        {
            await Wait.UntilAsync(() => first.Log.Contains(" left"));
            first.Send(Signal.Interrupt);
            (await first.ExitAsync()).Expect(130);
        }
        Assert.Equal("queued", await db.RowAsync("SELECT p.state FROM progress p JOIN q_progress q USING (run_id) WHERE q.state IS NOT NULL"));
        var kept = (await db.RowAsync("SELECT nodes, bound FROM progress")).Split('|');

        (await Spawned.RunAsync(db.Scratch.Folder, command)).Expect(0);
        Assert.Equal(1, await db.CountAsync($"stop_reason = 'time-limit' AND attempts = 1 AND seconds BETWEEN 12 AND 14 AND nodes > {kept[0]} AND bound >= {kept[1]}"));
    }

    [Fact]
    public async Task The_example_is_spread_over_the_embedded_slots()
    {
        Slow.SkipIfQuick();
        await using var db = new TestDatabase(Provider.Sqlite);
        // Only one engine fits this problem, so it is spread from its first second.
        var smaller = (await File.ReadAllTextAsync(Repository.File("examples/hard.yaml"))).Replace("qap, n: 18, seed: 1", "maxcut, n: 110, seed: 2");
        (await db.RunAsync("run", db.Scratch.Write("hard.yaml", smaller), "--slots", "2")).Expect(0);
        Assert.Equal(1, await db.CountAsync("status = 'optimal' AND verified AND spread = 'all'"));
        Assert.Equal("1|1", await db.RowAsync("SELECT count(*), (SELECT CASE WHEN last_id > 4 THEN 1 END FROM q_meta) FROM q_task"));
    }

    [Fact]
    public async Task A_solution_too_large_for_one_message_passes_both_ways()
    {
        const int Variables = 900_000;
        await using var cluster = await servers.ClusterAsync();
        var terms = Enumerable.Range(0, Variables).Select(i => $"{i} {i} -1\n");
        cluster.Db.Scratch.Write("large.qubo", $"p qubo 0 {Variables} {Variables} 0\n{string.Concat(terms)}");
        await cluster.SubmitAsync($"instances: [large.qubo]\ngrid: {{ method: heuristic, time-limit: 1h }}");
        cluster.Coordinator(leaseSeconds: 12);
        var worker = cluster.Worker();
        await cluster.UntilProgressAsync($"objective < -{Variables / 3}");
        worker.Send(Signal.Terminate);
        (await worker.ExitAsync()).Expect(0);
        await cluster.UntilAsync("state = 'queued'");

        var seconds = await cluster.Db.RowAsync("SELECT seconds FROM progress");
        cluster.Worker(2);
        await cluster.SubmitAsync("name: exact\ninstances: [large.qubo]");
        await cluster.UntilProgressAsync($"method = 'heuristic' AND seconds > {seconds}");
        await cluster.UntilAsync($"status = 'optimal' AND objective = -{Variables} AND verified");
    }

    /// <summary>After <paramref name="resume"/>, the run's counters go on from where they were, and its bound has not fallen.</summary>
    private static async Task<T> CarriesOnAsync<T>(TestCluster cluster, Func<Task<T>> resume)
    {
        var kept = (await cluster.Db.RowAsync("SELECT nodes, bound, objective, seconds FROM progress")).Split('|');
        var result = await resume();
        await cluster.UntilProgressAsync($"state = 'running' AND nodes > {kept[0]} AND seconds > {kept[3]} + 2");
        Assert.Equal("true", await cluster.Db.RowAsync($"SELECT bound >= {kept[1]} AND objective <= {kept[2]} AND open_subtrees > 1 FROM progress"));
        return result;
    }
}
