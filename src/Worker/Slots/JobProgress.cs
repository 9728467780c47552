namespace Quadrille.Worker;

/// <summary>The latest that a running task has reported, and how much of that a coordinator has saved. Any thread may call it.</summary>
internal sealed class JobProgress
{
    private readonly Lock _lock = new();
    private TaskOutcome? _latest;

    // The solve's own clock, at the latest change of each kind.
    private double _solutionAt;
    private double _stateAt;
    private double _savedAt = double.NegativeInfinity;

    /// <summary>The latest result, with the latest state, which may be older.</summary>
    public TaskOutcome? Latest
    {
        get
        {
            lock (_lock)
                return _latest;
        }
    }

    public void Note(TaskOutcome progress)
    {
        lock (_lock)
        {
            var now = progress.Result!;
            if (_latest is null || now.Objective != _latest.Result!.Objective)
                _solutionAt = now.Seconds;
            if (progress.State is not null)
                _stateAt = now.Seconds;
            _latest = progress with { State = progress.State ?? _latest?.State };
        }
    }

    public void Confirm(double seconds)
    {
        lock (_lock)
            _savedAt = Math.Max(_savedAt, seconds);
    }

    /// <summary>What a heartbeat should carry. It leaves out a solution and a state that are saved, and has the trace only with a state.</summary>
    public TaskOutcome? Unsaved()
    {
        lock (_lock)
        {
            if (_latest is not { Result: { } result } || result.Seconds <= _savedAt)
                return null;
            if (_solutionAt <= _savedAt)
                result = result with { Status = SolveStatus.Unknown, Solution = null, Objective = null };
            return _stateAt > _savedAt && _latest.State is not null
                ? _latest with { Result = result }
                : _latest with { Result = result with { Trace = [] }, State = null };
        }
    }
}
