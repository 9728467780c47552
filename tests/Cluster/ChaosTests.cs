using System.Globalization;
using Quadrille.Problems.Generators;

namespace Quadrille.Tests.Cluster;

/// <summary>
/// Every kind of fault, in a seeded random order, over thousands of runs.
/// QUADRILLE_CHAOS_SEED picks another order, and QUADRILLE_TEST_SCALE multiplies the runs and the faults.
/// </summary>
[Collection<Clusters>]
public sealed class ChaosTests(PrivateServers servers)
{
    private enum Fault { KillWorker, FreezeWorker, TerminateWorker, KillChild, KillCoordinator, Garbage, RestartPostgres, RestartBroker, WipeBroker }

    [Fact]
    public async Task Random_faults_lose_nothing_and_record_nothing_twice()
    {
        var random = new SplitMix64(ulong.Parse(Environment.GetEnvironmentVariable("QUADRILLE_CHAOS_SEED") ?? "1", CultureInfo.InvariantCulture));
        var rounds = RandomProblems.Seeds(1).Count();
        var sweep = $"instances:\n- generate: {{ family: [qkp, qubo], n: 7, seed: 1..{100 * rounds} }}\ngrid: {{ method: [r-pl1, r-pl2, pl2, standard], seed: 1..5 }}";
        var runs = 200 * rounds * 12;
        await using var cluster = await servers.ClusterAsync();
        await cluster.SubmitAsync(sweep);
        Spawned[] coordinators = [cluster.Coordinator(), cluster.Coordinator()], workers = [cluster.Worker(), cluster.Worker()];

        var faults = Enumerable.Repeat(Enum.GetValues<Fault>(), rounds).SelectMany(kinds => kinds).ToArray();
        random.Shuffle(faults.AsSpan());
        var seen = new HashSet<string>();
        foreach (var (k, fault) in faults.Index())
        {
            // The faults are spread over the first half, so that each meets a sweep in full flow.
            await cluster.UntilAsync("state = 'done'", count: (k + 1) * runs / (2 * faults.Length));
            seen.UnionWith(await cluster.Db.RowsAsync("SELECT * FROM results WHERE state = 'done'"));
            await InflictAsync(cluster, fault, coordinators, workers, random.Below(2));
        }
        await cluster.FinishAsync(seconds: 180 * rounds);

        Assert.Equal(await TestCluster.UndisturbedAsync(sweep), (await cluster.Db.RowsAsync(TestCluster.Answers)).AsEnumerable());
        Assert.Superset(seen, (await cluster.Db.RowsAsync("SELECT * FROM results")).ToHashSet());
        Assert.Equal($"{runs}|{runs}", await cluster.Db.RowAsync("SELECT runs, done FROM sweeps"));
        Assert.True(await cluster.Db.CountAsync("attempts > 1") > 0);
    }

    private async Task InflictAsync(TestCluster cluster, Fault fault, Spawned[] coordinators, Spawned[] workers, int victim)
    {
        // A process that starts while a server is down exits, for its supervisor to start it again. There is none here.
        if (fault >= Fault.RestartPostgres)
            await Wait.UntilAsync(() => coordinators.All(process => process.Log.Contains("Serving")) && workers.All(process => process.Log.Contains("serves")));
        switch (fault)
        {
            case Fault.KillWorker or Fault.TerminateWorker:
                workers[victim].Send(fault == Fault.KillWorker ? Signal.Kill : Signal.Terminate);
                workers[victim] = cluster.Worker();
                break;
            case Fault.FreezeWorker:
                Array.ForEach(workers, worker => worker.Send(Signal.Stop));
                await Task.Delay(TimeSpan.FromSeconds(1.5 * TestCluster.LeaseSeconds));
                Array.ForEach(workers, worker => worker.Send(Signal.Continue));
                break;
            case Fault.KillChild:
                Array.ForEach(workers[victim].Children, child => Spawned.Send(child, Signal.Kill));
                break;
            case Fault.KillCoordinator:
                coordinators[victim].Send(Signal.Kill);
                coordinators[victim] = cluster.Coordinator();
                break;
            case Fault.Garbage:
                await MessageTests.PublishGarbageAsync(cluster.Broker);
                break;
            default:
                var server = fault == Fault.RestartPostgres ? "postgres" : "rabbitmq";
                await servers.ControlAsync("kill", server);
                if (fault == Fault.WipeBroker)
                    await servers.ControlAsync("wipe");
                await servers.ControlAsync("start", server);
                // The next fault must not find the queue still missing, or the test's own connections stale.
                var done = -1;
                await Wait.UntilAsync(async () => (done = await cluster.Db.CountAsync("state = 'done'")) >= 0);
                await cluster.UntilAsync("state = 'done'", done + 1);
                break;
        }
    }
}
