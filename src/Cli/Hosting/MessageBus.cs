using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Quadrille.Cli.Hosting;

/// <summary>A started MassTransit bus: on RabbitMQ, or in memory where no broker is named. Every bus of the product is made here.</summary>
internal sealed class MessageBus : IAsyncDisposable
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(2);

    private readonly IBusControl _control;

    private MessageBus(IBusControl control) => _control = control;

    public IBus Bus => _control;

    public static async Task<MessageBus> StartAsync(string? brokerUrl, ILoggerFactory logging, CancellationToken token)
    {
        var broker = brokerUrl is null ? null : new BrokerAddress(brokerUrl);
        if (broker is not null)
            await (await broker.ConnectAsync(token)).DisposeAsync();

        var services = new ServiceCollection().AddSingleton(logging).AddSingleton(typeof(ILogger<>), typeof(Logger<>)).AddMassTransit(transit =>
        {
            transit.DisableUsageTelemetry();
            if (broker is null)
                transit.UsingInMemory();
            else
                transit.UsingRabbitMq((_, bus) => broker.Configure(bus));
        }).BuildServiceProvider();
        LogContext.ConfigureCurrentLogContext(logging);
        var control = services.GetRequiredService<IBusControl>();
        await control.StartAsync(token);
        return new MessageBus(control);
    }

    /// <summary>A broker that is away must not hold up the exit.</summary>
    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(StopPatience);
        await _control.StopAsync(patience.Token).WaitAsync(StopPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
