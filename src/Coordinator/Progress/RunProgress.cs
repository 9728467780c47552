using Quadrille.Coordinator.Recording;

namespace Quadrille.Coordinator.Progress;

/// <summary>One run's progress and checkpoint within a transaction. <see cref="Save"/> writes the changes to its row.</summary>
internal sealed class RunProgress
{
    private readonly TraceRecorder _trace = new();
    private SearchState? _state;
    private bool _hasStateChanged;

    /// <summary><paramref name="sign"/> is 1 for a minimisation, and -1 for a maximisation.</summary>
    public RunProgress(ProgressRow row, TaskRow task, SolveSettings settings, int sign)
    {
        Row = row;
        Task = task;
        Settings = settings;
        Sign = sign;
        Result = row.Result is [] ? new SolveResult() : Packing.Unpack<SolveResult>(row.Result);
        _trace.StartWith(Result.Trace);
    }

    public ProgressRow Row { get; }

    public TaskRow Task { get; }

    public SolveSettings Settings { get; }

    public int Sign { get; }

    public SolveResult Result { get; set; }

    /// <summary>Null if it has none, or that of another version.</summary>
    public SearchState? State
    {
        get => _hasStateChanged ? _state : _state ??= SearchState.Unpack(Row.State);
        set
        {
            _state = value;
            _hasStateChanged = true;
        }
    }

    /// <summary>Whether its slices may be leased.</summary>
    public bool IsSpread => Task is { State: TaskState.Running, WorkerId: TaskTransitions.SpreadWorker };

    public double? SecondsToLimit => Settings.TimeLimit?.TotalSeconds - Result.Seconds;

    private SolveStatus Status =>
        Result.Objective is not null ? SolveStatus.Feasible : Result.Bound is not null ? SolveStatus.BoundOnly : SolveStatus.Unknown;

    /// <summary>The result, were the run to end now for that reason.</summary>
    public CheckedOutcome Conclude(StopReason reason)
    {
        Trace();
        var result = Result with { Status = Status, StopReason = reason, Trace = _trace.Points() };
        StoredSolution[] best = Row.Solution is { } names ? [new(result.Objective!.Value, names, Row.Permutation, Row.VariableValues)] : [];
        return new CheckedOutcome(new TaskOutcome(new TaskRef(Task.Id, Task.Lease), Task.InstanceId, result), best);
    }

    /// <summary>Takes a checked solution if it is the best so far. That holds whichever attempt found it, and however late it comes.</summary>
    public void TakeSolution(CheckedOutcome arrived)
    {
        var found = arrived.Outcome.Result!;
        if (found.Objective is not { } objective || Sign * objective >= Sign * Result.Objective)
            return;
        var bound = Sign * Result.Bound > Sign * objective ? null : Result.Bound;
        Result = Result with { Solution = found.Solution, Objective = objective, Bound = bound };
        Row.Solution = arrived.Best?.Names;
        Row.Permutation = arrived.Best?.Permutation;
        Row.VariableValues = arrived.Best?.Values;
    }

    /// <summary>Takes the bound, the counters and any state from an attempt at the whole run.</summary>
    public void TakeStanding(TaskOutcome outcome)
    {
        var reported = outcome.Result!;
        var cutsOffSolution = Sign * reported.Bound > Sign * Result.Objective;
        Result = reported with
        {
            Solution = Result.Solution,
            Objective = Result.Objective,
            Bound = cutsOffSolution ? Result.Bound : reported.Bound,
        };
        if (reported.Trace.Count > 0)
            _trace.StartWith(reported.Trace);
        if (outcome.State is { } state)
        {
            Row.State = state;
            _state = null;
            _hasStateChanged = false;
        }
        ShowTree(outcome.Tree, TimeLeft.Estimate(outcome.Tree?.ShareDone, Result.Seconds, cores: 1, SecondsToLimit));
    }

    /// <summary>Takes a bound as <see cref="Subtree.RunBound"/> has it.</summary>
    public void RaiseBound(double runBound)
    {
        var least = Math.Min(runBound, Sign * Result.Objective ?? double.PositiveInfinity);
        if (double.IsFinite(least) && !(Sign * Result.Bound >= least))
            Result = Result with { Bound = (Sign * least) + 0.0 };
    }

    public void ShowTree(TreeProgress? tree, TimeLeft? left)
    {
        Row.OpenSubtrees = tree?.OpenSubtrees;
        Row.ShareDone = tree?.ShareDone;
        Row.LeastSecondsLeft = left?.Least;
        Row.MostSecondsLeft = left?.Most ?? (SecondsToLimit is { } seconds ? Math.Max(0, seconds) : null);
    }

    public Checkpoint Checkpoint() => new(Conclude(StopReason.Interrupted).Outcome.Result!, _hasStateChanged ? _state?.Pack() : Row.State);

    public void Save(DateTime now)
    {
        (Result, Row.State) = Checkpoint();
        Row.Result = Packing.Pack(Result);
        _hasStateChanged = false;
        Row.Objective = Result.Objective;
        Row.Bound = Result.Bound;
        Row.Gap = Result.Gap;
        Row.Seconds = Result.Seconds;
        Row.Nodes = Result.Nodes;
        Row.UpdatedAt = now;
    }

    private void Trace()
    {
        var last = _trace.Last;
        if ((last?.Objective, last?.Bound) != (Result.Objective, Result.Bound))
            _trace.Add(new TracePoint(Math.Max(Result.Seconds, last?.Seconds ?? 0), Result.Iterations, Result.Objective, Result.Bound), endsIteration: false);
    }
}
