using Microsoft.Data.Sqlite;

namespace Quadrille.Tests.Cluster;

/// <summary>Whole sweeps, embedded and on the servers that the environment names.</summary>
[Collection<Clusters>]
public sealed class EndToEndTests
{
    private const string Proved = "SELECT instance, method, objective FROM results WHERE status = 'optimal' AND verified ORDER BY 1, 2";

    private static readonly string[] Optima = ["bqp50-1|pl2|-2098", "chr12a|pl2|9552", "jeu_100_25_1|pl2|18558", "nug5|dl1|50", "nug5|dl2|50"];

    [Fact]
    public async Task Published_optima_are_proved_embedded()
    {
        Slow.SkipIfQuick();
        await using var db = new TestDatabase(Provider.Sqlite);
        foreach (var sweep in Sweeps(db.Scratch))
            (await db.RunAsync("run", sweep)).Expect(0);
        Assert.Equal(Optima, await db.RowsAsync(Proved));
    }

    [Fact]
    public async Task Two_workers_share_the_runs_and_the_row_ranges_on_RabbitMQ_and_PostgreSQL()
    {
        await using var cluster = await TestCluster.StartAsync(NamedServers.Postgres, NamedServers.Broker);
        var sweeps = Sweeps(cluster.Db.Scratch);
        cluster.Worker();
        cluster.Worker();
        foreach (var sweep in sweeps)
            (await cluster.Start("run", sweep, "--slots", "0").ExitAsync()).Expect(0);
        Assert.Equal(Optima, await cluster.Db.RowsAsync(Proved));
        Assert.Equal("2", await cluster.Db.RowAsync("SELECT count(DISTINCT worker) FROM results"));
        Assert.Equal("true", await cluster.Db.RowAsync(
            "SELECT count(DISTINCT iteration) > 20 AND max(iteration) = max(iterations) FROM traces JOIN results USING (run_id) WHERE method = 'dl1'"));

        var graph = Repository.Instance("lp/minlplib/graphpart_2g-0088-0088.lp");
        cluster.Coordinator();
        await Wait.UntilAsync(async () => (await cluster.Db.RowsAsync("SELECT id FROM q_worker WHERE last_seen > now() - interval '1 second'")).Length == 2);
        await cluster.SubmitAsync($"name: ranges\ninstances: ['{graph}']\ngrid: {{ method: r-pl2, relaxation: [lp, integer] }}");
        await cluster.FinishAsync();
        Assert.Equal("2", await cluster.Db.RowAsync(
            "SELECT count(DISTINCT worker_id) FROM q_task JOIN instances USING (instance_id) WHERE kind = 'bounds' AND instance LIKE 'graphpart%'"));
        Assert.Equal(
            (await Spawned.RunAsync(cluster.Db.Scratch.Folder, "bounds", graph, "--json")).Json.GetProperty("l").EnumerateArray().Select(l => l.GetDouble()),
            (await cluster.Db.RowsAsync("SELECT l FROM row_bounds WHERE instance LIKE 'graphpart%' AND relaxation = 'lp' ORDER BY i")).Select(Repository.Number));
    }

    [Fact]
    public async Task The_example_shows_the_paper_s_claims()
    {
        Slow.SkipIfQuick();
        await using var db = new TestDatabase(Provider.Sqlite);
        Assert.Contains("root gap", (await db.RunAsync("run", Repository.File("examples/paper.yaml"))).Expect(0).Output);
        async Task<double> Total(string value, string method) => Repository.Number(await db.RowAsync($"SELECT sum({value}) FROM results WHERE method = '{method}'"));

        const string Strength = "CASE sense WHEN 'min' THEN bound ELSE -bound END";
        Assert.True(await Total(Strength, "r-pl2") > await Total(Strength, "r-pl1"));
        Assert.True(await Total("iterations", "dl2") < await Total("iterations", "dl1"));
    }

    [Theory]
    [InlineData((int)Signal.Interrupt)]
    [InlineData((int)Signal.Kill)]
    public async Task An_interrupted_run_carries_on_while_a_reader_holds_the_file(int signal)
    {
        Slow.SkipIfQuick();
        await using var db = new TestDatabase(Provider.Sqlite);
        await db.OpenAsync();
        await using var reader = new SqliteConnection($"Data Source={db.Address};Pooling=False");
        await reader.OpenAsync();
        await using var snapshot = reader.BeginTransaction(deferred: true);
        await new SqliteCommand("SELECT count(*) FROM results", reader, snapshot).ExecuteScalarAsync();

        string[] command = ["run", db.Scratch.Write("s.yaml", "instances:\n- generate: { family: maxcut, n: 70 }\ngrid: { method: pl2, seed: 1..6, time-limit: 0.7 }"), "--lease", "2"];
        using (var first = new Spawned(Spawned.Quadrille, [.. command, "--db", db.Address], db.Scratch.Folder))
        {
            await Wait.UntilAsync(async () => await db.CountAsync("state = 'done'") > 0);
            first.Send((Signal)signal);
            (await first.ExitAsync()).Expect(128 + signal);
        }
        var kept = await db.RowsAsync("SELECT * FROM results WHERE state = 'done'");
        Assert.InRange(kept.Length, 1, 5);
        Assert.True(signal == (int)Signal.Kill || await db.CountAsync("state <> 'done' AND attempts > 0") == 0);

        Assert.Contains("0 new, 6 stored before", (await db.RunAsync(command)).Expect(0).Error);
        Assert.Equal(6, await db.CountAsync("state = 'done'"));
        Assert.Superset(kept.ToHashSet(), (await db.RowsAsync("SELECT * FROM results")).ToHashSet());
    }

    private static string[] Sweeps(Scratch scratch) =>
    [
        scratch.Write("primal.yaml", $"instances: ['{Repository.Instance("qaplib/chr12a.dat")}', '{Repository.Instance("qkp/jeu_100_25_1.txt")}', "
            + $"'{Repository.Instance("qubo/bqp50-1.sparse")}']\ngrid: {{ method: pl2 }}"),
        scratch.Write("dual.yaml", $"instances: ['{Repository.Instance("qaplib/nug5.dat")}']\ngrid: {{ method: [dl1, dl2] }}"),
    ];
}
