using System.Text;
using System.Threading.Channels;
using MassTransit;
using Microsoft.Extensions.Logging.Abstractions;
using Quadrille.Cli.Hosting;
using Quadrille.Contracts.Messages;
using Quadrille.Solver;
using RabbitMQ.Client;

namespace Quadrille.Tests.Cluster;

/// <summary>What a real coordinator and a real worker do with messages that are wrong.</summary>
[Collection<WaitingClusters>]
public sealed class MessageTests(PrivateServers servers)
{
    private const string Sweep = "instances:\n- generate: { family: qubo, n: 8 }\ngrid: { method: standard, seed: 1..2 }";

    [Fact]
    public async Task Duplicate_late_malformed_and_false_messages_change_no_result()
    {
        await using var cluster = await servers.ClusterAsync();
        await cluster.SubmitAsync(Sweep);
        cluster.Coordinator(leaseSeconds: 600);
        await using var bus = await MessageBus.StartAsync(cluster.Broker, NullLoggerFactory.Instance, CancellationToken.None);
        var orders = Channel.CreateUnbounded<WorkOrder>();
        var inbox = await bus.Bus.ConnectReceiveEndpoint(endpoint => endpoint.Handler<WorkOrder>(context => orders.Writer.WriteAsync(context.Message).AsTask())).Ready;
        async Task<WorkOrder> ReportAsync(WorkerReport report)
        {
            await (await bus.Bus.GetSendEndpoint(Quadrille.Contracts.Messages.Protocol.CoordinatorAddress)).Send(report, send => send.ResponseAddress = inbox.InputAddress);
            return await orders.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(60));
        }

        var order = await ReportAsync(new WorkerReport { Worker = Rig.Worker("played"), Free = 2 });
        var problem = ProblemCodec.Decode(order.Blobs[0].Bytes);
        var honest = order.Assignments.Select(task => new TaskOutcome(task.Task, task.InstanceId, QuadraticSolver.Solve(problem, task.Settings))).ToArray();
        var lies = Array.ConvertAll(honest, outcome => outcome with { Result = outcome.Result! with { Objective = -1e6, Bound = -1e6 } });
        var report = new WorkerReport { Worker = Rig.Worker("played"), DatabaseId = order.DatabaseId };
        await ReportAsync(report with { Outcomes = [honest[0], lies[1]] });
        var recorded = await cluster.Db.RowAsync("SELECT * FROM results WHERE state = 'done'");

        await PublishGarbageAsync(cluster.Broker);
        await ReportAsync(report with { Outcomes = [honest[0], lies[0], lies[1], honest[0] with { Task = new TaskRef(999, 1) }] });
        cluster.Worker();
        await cluster.FinishAsync();
        await ReportAsync(report with { Outcomes = [honest[1] with { Result = new SolveResult() }] });
        Assert.Contains(recorded, await cluster.Db.RowsAsync("SELECT * FROM results"));
        Assert.Equal(await TestCluster.UndisturbedAsync(Sweep), await cluster.Db.RowsAsync(TestCluster.Answers));
        Assert.Contains("turned away", (await ReportAsync(report with { Worker = Rig.Worker("old") with { Version = "0.0.1" } })).Refusal);
    }

    [Fact]
    public async Task A_worker_that_is_turned_away_says_why_and_exits()
    {
        await using var cluster = await servers.ClusterAsync();
        await using var bus = await MessageBus.StartAsync(cluster.Broker, NullLoggerFactory.Instance, CancellationToken.None);
        await bus.Bus.ConnectReceiveEndpoint(
            Quadrille.Contracts.Messages.Protocol.CoordinatorQueue,
            endpoint => endpoint.Handler<WorkerReport>(context => context.RespondAsync(new WorkOrder { Refusal = "The coordinator is version 9." }))).Ready;
        Assert.Contains("The coordinator is version 9.", (await cluster.Worker().ExitAsync()).Expect(1).Error);
    }

    [Fact]
    public async Task A_coordinator_for_another_database_refuses_to_start()
    {
        await using var cluster = await servers.ClusterAsync();
        var first = cluster.Coordinator();
        await Wait.UntilAsync(() => first.Log.Contains("Serving"));
        var second = cluster.Start("coordinator", "--db", "other.db", "--listen", "http://127.0.0.1:0");
        Assert.Contains("another database is live", (await second.ExitAsync()).Expect(1).Error);
        Assert.False(first.HasExited);
    }

    internal static async Task PublishGarbageAsync(string broker)
    {
        await using var connection = await new BrokerAddress(broker).ConnectAsync(CancellationToken.None);
        await using var channel = await connection.CreateChannelAsync(new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));
        const string Envelope = """{"messageType":["urn:message:Quadrille.Contracts.Messages:WorkerReport"],"message":""";
        string[] bodies = ["", "not json", "{}", Envelope + "7}", Envelope + """{"worker":null}}""", Envelope + """{"worker":{"id":"x"},"outcomes":[null]}}"""];
        foreach (var body in bodies)
        {
            var properties = new BasicProperties { ContentType = "application/vnd.masstransit+json" };
            await channel.BasicPublishAsync("", Quadrille.Contracts.Messages.Protocol.CoordinatorQueue, mandatory: true, properties, Encoding.UTF8.GetBytes(body));
        }
    }
}
