using System.Diagnostics;
using Quadrille.Solver.Ranking;
using Quadrille.Solver.Search.Checkpoints;

namespace Quadrille.Solver;

/// <summary>
/// The state that every method shares: the best solution, the best bound, the trace and the limits.
/// It takes no method's word for a solution, and evaluates each one itself. Values are those of the <see cref="MinForm"/>.
/// Any thread may call it.
/// </summary>
internal sealed class SolveMonitor : IDisposable
{
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(20);

    private readonly Lock _lock = new();
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly TimeSpan _cpuAtStart = Environment.CpuUsage.TotalTime;
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenRegistration _interruption;
    private readonly Timer _watch;
    private readonly IProgress<TracePoint>? _progress;
    private readonly SolveMonitor? _whole;
    private readonly TraceRecorder _trace = new();
    private (double Wall, double Cpu) _secondsBefore;
    private double _provedBound = double.NegativeInfinity;
    private double _objective;
    private bool _boundsRefuted;
    private bool _isListOpen;
    private StopReason? _reason;
    private string? _note;
    private long _nodes;
    private long _iterations;
    private long _peakMemory;

    /// <summary>The monitor of a part of a problem counts its nodes in that of the <paramref name="whole"/>.</summary>
    public SolveMonitor(MinForm form, SolveSettings settings, IProgress<TracePoint>? progress = null, SolveMonitor? whole = null, CancellationToken interruption = default)
    {
        (Form, Settings, _progress, _whole) = (form, SettingTable.Normalise(settings), progress, whole);
        Pool = Settings.Solutions > 1 && whole is null ? new SolutionPool(form, Settings.Solutions) : null;
        _isListOpen = Pool is not null;
        Stages = whole?.Stages;
        Journal = whole?.Journal ?? new Journal();
        _interruption = interruption.Register(() => Stop(StopReason.Interrupted));
        _watch = new Timer(_ => WatchLimits(), null, WatchPeriod, WatchPeriod);
    }

    public MinForm Form { get; }

    public SolveSettings Settings { get; }

    /// <summary>The monitor of the user's problem.</summary>
    public SolveMonitor Root => _whole?.Root ?? this;

    /// <summary>The best solutions, if more than one is asked for.</summary>
    public SolutionPool? Pool { get; }

    /// <summary>What the result is to say however the solve ends.</summary>
    public string? Remark { get; set; }

    public Journal Journal { get; set; }

    /// <summary>What an engine calls every few milliseconds, from any thread, so that others can use its time.</summary>
    public Action? Interlude { get; set; }

    /// <summary>Set when no proof is in sight before the time limit, so that a search can do nothing better than raise its bound.</summary>
    public bool WantsBoundOnly { get; set; }

    /// <summary>The state of the whole solve, if it is kept.</summary>
    public Stages? Stages { get; init; }

    /// <summary>This problem's part of that state.</summary>
    public Stage? Stage { get; set; }

    /// <summary>For a part of a problem, the whole's bound that would follow from one of its own.</summary>
    public Func<double, double>? BoundOfWhole { get; init; }

    /// <summary>Cancelled when the solve should end: at a limit, or because the bound has met the objective.</summary>
    public CancellationToken Token => _stop.Token;

    public bool ShouldStop => _stop.IsCancellationRequested || Stages is { IsSuspended: true };

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    public TimeSpan? Remaining => Settings.TimeLimit - Elapsed;

    public int[]? Best { get; private set; }

    public double Incumbent { get; private set; } = double.PositiveInfinity;

    /// <summary>Solutions above this value are no improvement, so a bound above it prunes.</summary>
    public double Cutoff { get; private set; } = double.MaxValue;

    public double Bound => Math.Min(_provedBound, Incumbent);

    public bool IsClosed => _provedBound > Cutoff && !_isListOpen;

    /// <summary>What was pruned or fixed away is known only to lie above the cutoff.</summary>
    public double PrunedBound => Cutoff == double.MaxValue ? double.PositiveInfinity : Form.BoundAbove(Cutoff);

    /// <summary>The solution and the bounds of one moment.</summary>
    public (int[]? Best, double Incumbent, double Cutoff, double PrunedBound, double Bound, bool IsClosed) Standing
    {
        get
        {
            lock (_lock)
                return (Best, Incumbent, Cutoff, PrunedBound, Bound, IsClosed);
        }
    }

    /// <summary>Why the solve was asked to end, if it was.</summary>
    public (StopReason Reason, string? Note)? Ending => _reason is { } reason ? (reason, _note) : null;

    public string? Algorithm { get; set; }

    public double? RootBound { get; set; }

    public double? BoundsSeconds { get; set; }

    public long Nodes => _nodes;

    public long Iterations => _iterations;

    /// <summary>Grows whenever the solution or the bound changes.</summary>
    public int Revision { get; private set; }

    public void AddNodes(long count)
    {
        Interlocked.Add(ref _nodes, count);
        _whole?.AddNodes(count);
    }

    public void AddIterations(long count) => Interlocked.Add(ref _iterations, count);

    /// <summary>Keeps the point, given as its ascending variables at 1, if it is the best so far. Returns whether it is feasible.</summary>
    public bool Offer(int[] ones)
    {
        if (Form.Evaluate(ones) is not { } value)
            return false;
        if (Pool?.Add(ones, Form.Objective(ones, value)) == true)
            Revision++;
        if (value >= Incumbent + Form.Rounding)
            return true;
        var objective = Form.Objective(ones, value);
        lock (_lock)
        {
            var isBetter = Best is null || (objective == _objective ? value < Incumbent : Form.Sign * objective < Form.Sign * _objective);
            if (!isBetter)
                return true;
            Best = ones;
            _objective = objective;
            Incumbent = Math.Min(Incumbent, value);
            Cutoff = Math.Min(Cutoff, Form.Cutoff(value));
            if (_provedBound > value + Form.Tolerance(value) + Form.Rounding)
                Refute("a solution lies below a bound that the back end had claimed.");
        }
        Changed(always: false);
        return true;
    }

    /// <summary>Records that no solution, other than those offered so far, is below the bound. Infinity says that there is none.</summary>
    public void RaiseBound(double bound, bool roundToStep = true)
    {
        lock (_lock)
        {
            bound = Math.Min(roundToStep ? Form.RoundUp(bound) : bound, Incumbent);
            if (!(bound > _provedBound) || _boundsRefuted)
                return;
            _provedBound = bound;
        }
        Changed(always: false);
    }

    /// <summary>Records that the pool lacks no solution that belongs in it.</summary>
    public void CloseList()
    {
        _isListOpen = false;
        Changed(always: false);
    }

    /// <summary>The bound on the user's problem that would follow from this one, as <see cref="Subtree.RunBound"/> has it.</summary>
    public double RunBound(double bound)
    {
        bound = Math.Min(Math.Max(Form.RoundUp(bound), Bound), Incumbent);
        if (_whole is not null)
            return _whole.RunBound(BoundOfWhole?.Invoke(bound) ?? double.NegativeInfinity);
        return double.IsFinite(bound) ? Form.Sign * Form.BoundToOriginal(bound) : bound;
    }

    /// <summary>Takes the solution and the bound of another solve of this problem.</summary>
    public void Adopt(SolveResult other)
    {
        foreach (var ranked in other.Solutions)
            Offer([.. ranked.Solution]);
        if (other.Bound is { } bound)
            RaiseBound(Form.BoundFromOriginal(bound), roundToStep: !Settings.Method.IsLpBound());
    }

    /// <summary>Carries on an earlier solve, whose counters and trace become the start of this one's.</summary>
    public void Resume(SolveResult earlier)
    {
        _secondsBefore = (earlier.Seconds, earlier.CpuSeconds);
        _nodes = earlier.Nodes;
        _iterations = earlier.Iterations;
        _peakMemory = earlier.PeakMemoryBytes;
        Algorithm = earlier.Algorithm;
        RootBound = earlier.RootBound is { } root ? Form.Certain(Form.FromOriginal(root), Form.Rounding) : null;
        Adopt(earlier);
        if (earlier.Status == SolveStatus.Infeasible)
            RaiseBound(double.PositiveInfinity);
        lock (_lock)
            _trace.StartWith(earlier.Trace);
        if (Iterations >= Settings.IterationLimit)
            Stop(StopReason.IterationLimit);
    }

    /// <summary>Ends an iteration, whose bounds stay in the trace.</summary>
    public void EndIteration()
    {
        AddIterations(1);
        Changed(always: true);
        if (Iterations >= Settings.IterationLimit)
            Stop(StopReason.IterationLimit);
    }

    /// <summary>Asks the method to end. The first reason stands.</summary>
    public void Stop(StopReason reason, string? note = null)
    {
        lock (_lock)
        {
            if (_reason is null)
                (_reason, _note) = (reason, note);
        }
        _stop.Cancel();
    }

    /// <summary>The result, were the solve to end now.</summary>
    public SolveResult Snapshot()
    {
        WatchMemory();
        lock (_lock)
        {
            var now = Now();
            var isProved = IsClosed && (Best is null || !IsPastExactRange);
            return new SolveResult
            {
                Status = (isProved, Best is not null) switch
                {
                    (true, true) => SolveStatus.Optimal,
                    (true, false) => SolveStatus.Infeasible,
                    (false, true) => SolveStatus.Feasible,
                    _ => now.Bound is null ? SolveStatus.Unknown : SolveStatus.BoundOnly,
                },
                StopReason = isProved ? StopReason.Finished : IsClosed || _boundsRefuted ? StopReason.Numerics : _reason ?? StopReason.Finished,
                Note = (isProved ? null : IsClosed ? "the objective passes 2^53, where doubles no longer tell integers apart." : _note)
                    ?? Remark ?? ListNote,
                Algorithm = Algorithm,
                Objective = now.Objective,
                Bound = now.Bound,
                RootBound = RootBound is { } root && double.IsFinite(root) && !_boundsRefuted ? Form.BoundToOriginal(root) : null,
                Seconds = now.Seconds,
                CpuSeconds = _secondsBefore.Cpu + (Environment.CpuUsage.TotalTime - _cpuAtStart).TotalSeconds,
                BoundsSeconds = BoundsSeconds,
                Nodes = _nodes,
                Iterations = Iterations,
                PeakMemoryBytes = _peakMemory,
                Solution = Best,
                RunnersUp = Pool is null || Best is null
                    ? []
                    : [.. Pool.Solutions.Where(other => !Pool.AreSame(other.Solution, Best)).Take(Settings.Solutions - 1)],
                Trace = _trace.Points(),
            };
        }
    }

    public void Dispose()
    {
        _interruption.Dispose();
        // The token source stays usable: a last tick of the timer may still cancel it.
        _watch.Dispose();
    }

    private string? ListNote =>
        _isListOpen && Best is not null && _provedBound > Cutoff ? "the best solution is proved, but the others are not." : null;

    /// <summary>An integer objective must be proved exactly, which is out of reach once its values are rounded.</summary>
    private bool IsPastExactRange => Form.IsRoundedInteger(Incumbent) || (Bound < Incumbent && IsClosed && Form.Problem.HasIntegerObjective);

    private TracePoint Now() => new(_secondsBefore.Wall + Elapsed.TotalSeconds, Iterations, Best is null ? null : _objective, ReportedBound());

    private double? ReportedBound()
    {
        if (!double.IsFinite(Bound))
            return null;
        if (Best is null)
            return Form.BoundToOriginal(Bound);
        if (Form.IsRoundedInteger(Incumbent))
            return Form.BoundToOriginal(Math.Min(Bound, Cutoff));
        if (_provedBound > Cutoff && !Form.IsExact)
            return Form.ClosedBound(_objective, Incumbent, Bound);
        var bound = Bound == Incumbent ? _objective : Form.BoundToOriginal(Bound);
        return Form.Sign > 0 ? Math.Min(bound, _objective) : Math.Max(bound, _objective);
    }

    private void Refute(string note)
    {
        (_provedBound, _boundsRefuted, _reason, _note) = (Form.TrivialBound, true, StopReason.Numerics, note);
        _trace.ForgetBounds();
    }

    private void Changed(bool always)
    {
        TracePoint now;
        lock (_lock)
        {
            _trace.Add(now = Now(), always);
            Revision++;
        }
        _progress?.Report(now);
        if (IsClosed || _boundsRefuted)
            Stop(StopReason.Finished);
        else if (_isListOpen)
            return;
        else if (Form.Sign * now.Objective <= Form.Sign * Settings.Target)
            Stop(StopReason.Target);
        else if (now is { Objective: { } objective, Bound: { } bound } && Settings.GapLimit > 0 && SolveResult.RelativeGap(objective, bound) <= Settings.GapLimit)
            Stop(StopReason.GapLimit);
    }

    private void WatchLimits()
    {
        if (Remaining <= TimeSpan.Zero)
            Stop(StopReason.TimeLimit);
        if (WatchMemory() > Settings.MemoryLimit)
            Stop(StopReason.MemoryLimit);
    }

    private long WatchMemory()
    {
        var bytes = ResidentMemory.Bytes;
        _peakMemory = Math.Max(_peakMemory, bytes);
        return bytes;
    }
}
