namespace Quadrille.Tests.Cluster;

/// <summary>Solves that are long, that crash, or that pass their limits.</summary>
[Collection<WaitingClusters>]
public sealed class SolverFaultTests(PrivateServers servers)
{
    private const string Hard = "instances:\n- generate: { family: maxcut, n: 70 }\n";
    private const string Outcome = "SELECT state, attempts, status, stop_reason, verified FROM results";

    [Fact]
    public async Task A_solve_longer_than_the_acknowledgement_timeout_runs_once()
    {
        await using var cluster = await StartAsync(Hard + "grid: { method: pl2, time-limit: 8 }");
        cluster.Worker(2);
        await cluster.FinishAsync();
        Assert.Equal("done|1|feasible|time-limit|true", await cluster.Db.RowAsync(Outcome));
    }

    [Fact]
    public async Task A_solver_that_ignores_its_time_limit_is_killed_and_its_best_solution_kept()
    {
        await using var cluster = await StartAsync(Hard + "grid: { method: pl2, time-limit: 3, seed: 1..2 }");
        var child = await cluster.MidSolveAsync(cluster.Worker(2), cpuSeconds: 1);
        Spawned.Send(child, Signal.Stop);
        await cluster.FinishAsync();
        Assert.False(Spawned.IsAlive(child));
        Assert.Equal(["done|1|feasible|time-limit|true", "done|1|feasible|time-limit|true"], await cluster.Db.RowsAsync(Outcome));
        Assert.Equal(1, await cluster.Db.CountAsync("error LIKE '%was killed%' AND seconds <= time_limit + 2"));
    }

    [Fact]
    public async Task A_solver_past_its_memory_limit_takes_only_its_own_run_down()
    {
        // CBC cannot be asked to stop, so only the kill ends it.
        await using var cluster = await StartAsync(
            "instances:\n- generate: { family: qap, n: 18 }\ngrid: [{ method: standard, backend: cbc, memory-limit: 130MiB }, { method: r-pl2, memory-limit: 1GiB }]");
        cluster.Worker();
        await cluster.FinishAsync();
        Assert.Equal(
            ["r-pl2|done|1|finished|false", "standard|done|1|memory-limit|true"],
            await cluster.Db.RowsAsync("SELECT method, state, attempts, stop_reason, peak_memory_bytes > memory_limit FROM results ORDER BY 1"));
    }

    [Fact]
    public async Task A_task_that_keeps_killing_its_process_fails_after_three_attempts_and_run_says_so()
    {
        await using var cluster = await servers.ClusterAsync();
        var run = cluster.Start("run", cluster.Db.Scratch.Write("s.yaml", Hard + "grid: { method: pl2 }"), "--slots", "1");
        for (var attempt = 1; attempt <= 3; attempt++)
        {
            await cluster.UntilAsync($"attempts = {attempt}");
            Spawned.Send(await cluster.MidSolveAsync(run, cpuSeconds: 1), Signal.Kill);
        }
        Assert.Contains("Failed: run", (await run.ExitAsync()).Expect(1).Error);
        Assert.Equal("failed|3|feasible|crashed|true", await cluster.Db.RowAsync(Outcome));
        Assert.Contains("SIGKILL", await cluster.Db.RowAsync("SELECT error FROM results"));
    }

    [Fact]
    public async Task Cancel_stops_a_running_solve_and_an_idle_worker_exits()
    {
        await using var cluster = await servers.ClusterAsync();
        await cluster.SubmitAsync("name: endless\n" + Hard + "grid: { method: pl2, seed: 1..3 }");
        var coordinator = cluster.Coordinator(leaseSeconds: 600);
        await Wait.UntilAsync(() => coordinator.Log.Contains("Serving"));
        var worker = cluster.Start("worker", "--slots", "1", "--idle-exit", "15s");
        var child = await cluster.MidSolveAsync(worker);
        Assert.Contains($"-{worker.Id}-", (await cluster.Db.RunAsync("status")).Expect(0).Output);

        (await cluster.Db.RunAsync("cancel", "endless")).Expect(0);
        await Wait.UntilAsync(() => !Spawned.IsAlive(child), seconds: 5);
        (await worker.ExitAsync()).Expect(0);
        Assert.Equal(3, await cluster.Db.CountAsync("state = 'cancelled'"));
    }

    [Fact]
    public async Task An_instance_of_several_chunks_reaches_a_worker_with_no_shared_disk()
    {
        await using var cluster = await StartAsync("instances:\n- generate: { family: qubo, n: 1400 }\ngrid: { method: dl2, iteration-limit: 1 }");
        cluster.Worker();
        await cluster.FinishAsync();
        Assert.Equal("true", await cluster.Db.RowAsync("SELECT max(count) > 1 FROM q_chunk"));
        Assert.Equal("done|1|feasible|iteration-limit|true", await cluster.Db.RowAsync(Outcome));
    }

    private async Task<TestCluster> StartAsync(string yaml)
    {
        var cluster = await servers.ClusterAsync();
        await cluster.SubmitAsync(yaml);
        cluster.Coordinator();
        return cluster;
    }
}
