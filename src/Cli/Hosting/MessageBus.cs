using System.Collections.Concurrent;
using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Quadrille.Contracts.Messages;

namespace Quadrille.Cli.Hosting;

/// <summary>A started MassTransit bus: on RabbitMQ, or in memory where no broker is named. Every bus of the product is made here.</summary>
internal sealed partial class MessageBus : IKeptBus<IBus>, IAsyncDisposable
{
    /// <summary>A worker with no coordinator is silent too, so each replacement that changes nothing doubles the wait, this often at most.</summary>
    private const int MaxDoublings = 3;

    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromSeconds(2);

    private readonly BrokerAddress? _broker;
    private readonly ILoggerFactory _logging;
    private readonly AlarmWatch _alarms;
    private readonly ConcurrentQueue<Listener> _listeners = [];
    private readonly CancellationTokenSource _closing = new();
    private readonly Task _watch;
    private volatile IBusControl _control;

    private MessageBus(BrokerAddress? broker, ILoggerFactory logging, AlarmWatch alarms, IBusControl control)
    {
        _broker = broker;
        _logging = logging;
        _alarms = alarms;
        _control = control;
        _watch = broker is null ? Task.CompletedTask : WatchAsync();
    }

    public IBus Bus => _control;

    public string? Alarm => _alarms.Alarm;

    /// <summary>By default three of a worker's slowest heartbeats, which is well within a lease.</summary>
    public TimeSpan LongestSilence { get; set; } = TimeSpan.FromSeconds(15);

    public static async Task<MessageBus> StartAsync(string? brokerUrl, ILoggerFactory logging, CancellationToken token)
    {
        var broker = brokerUrl is null ? null : new BrokerAddress(brokerUrl);
        var alarms = new AlarmWatch(logging.CreateLogger("Quadrille.Bus"));
        var control = await BuildAsync(broker, logging, alarms, token);
        await control.StartAsync(token);
        return new MessageBus(broker, logging, alarms, control);
    }

    public async Task ListenAsync(Func<IBus, CancellationToken, Task> connect, Func<long> lastAlive, CancellationToken lifetime)
    {
        await connect(_control, lifetime);
        var since = Stopwatch.GetTimestamp();
        _listeners.Enqueue(new Listener(connect, () => Math.Max(since, lastAlive()), lifetime));
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _watch.WaitAsync(StopPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await StopAsync(_control);
        _closing.Dispose();
    }

    private static async Task<IBusControl> BuildAsync(BrokerAddress? broker, ILoggerFactory logging, AlarmWatch alarms, CancellationToken token)
    {
        if (broker is not null)
            await (await broker.ConnectAsync(token)).DisposeAsync();

        var services = new ServiceCollection().AddSingleton(logging).AddSingleton(typeof(ILogger<>), typeof(Logger<>)).AddMassTransit(transit =>
        {
            transit.DisableUsageTelemetry();
            if (broker is null)
                transit.UsingInMemory();
            else
                transit.UsingRabbitMq((_, bus) => broker.Configure(bus, alarms));
        }).BuildServiceProvider();
        LogContext.ConfigureCurrentLogContext(logging);
        return services.GetRequiredService<IBusControl>();
    }

    /// <summary>A broker that is away must not hold up the exit.</summary>
    private static async Task StopAsync(IBusControl? control)
    {
        using var patience = new CancellationTokenSource(StopPatience);
        await (control?.StopAsync(patience.Token) ?? Task.CompletedTask).WaitAsync(StopPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    [LoggerMessage(302, LogLevel.Information, "The connection to the broker was silent, and has been made afresh")]
    private static partial void Replaced(ILogger logger);

    [LoggerMessage(303, LogLevel.Debug, "The connection to the broker is silent, and cannot be made afresh yet: {Reason}")]
    private static partial void NotReplaced(ILogger logger, string reason);

    private async Task WatchAsync()
    {
        using var timer = new PeriodicTimer(WatchPeriod);
        var token = _closing.Token;
        var excusedUntil = 0L;
        var doublings = 0;
        while (await timer.WaitForNextTickAsync(token))
        {
            if (Alarm is not null)
                excusedUntil = Stopwatch.GetTimestamp();
            var listeners = _listeners.Where(listener => !listener.Lifetime.IsCancellationRequested).ToList();
            var alive = listeners.Select(listener => listener.LastAlive()).Append(Stopwatch.GetTimestamp()).Min();
            doublings = alive > excusedUntil ? 0 : doublings;
            var isSilent = Stopwatch.GetElapsedTime(Math.Max(alive, excusedUntil)) > LongestSilence * (1 << doublings);
            if (isSilent && await ReplaceAsync(listeners, token))
            {
                excusedUntil = Stopwatch.GetTimestamp();
                doublings = Math.Min(doublings + 1, MaxDoublings);
            }
        }
    }

    /// <summary>The old bus stops only once the new one listens, so that a worker's queue always has a consumer, and is not deleted.</summary>
    private async Task<bool> ReplaceAsync(List<Listener> listeners, CancellationToken token)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(token);
        patience.CancelAfter(StartPatience);
        var (logger, spare) = (_logging.CreateLogger("Quadrille.Bus"), default(IBusControl));
        try
        {
            var fresh = spare = await BuildAsync(_broker, _logging, _alarms, patience.Token);
            await fresh.StartAsync(patience.Token).WaitAsync(patience.Token);
            await Task.WhenAll(listeners.Select(listener => listener.Connect(fresh, patience.Token))).WaitAsync(patience.Token);
            (spare, _control) = (_control, fresh);
            Replaced(logger);
            return true;
        }
        catch (Exception error)
        {
            NotReplaced(logger, error.Message);
            return false;
        }
        finally
        {
            await StopAsync(spare);
        }
    }

    private sealed record Listener(Func<IBus, CancellationToken, Task> Connect, Func<long> LastAlive, CancellationToken Lifetime);
}
