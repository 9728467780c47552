using System.Diagnostics;

namespace Quadrille.Solver.Search.Checkpoints;

/// <summary>A solve that may start from a checkpoint, and can give one at any time. Its time limit is that of this part alone.</summary>
internal sealed class ResumableSolve : IDisposable
{
    /// <summary>A search that may be spread is handed over once it has lasted this long.</summary>
    private static readonly TimeSpan HandOverAfter = TimeSpan.FromSeconds(1);

    private readonly Stages _stages;
    private volatile bool _hasReturned;

    /// <summary><paramref name="budgetOfSearch"/> takes the place of the rule for when a search is handed over.</summary>
    public ResumableSolve(
        MinForm form, SolveSettings settings, Checkpoint? from, Func<Budget>? budgetOfSearch = null, CancellationToken interruption = default)
    {
        _stages = new Stages(SearchState.Unpack(from?.State))
        {
            Stream = from is null ? (ushort)0 : (ushort)(1 + ((from.Result.Nodes + from.Result.Iterations) % ushort.MaxValue)),
            BudgetOfSearch = budgetOfSearch
                ?? (() => settings.Spread > settings.Threads && settings.Solutions == 1 ? For(HandOverAfter) : new Budget()),
        };
        Monitor = new SolveMonitor(form, settings, interruption: interruption) { Stages = _stages };
        if (from is not null)
            Monitor.Resume(from.Result);
    }

    public SolveMonitor Monitor { get; }

    public TreeProgress? Progress => _stages.Progress;

    public static Budget For(TimeSpan time, long? steps = null)
    {
        var started = Stopwatch.GetTimestamp();
        return new Budget(steps, () => Stopwatch.GetElapsedTime(started) >= time);
    }

    /// <summary>A solve that hands its search over ends as interrupted.</summary>
    public void Run(Action<SolveMonitor> method)
    {
        method(Monitor);
        if (_stages.IsSuspended)
            Monitor.Stop(StopReason.Interrupted);
        _hasReturned = true;
    }

    /// <summary>Unless the solve has ended, the result's stop reason is <c>interrupted</c>.</summary>
    public Checkpoint Capture()
    {
        var state = _stages.Capture().Pack();
        var hasEnded = _hasReturned || Monitor.Ending is not null;
        var result = Monitor.Snapshot();
        var isProved = result.Status is SolveStatus.Optimal or SolveStatus.Infeasible;
        return new Checkpoint(hasEnded || isProved ? result : result with { StopReason = StopReason.Interrupted }, state);
    }

    public void Dispose() => Monitor.Dispose();
}
