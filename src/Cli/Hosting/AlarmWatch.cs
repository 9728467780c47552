using MassTransit;
using MassTransit.RabbitMqTransport;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;

namespace Quadrille.Cli.Hosting;

/// <summary>
/// Hears when RabbitMQ blocks a bus's connection, as it does to every publisher while it is short of memory or disk space.
/// No send fails then, and a new connection would be blocked too, and stay open on the broker.
/// </summary>
internal sealed partial class AlarmWatch(ILogger logger) : IEndpointConfigurationObserver, IFilter<ChannelContext>
{
    private IConnection? _watched;
    private volatile Blockage? _blockage;

    public string? Alarm => _blockage is { Connection.IsOpen: true } blockage ? blockage.Sentence : null;

    public void EndpointConfigured<T>(T configurator) where T : IReceiveEndpointConfigurator =>
        (configurator as IRabbitMqReceiveEndpointConfigurator)?.ConfigureChannel(pipe => pipe.UseFilter(this));

    public Task Send(ChannelContext context, IPipe<ChannelContext> next)
    {
        var connection = context.ConnectionContext.Connection;
        if (Interlocked.Exchange(ref _watched, connection) != connection)
        {
            connection.ConnectionBlockedAsync += (_, blocked) => Note(new Blockage(connection, Explain(blocked.Reason)));
            connection.ConnectionUnblockedAsync += (_, _) => Note(null);
        }
        return next.Send(context);
    }

    public void Probe(ProbeContext context) => context.CreateFilterScope("alarms");

    private static string Explain(string reason) =>
        $"The broker has an alarm, and takes no messages: it is {reason}. Solves go on, and nothing is lost. "
        + "The work carries on once its machine has more room.";

    [LoggerMessage(304, LogLevel.Warning, "{Alarm}")]
    private static partial void Blocked(ILogger logger, string alarm);

    [LoggerMessage(305, LogLevel.Warning, "The broker's alarm is over")]
    private static partial void Unblocked(ILogger logger);

    private Task Note(Blockage? blockage)
    {
        if (blockage is not null && blockage != _blockage)
            Blocked(logger, blockage.Sentence);
        else if (blockage is null && _blockage is not null)
            Unblocked(logger);
        _blockage = blockage;
        return Task.CompletedTask;
    }

    private sealed record Blockage(IConnection Connection, string Sentence);
}
