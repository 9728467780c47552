using System.Collections.Concurrent;
using MassTransit;
using Microsoft.Extensions.Logging.Abstractions;
using Quadrille.Cli.Hosting;
using Quadrille.Contracts.Messages;
using Quadrille.Coordinator;
using Quadrille.Worker;

namespace Quadrille.Tests.Cluster;

[Collection<WaitingClusters>]
public sealed class SilentBusTests(PrivateServers servers)
{
    /// <summary>The watchdog is kept out of it: the bus itself must hear that its connection has ended.</summary>
    [Fact]
    public async Task A_bus_whose_connection_is_cut_under_a_held_up_sender_consumes_again()
    {
        await using var cluster = await servers.ClusterAsync();
        using var relay = new Relay(cluster.Broker);
        await using var bus = await MessageBus.StartAsync(relay.Url, NullLoggerFactory.Instance, CancellationToken.None);
        await using var direct = await MessageBus.StartAsync(cluster.Broker, NullLoggerFactory.Instance, CancellationToken.None);
        var heard = new ConcurrentDictionary<Guid, bool>();
        await bus.Bus.ConnectReceiveEndpoint(
            Quadrille.Contracts.Messages.Protocol.CoordinatorQueue, endpoint => endpoint.Handler<Tick>(context => Task.FromResult(heard[context.Message.DatabaseId] = true))).Ready;
        var nowhere = await bus.Bus.GetSendEndpoint(new Uri("exchange:quadrille-test-nowhere?temporary=true"));
        var large = new Chunk("", 0, 1, new byte[100_000]);
        for (var round = 0; round < 3; round++)
        {
            await nowhere.Send(large);
            relay.Hold();
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(3));
            var sends = Task.WhenAll(Enumerable.Range(0, 400).Select(_ => Task.Run(() => nowhere.Send(large, patience.Token))));
            await Task.Delay(1000);
            relay.Cut();

            var tick = new Tick(Guid.NewGuid());
            await (await direct.Bus.GetSendEndpoint(Quadrille.Contracts.Messages.Protocol.CoordinatorAddress)).Send(tick);
            await Wait.UntilAsync(() => heard.ContainsKey(tick.DatabaseId), seconds: 30);
            await sends.WaitAsync(TimeSpan.FromSeconds(5)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }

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
