using System.Diagnostics;
using System.Threading.Channels;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace Quadrille.Worker;

/// <summary>
/// A worker's side of the conversation with the coordinators. One report is under way at a time. No solve hangs on a delivery or
/// a connection: an order is acknowledged as it arrives, and whatever an outage swallows is said again in the next heartbeat.
/// </summary>
internal sealed class WorkerLink : IDisposable
{
    private static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(100);

    private readonly IKeptBus<IBus> _bus;
    private readonly WorkerInfo _info;
    private readonly ILogger _logger;
    private readonly CancellationTokenSource _closing = new();
    private readonly Channel<object> _events = Channel.CreateUnbounded<object>(new UnboundedChannelOptions { SingleReader = true });
    private readonly BlobCache _blobs;
    private readonly Outbox _outbox;
    private readonly OrderParts _parts = new();
    private Guid? _databaseId;
    private TimeSpan _heartbeat = TimeSpan.FromSeconds(1);
    private long _lastHeartbeat;
    private long _lastOrder;
    private long _sequence;
    private long _answered;
    private long _accountedFor;
    private int _unanswered;
    private int _asked;
    private bool _isStarved;

    public WorkerLink(IKeptBus<IBus> bus, WorkerInfo info, ILogger logger)
    {
        (_bus, _info, _logger) = (bus, info, logger);
        Desk = new Desk(info.Slots, () => _events.Writer.TryWrite(this));
        _outbox = new Outbox(bus, logger);
        _blobs = new BlobCache((hash, index) => _outbox.SendAsync(new ChunkRequest(_databaseId ?? Guid.Empty, hash, index), durable: false), _closing.Token);
    }

    public Desk Desk { get; }

    /// <summary>Talks until the desk is closed, or has been idle for <paramref name="idleExit"/>, and then takes its leave.</summary>
    public async Task RunAsync(TimeSpan? idleExit)
    {
        await _bus.ListenAsync(ConnectAsync, () => _lastOrder, _closing.Token);
        using var pulse = new Timer(_ => _events.Writer.TryWrite(this), null, TimeSpan.Zero, Pulse);
        for (var idleSince = Stopwatch.GetTimestamp(); !Desk.IsClosed;)
        {
            await HandleEventsAsync();
            Desk.HandBackStale();
            var needs = Desk.Needs;
            if (!needs.IsIdle)
                idleSince = Stopwatch.GetTimestamp();
            if (Stopwatch.GetElapsedTime(idleSince) > idleExit)
                Desk.Close();
            else if (!Desk.IsClosed)
                await ReportIfDueAsync(needs);
        }
        await LeaveAsync();
    }

    public void Dispose()
    {
        _closing.Cancel();
        _blobs.Dispose();
        _closing.Dispose();
    }

    private async Task ConnectAsync(IBus bus, CancellationToken token) =>
        _outbox.Address = (await bus.ConnectReceiveEndpoint($"quadrille-worker-{_info.Id}", Configure).Ready.WaitAsync(token)).InputAddress;

    private void Configure(IReceiveEndpointConfigurator endpoint)
    {
        if (endpoint is IRabbitMqReceiveEndpointConfigurator queue)
            queue.AutoDelete = true;
        (endpoint.PublishFaults, endpoint.ConfigureConsumeTopology) = (false, true);
        endpoint.DiscardFaultedMessages();
        endpoint.DiscardSkippedMessages();
        endpoint.Handler<WorkOrder>(context => _events.Writer.WriteAsync(context.Message).AsTask());
        endpoint.Handler<MessagePart>(context => _events.Writer.WriteAsync(context.Message).AsTask());
        endpoint.Handler<WorkChanged>(context => _events.Writer.WriteAsync(context.Message).AsTask());
        endpoint.Handler<Chunk>(context => Task.Run(() => _blobs.Receive(context.Message)));
    }

    private async Task HandleEventsAsync()
    {
        await _events.Reader.WaitToReadAsync();
        while (_events.Reader.TryRead(out var next))
        {
            if ((next is MessagePart part ? _parts.Add(part) : next) is WorkOrder order)
            {
                Obey(order);
            }
            else if (next is WorkChanged change)
            {
                // The order that is under way may have been written before this change.
                (_isStarved, _asked) = (false, 0);
                if (change.Withdrawn || _unanswered > 1)
                    _lastHeartbeat = 0;
            }
        }
    }

    private void Obey(WorkOrder order)
    {
        _lastOrder = Stopwatch.GetTimestamp();
        if (order.Refusal is { } refusal)
        {
            Desk.Close(refusal);
            return;
        }
        if (order.DatabaseId != _databaseId)
        {
            _logger.Serving(_info.Id, order.DatabaseId, _info.Slots);
            Desk.Clear();
            (_databaseId, _asked) = (order.DatabaseId, 0);
        }
        _heartbeat = TimeSpan.FromSeconds(Math.Clamp(order.LeaseSeconds / 6, 0.2, 5));
        if (order.Sequence == _sequence)
            (_unanswered, _isStarved) = (0, order.Assignments.Sum(task => task.Slots) < _asked);
        Desk.Settle(order.Settled);
        if (order.Revoked.Count > 0)
            Desk.Withdraw(order.Revoked.ToHashSet().Contains);
        foreach (var saved in order.Saved)
            Desk.Running(saved.Task)?.Progress.Confirm(saved.Seconds);
        foreach (var incumbent in order.Incumbents)
            Desk.Running(incumbent.Task)?.Offer(incumbent.Ones);
        foreach (var blob in order.Blobs)
            _blobs.Keep(blob.Hash, blob.Bytes);

        _answered = Math.Max(_answered, order.Sequence);
        // A heartbeat has given this order up for lost, and so its tasks go to others.
        if (order.Sequence <= _accountedFor || Desk.IsClosed)
            return;
        var held = Desk.Held.ToHashSet();
        var jobs = order.Assignments.Where(task => !held.Contains(task.Task)).Select(task => new Job(task)).ToList();
        Desk.Add(jobs);
        foreach (var job in jobs)
            _ = SupplyAsync(job);
    }

    private async Task SupplyAsync(Job job)
    {
        var task = job.Assignment;
        Desk.Supply(job, await _blobs.GetAsync(task.InstanceId), task.BoundsHash is { } hash ? await _blobs.GetAsync(hash) : null);
    }

    private async Task ReportIfDueAsync(Needs needs)
    {
        var isHeartbeat = _lastHeartbeat == 0 || Stopwatch.GetElapsedTime(_lastHeartbeat) >= _heartbeat;
        if (!isHeartbeat && (_unanswered > 0 || !(needs.IsPressing || (needs.Free + needs.Spare > 0 && !_isStarved))))
            return;
        if (isHeartbeat)
        {
            _lastHeartbeat = Stopwatch.GetTimestamp();
            _accountedFor = _answered;
        }
        if (_unanswered == 3 && _bus.Alarm is null)
            _logger.NoCoordinator(_info.Id);

        // Requests for work must not pile up while nobody answers, or they would all be granted at once.
        var (free, spare) = _unanswered++ == 0 ? (needs.Free, needs.Spare) : (0, 0);
        _asked = free + spare;
        var report = new WorkerReport { Worker = _info, Free = free, Spare = spare };
        await ReportAsync(isHeartbeat ? report with { Held = Desk.Held, Answered = _accountedFor, Progress = Desk.Progress } : report);
    }

    /// <summary>Sends the report with all that is unconfirmed. What is new goes durably; a repeat expires, so that an outage leaves no backlog.</summary>
    private Task ReportAsync(WorkerReport report)
    {
        var (outcomes, returned, hasNews) = Desk.TakeNews();
        report = report with { DatabaseId = _databaseId, Sequence = ++_sequence, Outcomes = outcomes, Returned = returned };
        return _outbox.SendAsync(report, durable: hasNews || report.IsLeaving);
    }

    /// <summary>The running tasks give their checkpoints first. Their slots are killed if that takes more than a moment.</summary>
    private async Task LeaveAsync()
    {
        // Under a short lease, a coordinator that is only slow for a moment leaves several heartbeats unanswered.
        var isHeard = _databaseId is not null && (_unanswered < 2 || Stopwatch.GetElapsedTime(_lastOrder) < Outbox.Patience);
        for (var closed = Stopwatch.GetTimestamp(); Desk.HasRunning && Stopwatch.GetElapsedTime(closed) < Outbox.Patience;)
            await Task.Delay(10);
        _unanswered = 1;
        await ReportAsync(new WorkerReport { Worker = _info, IsLeaving = true });
        var started = Stopwatch.GetTimestamp();
        while (isHeard && (_unanswered > 0 || !Desk.Needs.IsIdle) && Stopwatch.GetElapsedTime(started) < Outbox.Patience)
            await HandleEventsAsync();
    }
}
