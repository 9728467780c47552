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
    /// <summary>Results beyond this size go in further messages, far below the broker's limit.</summary>
    private const long MaxReportBytes = 2 << 20;

    private static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly IKeptBus<IBus> _bus;
    private readonly WorkerInfo _info;
    private readonly ILogger _logger;
    private readonly CancellationTokenSource _closing = new();
    private readonly Channel<object> _events = Channel.CreateUnbounded<object>(new UnboundedChannelOptions { SingleReader = true });
    private readonly BlobCache _blobs;
    private Uri? _address;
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
        _blobs = new BlobCache((hash, index) => SendAsync(new ChunkRequest(_databaseId ?? Guid.Empty, hash, index), durable: false), _closing.Token);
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
        _address = (await bus.ConnectReceiveEndpoint($"quadrille-worker-{_info.Id}", Configure).Ready.WaitAsync(token)).InputAddress;

    private void Configure(IReceiveEndpointConfigurator endpoint)
    {
        if (endpoint is IRabbitMqReceiveEndpointConfigurator queue)
            queue.AutoDelete = true;
        (endpoint.PublishFaults, endpoint.ConfigureConsumeTopology) = (false, true);
        endpoint.DiscardFaultedMessages();
        endpoint.DiscardSkippedMessages();
        endpoint.Handler<WorkOrder>(context => _events.Writer.WriteAsync(context.Message).AsTask());
        endpoint.Handler<WorkChanged>(context => _events.Writer.WriteAsync(context.Message).AsTask());
        endpoint.Handler<Chunk>(context => Task.Run(() => _blobs.Receive(context.Message)));
    }

    private async Task HandleEventsAsync()
    {
        await _events.Reader.WaitToReadAsync();
        while (_events.Reader.TryRead(out var next))
        {
            if (next is WorkOrder order)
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
        foreach (var blob in order.Blobs)
            _blobs.Keep(blob.Hash, blob.Bytes);

        _answered = Math.Max(_answered, order.Sequence);
        // A heartbeat has given this order up for lost, and so its tasks go to others.
        if (order.Sequence <= _accountedFor)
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
        if (_unanswered == 3)
            _logger.NoCoordinator(_info.Id);

        // Requests for work must not pile up while nobody answers, or they would all be granted at once.
        var (free, spare) = _unanswered++ == 0 ? (needs.Free, needs.Spare) : (0, 0);
        _asked = free + spare;
        await ReportAsync(new WorkerReport { Worker = _info, Free = free, Spare = spare, Held = isHeartbeat ? Desk.Held : null, Answered = _accountedFor });
    }

    /// <summary>Sends the report with all that is unconfirmed. What is new goes durably; a repeat expires, so that an outage leaves no backlog.</summary>
    private async Task ReportAsync(WorkerReport report)
    {
        var (outcomes, returned, hasNews) = Desk.TakeNews();
        var bytes = 0L;
        var parts = outcomes.GroupBy(outcome => (bytes += SizeOf(outcome)) / MaxReportBytes).Select(part => part.ToArray()).DefaultIfEmpty([]).ToList();
        report = report with { DatabaseId = _databaseId, Sequence = ++_sequence, Outcomes = parts[^1], Returned = returned };
        if (report.Held is { } held)
            report = report with { Held = [.. held, .. parts.SkipLast(1).SelectMany(part => part).Select(outcome => outcome.Task)] };
        foreach (var part in parts.SkipLast(1))
            await SendAsync(new WorkerReport { Worker = _info, DatabaseId = _databaseId, Outcomes = part }, hasNews || report.IsLeaving);
        await SendAsync(report, hasNews || report.IsLeaving);
    }

    private static long SizeOf(TaskOutcome outcome) =>
        1000 + (outcome.Bounds?.Content.Length * 2L ?? 0) + (outcome.Result?.Solution?.Count * 8L ?? 0) + (outcome.Result?.Trace.Count * 100L ?? 0);

    private async Task LeaveAsync()
    {
        var isHeard = _databaseId is not null && _unanswered < 2;
        _unanswered = 1;
        var started = Stopwatch.GetTimestamp();
        await ReportAsync(new WorkerReport { Worker = _info, IsLeaving = true });
        while (isHeard && _unanswered > 0 && Stopwatch.GetElapsedTime(started) < Patience)
            await HandleEventsAsync();
    }

    private async Task SendAsync<T>(T message, bool durable) where T : class
    {
        try
        {
            using var patience = new CancellationTokenSource(Patience);
            var queue = await _bus.Bus.GetSendEndpoint(Protocol.CoordinatorAddress).WaitAsync(patience.Token);
            await queue.Send(message, send => (send.ResponseAddress, send.Durable, send.TimeToLive) = (_address, durable, durable ? null : 2 * Patience), patience.Token)
                .WaitAsync(Patience);
        }
        catch (Exception error)
        {
            _logger.SendFailed(error.Message);
        }
    }
}
