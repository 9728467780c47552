using System.Diagnostics;

namespace Quadrille.Worker;

/// <summary>What a worker wants to tell a coordinator, and whether it can wait.</summary>
/// <param name="Free">Idle slots that no waiting task will take.</param>
/// <param name="Spare">Tasks wanted in stock.</param>
/// <param name="IsPressing">Something has ended or is given back, and the stock is low or the news is no longer fresh.</param>
/// <param name="IsIdle">Nothing is running, waiting or unsettled.</param>
internal readonly record struct Needs(int Free, int Spare, bool IsPressing, bool IsIdle);

/// <summary>
/// The tasks that a worker holds: waiting, running, or ended and not yet confirmed by a coordinator.
/// While runs are short it keeps a stock of them, so that no slot waits for a round trip. Any thread may call it.
/// </summary>
internal sealed class Desk(int slots, Action changed)
{
    private const int MaxStock = 1000;

    /// <summary>The stock is meant to last this long.</summary>
    private const double StockSeconds = 0.25;

    /// <summary>A task that has waited this long goes back, since another worker may be idle. Runs this long get no stock.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(2);

    /// <summary>How long an outcome may wait for others to share its message.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(150);

    private readonly object _gate = new();
    private readonly LinkedList<Job> _waiting = [];
    private readonly List<Job> _running = [];
    private readonly Dictionary<TaskRef, TaskOutcome> _outcomes = [];
    private readonly HashSet<TaskRef> _returned = [];
    private int _waitingSlots;
    private int _busySlots;
    private long? _newsSince;
    private double _meanSeconds;
    private int _shortRuns;

    public bool IsClosed { get; private set; }

    /// <summary>Why the desk was closed, if by a fault.</summary>
    public string? Fault { get; private set; }

    public Needs Needs => Locked(() =>
    {
        var stock = _shortRuns < 2 ? 0 : (int)Math.Min(Math.Min(_shortRuns / 2, MaxStock), Math.Ceiling(slots * StockSeconds / _meanSeconds));
        var surplus = _busySlots + _waitingSlots - slots;
        var isLow = surplus <= stock / 2;
        return new Needs(
            Math.Max(0, -surplus),
            isLow ? stock - Math.Max(0, surplus) : 0,
            _newsSince is { } since && (isLow || Stopwatch.GetElapsedTime(since) > Linger),
            _waiting.Count + _running.Count + _outcomes.Count == 0);
    });

    public TaskRef[] Held => Locked(() => _running.Concat(_waiting).Where(job => !job.IsWithdrawn).Select(job => job.Assignment.Task).ToArray());

    public TaskOutcome[] Progress => Locked(() => _running.Where(job => !job.IsVoid).Select(job => job.Progress.Unsaved()).OfType<TaskOutcome>().ToArray());

    public bool HasRunning => Locked(() => _running.Count > 0);

    public Job? Running(TaskRef task) => Locked(() => _running.Find(job => job.Assignment.Task == task));

    /// <summary>All that is unconfirmed, and whether some of it has never been sent.</summary>
    public (TaskOutcome[] Outcomes, TaskRef[] Returned, bool HasNews) TakeNews() => Locked(() =>
    {
        var hasNews = _newsSince is not null;
        _newsSince = null;
        return (_outcomes.Values.ToArray(), _returned.ToArray(), hasNews);
    });

    public void Add(IEnumerable<Job> jobs) => Change(() =>
    {
        foreach (var job in jobs)
        {
            _waiting.AddLast(job);
            _waitingSlots += job.Assignment.Slots;
        }
    });

    /// <summary>Gives a waiting job its content, or gives the job back if that could not be had.</summary>
    public void Supply(Job job, byte[]? instance, byte[]? bounds) => Change(() =>
    {
        if (instance is null || (bounds is null && job.Assignment.BoundsHash is not null))
            HandBack(other => other == job);
        else
            job.Supply(instance, bounds);
    });

    /// <summary>Blocks until a task is ready and enough slots are free for it; null once the desk is closed.</summary>
    public Job? Take() => Locked(() =>
    {
        for (; !IsClosed; Monitor.Wait(_gate))
        {
            if (_waiting.FirstOrDefault(job => job.ReadyAt is not null) is not { } job || _busySlots + job.Assignment.Slots > slots)
                continue;
            _waiting.Remove(job);
            _running.Add(job);
            (_waitingSlots, _busySlots) = (_waitingSlots - job.Assignment.Slots, _busySlots + job.Assignment.Slots);
            return job;
        }
        return null;
    });

    public void Finish(Job job, TaskOutcome outcome, TimeSpan took)
    {
        Change(() =>
        {
            _running.Remove(job);
            _busySlots -= job.Assignment.Slots;
            if (job.IsVoid || (job.IsWithdrawn && job.Progress.Latest is null))
                return;
            _outcomes[outcome.Task] = outcome;
            _newsSince ??= Stopwatch.GetTimestamp();
            if (job.Assignment is not { Rows: null, Slice: null })
                return;
            _meanSeconds += (took.TotalSeconds - _meanSeconds) / Math.Min(_shortRuns + 1, 16);
            _shortRuns = took < MaxWait ? Math.Min(_shortRuns + 1, 2 * MaxStock) : 0;
        });
        if (Needs is { IsPressing: true } or { Free: > 0 })
            changed();
    }

    public void Settle(IEnumerable<TaskRef> settled) => Change(() =>
    {
        foreach (var task in settled)
        {
            _outcomes.Remove(task);
            _returned.Remove(task);
        }
    });

    public void Withdraw(Func<TaskRef, bool> which) => Change(() =>
    {
        Drop(job => which(job.Assignment.Task));
        _running.FindAll(job => which(job.Assignment.Task)).ForEach(job => job.Withdraw());
    });

    /// <summary>Drops everything, because it belongs to a database that is no longer there.</summary>
    public void Clear() => Change(() =>
    {
        Withdraw(_ => true);
        _running.ForEach(job => job.IsVoid = true);
        _outcomes.Clear();
        _returned.Clear();
    });

    /// <summary>Gives back the stock if it has waited too long behind runs that turned out not to be short.</summary>
    public void HandBackStale() => Locked(() =>
    {
        var isStale = _waiting.First?.Value.ReadyAt is { } ready && Stopwatch.GetElapsedTime(ready) > MaxWait && _busySlots == slots;
        if (isStale)
            HandBack(_ => true);
        return _shortRuns = isStale ? 0 : _shortRuns;
    });

    /// <summary>Withdraws every task, and lets the slots end.</summary>
    public void Close(string? fault = null)
    {
        Change(() =>
        {
            (IsClosed, Fault) = (true, Fault ?? fault);
            Withdraw(_ => true);
        });
        changed();
    }

    private void HandBack(Func<Job, bool> which)
    {
        _returned.UnionWith(Drop(which).Select(job => job.Assignment.Task));
        _newsSince ??= Stopwatch.GetTimestamp();
    }

    private List<Job> Drop(Func<Job, bool> which)
    {
        var dropped = _waiting.Where(which).ToList();
        foreach (var job in dropped)
        {
            _waiting.Remove(job);
            _waitingSlots -= job.Assignment.Slots;
        }
        return dropped;
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
            return read();
    }

    private void Change(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.PulseAll(_gate);
        }
    }
}
