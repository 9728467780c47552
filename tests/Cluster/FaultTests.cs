namespace Quadrille.Tests.Cluster;

/// <summary>Processes and servers die in the middle of a sweep, and it ends with the results of an undisturbed one.</summary>
[Collection<WaitingClusters>]
public sealed class FaultTests(PrivateServers servers)
{
    /// <summary>Three runs of a second or two, which repeat exactly.</summary>
    private const string Sweep = "instances:\n- generate: { family: qubo, n: 36, seed: 1 }\ngrid: { method: pl2, seed: 0..2 }";

    private static readonly Lazy<Task<string[]>> Undisturbed = new(() => TestCluster.UndisturbedAsync(Sweep));

    [Fact]
    public async Task A_worker_is_killed_mid_solve_and_its_child_dies_with_it()
    {
        await using var cluster = await StartAsync();
        cluster.Coordinator();
        var worker = cluster.Worker();
        var child = await cluster.MidSolveAsync(worker);
        worker.Send(Signal.Kill);
        await Wait.UntilAsync(() => !Spawned.IsAlive(child), seconds: 5);
        cluster.Worker(2);
        await AssertUndisturbedAsync(cluster, attempts: 4);
    }

    [Fact]
    public async Task A_worker_is_frozen_past_its_lease_and_resumed()
    {
        await using var cluster = await StartAsync();
        cluster.Coordinator();
        var worker = cluster.Worker();
        int[] frozen = [await cluster.MidSolveAsync(worker), worker.Id];
        Array.ForEach(frozen, id => Spawned.Send(id, Signal.Stop));
        cluster.Worker(2);
        await cluster.UntilAsync("attempts = 2");
        Array.ForEach(frozen, id => Spawned.Send(id, Signal.Continue));
        await AssertUndisturbedAsync(cluster, attempts: 4);
    }

    [Fact]
    public async Task A_worker_sent_SIGTERM_hands_back_at_no_cost()
    {
        await using var cluster = await StartAsync();
        cluster.Coordinator(leaseSeconds: 600);
        var worker = cluster.Worker();
        var child = await cluster.MidSolveAsync(worker);
        // A scheduler signals every process of the job.
        Spawned.Send(child, Signal.Terminate);
        worker.Send(Signal.Terminate);
        (await worker.ExitAsync(seconds: 10)).Expect(0);
        Assert.False(Spawned.IsAlive(child));
        Assert.Equal(0, await cluster.Db.CountAsync("state = 'running'"));
        cluster.Worker(2);
        await AssertUndisturbedAsync(cluster, attempts: 3);
    }

    [Fact]
    public async Task The_coordinator_is_down_for_longer_than_a_lease_and_nothing_is_repeated()
    {
        await using var cluster = await StartAsync();
        var (coordinator, first, second) = (cluster.Coordinator(), cluster.Worker(), cluster.Worker());
        var held = await cluster.MidSolveAsync(first);
        Spawned.Send(held, Signal.Stop);
        var finishing = await cluster.MidSolveAsync(second);
        coordinator.Send(Signal.Kill);
        await Wait.UntilAsync(() => IsIdleAsync(finishing));
        await Task.Delay(TimeSpan.FromSeconds(1.5 * TestCluster.LeaseSeconds));
        // The second worker's result now lies in the broker alone.
        second.Send(Signal.Kill);
        cluster.Coordinator();
        await cluster.UntilAsync($"state = 'done' AND worker LIKE '%-{second.Id}-%'");
        Spawned.Send(held, Signal.Continue);
        await AssertUndisturbedAsync(cluster, attempts: 3);
    }

    [Fact]
    public async Task Two_coordinators_share_a_database_and_one_is_killed()
    {
        await using var cluster = await StartAsync();
        Spawned[] coordinators = [cluster.Coordinator(), cluster.Coordinator()];
        await Wait.UntilAsync(() => coordinators.All(coordinator => coordinator.Log.Contains("Serving")));
        cluster.Worker(2);
        await cluster.UntilAsync("state = 'done'");
        coordinators[0].Send(Signal.Kill);
        await AssertUndisturbedAsync(cluster, attempts: null);
    }

    [Theory]
    [InlineData("rabbitmq", false)]
    [InlineData("rabbitmq", true)]
    [InlineData("postgres", false)]
    public async Task A_server_is_killed_and_the_running_solve_survives(string server, bool wipe)
    {
        await using var cluster = await StartAsync();
        // The bus pauses for up to 30 s between attempts to reconnect, which a lease must outlast.
        cluster.Coordinator(leaseSeconds: 40);
        await cluster.MidSolveAsync(cluster.Worker());
        var running = await cluster.Db.RowAsync("SELECT run_id FROM results WHERE state = 'running'");
        await servers.ControlAsync("kill", server);
        if (wipe)
            await servers.ControlAsync("wipe");
        // Longer than the broker waits for an acknowledgement, while the result waits for the database.
        await Task.Delay(TimeSpan.FromSeconds(server == "postgres" ? 8 : 0));
        await servers.ControlAsync("start", server);
        await AssertUndisturbedAsync(cluster, attempts: null);
        Assert.Equal(1, await cluster.Db.CountAsync($"run_id = {running} AND attempts = 1"));
    }

    [Fact]
    public async Task A_solver_that_crashes_once_costs_one_attempt()
    {
        await using var cluster = await StartAsync();
        cluster.Coordinator();
        Spawned.Send(await cluster.MidSolveAsync(cluster.Worker(2)), Signal.Kill);
        await AssertUndisturbedAsync(cluster, attempts: 4);
    }

    private static async Task<bool> IsIdleAsync(int process)
    {
        var before = Spawned.CpuSeconds(process);
        await Task.Delay(TimeSpan.FromSeconds(1));
        return Spawned.CpuSeconds(process) - before < 0.03;
    }

    private static async Task AssertUndisturbedAsync(TestCluster cluster, int? attempts)
    {
        await cluster.FinishAsync();
        Assert.Equal(await Undisturbed.Value, await cluster.Db.RowsAsync(TestCluster.Answers));
        Assert.Equal(0, await cluster.Db.CountAsync("error IS NOT NULL"));
        if (attempts is not null)
            Assert.Equal($"{attempts}", await cluster.Db.RowAsync("SELECT sum(attempts) FROM results"));
    }

    private async Task<TestCluster> StartAsync()
    {
        var cluster = await servers.ClusterAsync();
        await cluster.SubmitAsync(Sweep);
        return cluster;
    }
}
