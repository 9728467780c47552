using MassTransit;

namespace Quadrille.Coordinator;

/// <summary>A broker's virtual host serves one database. A coordinator calls the roll before it starts, and answers later calls.</summary>
internal static class VirtualHostClaim
{
    private static readonly TimeSpan TimeToAnswer = TimeSpan.FromSeconds(1);

    public static async Task MakeAsync(IBus bus, Guid databaseId, Func<bool> isBlocked, CancellationToken token)
    {
        // Nobody else can be on an in-memory bus.
        if (bus.Address.Scheme == "loopback")
            return;
        var rival = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var handle = bus.ConnectReceiveEndpoint($"quadrille-roll-{Guid.NewGuid():N}", endpoint =>
        {
            ((IRabbitMqReceiveEndpointConfigurator)endpoint).AutoDelete = true;
            endpoint.Handler<RollCall>(context =>
                context.Message.DatabaseId == databaseId ? Task.CompletedTask : context.RespondAsync(new RollCallAnswer(databaseId, Environment.MachineName)));
            endpoint.Handler<RollCallAnswer>(context => Task.FromResult(rival.TrySetResult(context.Message.Host)));
        });
        var ready = await handle.Ready.WaitAsync(token);
        await bus.Publish(new RollCall(databaseId), send => send.ResponseAddress = ready.InputAddress, token);
        // Under an alarm the call goes unheard, and the time to answer it begins when that is over.
        bool wasBlocked;
        do
        {
            wasBlocked = isBlocked();
            await await Task.WhenAny(rival.Task, Task.Delay(TimeToAnswer, token));
        }
        while (!rival.Task.IsCompleted && (wasBlocked || isBlocked()));
        if (rival.Task.IsCompleted)
        {
            throw new UnavailableException(
                $"A coordinator for another database is live on this broker's virtual host, on the machine {await rival.Task}. "
                + "Use that database, or give this one a virtual host of its own.");
        }
    }
}
