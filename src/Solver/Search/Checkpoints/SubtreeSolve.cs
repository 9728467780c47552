namespace Quadrille.Solver.Search.Checkpoints;

/// <summary>
/// One slot's part in a spread search. It goes through the pipeline once, up to the stage that is being searched, and stays there
/// with its warm starts for one set of subtrees after another. The solutions that it finds are mapped back as in any solve.
/// </summary>
internal sealed class SubtreeSolve : IDisposable
{
    private readonly Lock _lock = new();
    private readonly SolveSettings _settings;
    private readonly Stages _stages;
    private readonly SolveMonitor _monitor;
    private StageState _part;
    private SolveResult _before = new();
    private bool _hasSetOut;
    private bool _isLoaded;

    /// <summary>The last stage of the <paramref name="state"/> is the one to search.</summary>
    public SubtreeSolve(MinForm form, SolveSettings settings, SearchState state, ushort stream)
    {
        _settings = settings;
        _part = state.Stages[^1];
        _stages = new Stages(state) { Destination = _part.Problem, Stream = stream };
        // The limits on the whole run are for the coordinator to keep. The target stays, since the heuristic's patience depends on it.
        var own = settings with { TimeLimit = null, IterationLimit = null, GapLimit = 0 };
        _monitor = new SolveMonitor(form, own) { Stages = _stages };
    }

    /// <summary>Whether it can take another part of that search.</summary>
    public bool Serves(SolveSettings settings, SearchState state) =>
        settings == _settings && state.Stages[^1].Problem == _part.Problem && !_monitor.ShouldStop;

    /// <summary>Takes the open subtrees of the last stage of a state as its part, and starts to count afresh.</summary>
    public void Begin(SolveResult run, SearchState state)
    {
        lock (_lock)
        {
            _part = state.Stages[^1];
            _isLoaded = false;
            _before = _monitor.Snapshot();
        }
        _monitor.Adopt(run);
    }

    /// <summary>The <paramref name="method"/> is run the first time, as far as the stage.</summary>
    public void Search(Action<SolveMonitor> method, TimeSpan time, long? steps)
    {
        if (!_hasSetOut)
        {
            _hasSetOut = true;
            method(_monitor);
            _stages.IsSuspended = false;
        }
        if (_stages.Reached is not { } stage)
            return;
        Offer(_part.Best);
        lock (_lock)
        {
            stage.LoadPart(_part.Frontier!);
            _isLoaded = true;
        }
        var budget = ResumableSolve.For(time, steps ?? (_settings.TimeLimit is null ? null : long.MaxValue));
        stage.SearchPart(budget with { IsSpent = () => budget.IsSpent!() || _monitor.ShouldStop });
    }

    /// <summary>Takes a solution of the searched stage that another slot has found. Any thread may call it.</summary>
    public void Offer(int[]? ones)
    {
        if (ones is not null)
            _stages.Reached?.Monitor.Offer(ones);
    }

    /// <summary>
    /// What is left of the part, and the effort since it was begun. The result's stop reason is <c>interrupted</c> unless the whole
    /// run has ended.
    /// </summary>
    public Checkpoint Capture()
    {
        lock (_lock)
        {
            var part = _isLoaded ? _stages.Reached!.Capture() : _part;
            var now = _monitor.Snapshot();
            var result = now with
            {
                StopReason = Ending(now, part) ?? StopReason.Interrupted,
                Seconds = now.Seconds - _before.Seconds,
                CpuSeconds = now.CpuSeconds - _before.CpuSeconds,
                Nodes = now.Nodes - _before.Nodes,
                Iterations = now.Iterations - _before.Iterations,
                Trace = [],
            };
            return new Checkpoint(result, (SearchState.Empty with { Stages = [part] }).Pack());
        }
    }

    public void Dispose()
    {
        _stages.Reached?.EndSearch();
        _monitor.Dispose();
    }

    private StopReason? Ending(SolveResult now, StageState part)
    {
        if (_monitor.Ending is not null || _monitor.IsClosed || part.Frontier is { Engine: Frontier.Heuristic, Open: [] })
            return now.StopReason;
        return _stages.Reached?.Monitor is { IsClosed: false, Ending: var (reason, _) } ? reason : null;
    }
}
