namespace Quadrille.Contracts.Messages;

/// <summary>
/// A bus that is replaced when it goes silent. After a lost connection MassTransit does not always resume sending and consuming,
/// though it connects again and reports no error.
/// </summary>
internal interface IKeptBus<out TBus>
{
    /// <summary>The present bus, which is not to be held on to.</summary>
    TBus Bus { get; }

    /// <summary>A sentence on why the broker takes no messages for now; null while it does. What is sent meanwhile would only pile up.</summary>
    string? Alarm { get; }

    /// <summary>
    /// Calls <paramref name="connect"/> now, and for each new bus until <paramref name="lifetime"/> ends. <paramref name="lastAlive"/> is the
    /// <see cref="System.Diagnostics.Stopwatch"/> timestamp at which the listener last knew messages to pass both ways.
    /// </summary>
    Task ListenAsync(Func<TBus, CancellationToken, Task> connect, Func<long> lastAlive, CancellationToken lifetime);
}
