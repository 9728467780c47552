using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace Quadrille.Worker;

/// <summary>Sends a worker's messages to the coordinators. A failure is only logged, since all that matters is said again.</summary>
internal sealed class Outbox(IKeptBus<IBus> bus, ILogger logger)
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>A coordinator needs a while for a large solution, and repeats would pile up before it meanwhile.</summary>
    private static readonly TimeSpan RepeatLargeAfter = TimeSpan.FromSeconds(10);

    private readonly Dictionary<(TaskRef Task, bool IsFinal), long> _largeSentAt = [];

    /// <summary>Where the answers are to go.</summary>
    public Uri? Address { get; set; }

    /// <summary>
    /// Outcomes and progress that would make the report large go before it, in reports of their own. So the heartbeat is always small,
    /// and shares the fate of no solution.
    /// </summary>
    public async Task SendAsync(WorkerReport report, bool durable)
    {
        var groups = Group(report);
        var isLastSmall = groups is [.., var last] && last.Sum(item => item.Size) <= MessagePart.LargestWhole;
        var own = isLastSmall ? groups[^1] : [];
        var others = isLastSmall ? groups[..^1] : groups;
        foreach (var group in others.Where(group => report.IsLeaving || IsDue(group)))
            await SendFittedAsync(With(new WorkerReport { Worker = report.Worker, DatabaseId = report.DatabaseId }, group), durable);

        // A task whose outcome travels apart is still this worker's.
        var apart = others.SelectMany(group => group).Where(item => item.IsFinal).Select(item => item.Outcome.Task);
        await SendFittedAsync(With(report, own) with { Held = report.Held is { } held ? [.. held, .. apart] : null }, durable);
    }

    public async Task SendAsync(object message, bool durable)
    {
        if (bus.Alarm is not null)
            return;
        try
        {
            using var patience = new CancellationTokenSource(Patience);
            var queue = await bus.Bus.GetSendEndpoint(Protocol.CoordinatorAddress).WaitAsync(patience.Token);
            await queue.Send(message, Stamp, patience.Token).WaitAsync(Patience);
        }
        catch (Exception error)
        {
            logger.SendFailed(error.Message);
        }

        void Stamp(SendContext send)
        {
            send.ResponseAddress = Address;
            send.Durable = durable;
            send.TimeToLive = durable ? null : 2 * Patience;
        }
    }

    private static List<List<Item>> Group(WorkerReport report)
    {
        var groups = new List<List<Item>>();
        var room = 0L;
        var items = report.Outcomes.Select(outcome => new Item(outcome, IsFinal: true))
            .Concat(report.Progress.Select(progress => new Item(progress, IsFinal: false)));
        foreach (var item in items)
        {
            if (item.Size > room)
            {
                groups.Add([]);
                room = MessagePart.LargestWhole;
            }
            groups[^1].Add(item);
            room -= item.Size;
        }
        return groups;
    }

    private static WorkerReport With(WorkerReport report, List<Item> items) => report with
    {
        Outcomes = [.. items.Where(item => item.IsFinal).Select(item => item.Outcome)],
        Progress = [.. items.Where(item => !item.IsFinal).Select(item => item.Outcome)],
    };

    private bool IsDue(List<Item> group)
    {
        if (group is not [{ Size: > MessagePart.LargestWhole } large])
            return true;
        foreach (var (key, _) in _largeSentAt.Where(sent => Stopwatch.GetElapsedTime(sent.Value) > RepeatLargeAfter).ToList())
            _largeSentAt.Remove(key);
        return _largeSentAt.TryAdd((large.Outcome.Task, large.IsFinal), Stopwatch.GetTimestamp());
    }

    private async Task SendFittedAsync(WorkerReport report, bool durable)
    {
        foreach (var message in MessagePart.Fit(report))
            await SendAsync(message, durable);
    }

    private sealed record Item(TaskOutcome Outcome, bool IsFinal)
    {
        public long Size { get; } = MessagePart.SizeOf(Outcome);
    }
}
