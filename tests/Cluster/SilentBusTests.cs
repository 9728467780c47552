using MassTransit;
using Microsoft.Extensions.Logging.Abstractions;
using Quadrille.Cli.Hosting;
using Quadrille.Coordinator;
using Quadrille.Worker;

namespace Quadrille.Tests.Cluster;

[Collection<Clusters>]
public sealed class SilentBusTests(PrivateServers servers)
{
    /// <summary>
    /// Stopping a bus behind its owner's back leaves what a failed recovery does: a live broker, no consumer, and no error.
    /// The coordinator recovers first, and may lease a task to the worker while that is still deaf. No lease ends within the test.
    /// </summary>
    [Fact]
    public async Task A_coordinator_and_a_worker_whose_buses_stop_consuming_carry_on_with_new_ones()
    {
        await using var cluster = await servers.ClusterAsync();
        await using var first = await MessageBus.StartAsync(cluster.Broker, NullLoggerFactory.Instance, CancellationToken.None);
        await using var second = await MessageBus.StartAsync(cluster.Broker, NullLoggerFactory.Instance, CancellationToken.None);
        var options = new CoordinatorOptions(TimeSpan.FromHours(1));
        await using var coordinator = await CoordinatorService.StartAsync(first, await cluster.Db.OpenAsync(), options, NullLogger.Instance, CancellationToken.None);
        using var stop = new CancellationTokenSource();
        var worker = WorkerService.RunAsync(second, new WorkerOptions(1, [Spawned.Quadrille, Quadrille.Cli.Program.SlotArgument]), NullLogger.Instance, stop.Token);
        try
        {
            await cluster.SubmitAsync("instances:\n- generate: { family: qubo, n: 5 }");
            await cluster.FinishAsync();
            foreach (var bus in new[] { first, second })
            {
                await ((IBusControl)bus.Bus).StopAsync();
                bus.LongestSilence = TimeSpan.FromSeconds(4);
            }
            await cluster.SubmitAsync("instances:\n- generate: { family: qubo, n: 5, seed: 0..2 }");
            await cluster.UntilAsync("status = 'optimal' AND attempts = 1", count: 3);
        }
        finally
        {
            await stop.CancelAsync();
            await worker;
        }
    }
}
