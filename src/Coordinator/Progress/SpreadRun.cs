using Quadrille.Coordinator.Recording;

namespace Quadrille.Coordinator.Progress;

/// <summary>
/// A run whose open subtrees are held as slices, within one transaction. A slice that returns is deleted, and what it left open is
/// queued, in that same transaction. So the slices always cover the space, and two executions of one are never mixed. A heuristic
/// has no subtrees, and is kept supplied with a slice for each slot.
/// </summary>
internal sealed class SpreadRun(Transaction tx, RunProgress run, Pace pace)
{
    /// <summary>At its time limit a run waits this long for its slices to return, in seconds.</summary>
    private const double Grace = 2;

    private readonly List<Frontier> _returned = [];
    private CheckedOutcome? _ending;
    private Queue<(SliceRow Slice, int Lease)>? _next;

    public RunProgress Run { get; } = run;

    public Census Census { get; private set; } = Census.None;

    public StageState Stage => Run.State!.Stages[^1];

    private bool IsHeuristic => Stage.Frontier!.Engine == Frontier.Heuristic;

    /// <summary>Takes the open subtrees out of the run's checkpoint. <see cref="ReviewAsync"/> makes slices of them.</summary>
    public async Task BeginAsync()
    {
        var frontier = Stage.Frontier!;
        _returned.Add(frontier);
        Run.State = Run.State!.WithLast(Stage with { Frontier = frontier with { Open = [] } });
        Run.Row.Slices = 0;
        await tx.SpreadAsync(Run.Task.Id);
        Run.Task.State = TaskState.Running;
        Run.Task.WorkerId = TaskTransitions.SpreadWorker;
        Run.Task.VoidThrough = Run.Task.Lease;
    }

    /// <summary>Takes a slice's solution, its floor, and the effort that is not yet counted.</summary>
    public void Take(SliceRow slice, CheckedOutcome arrived, StageState? part)
    {
        Run.TakeSolution(arrived);
        Count(slice, arrived.Outcome);
        if (part is not { Frontier: { } left })
            return;
        var frontier = Stage.Frontier!;
        var stage = part.Value < Stage.Value ? Stage with { Best = part.Best, Value = part.Value } : Stage;
        if (part.Value < Stage.Value || left.Floor < frontier.Floor || left.RunFloor < frontier.RunFloor)
        {
            frontier = frontier with { Floor = Math.Min(frontier.Floor, left.Floor), RunFloor = Math.Min(frontier.RunFloor, left.RunFloor) };
            Run.State = Run.State!.WithLast(stage with { Frontier = frontier });
        }
    }

    /// <summary>Notes that a slice has been deleted. Unless it ended as interrupted, its reason is the whole run's.</summary>
    public void Return(CheckedOutcome arrived, Frontier left)
    {
        Run.Row.Slices--;
        _returned.Add(left);
        if (arrived.Outcome.Result!.StopReason != StopReason.Interrupted)
            _ending ??= arrived;
    }

    /// <summary>Queues what was returned, brings the run's figures up to date, and returns its result if it has ended.</summary>
    public async Task<CheckedOutcome?> ReviewAsync()
    {
        await CountAsync();
        var isWhole = Census.Slices == Run.Row.Slices;
        await QueueAsync();
        CountTime();
        if (!IsHeuristic && isWhole)
        {
            Run.RaiseBound(Math.Min(Census.RunBound, Stage.Frontier!.RunFloor));
            var tree = new TreeProgress(Census.Subtrees, Census.Share);
            var cores = Math.Min(pace.Width, Census.Slices) * Run.Settings.Threads;
            Run.ShowTree(tree, TimeLeft.Estimate(tree.ShareDone, Run.Result.CpuSeconds, cores, Run.SecondsToLimit));
        }
        else
        {
            Run.ShowTree(null, null);
        }
        if (!Run.IsSpread)
            return null;

        // The rest of the pipeline, and the word "optimal", are a worker's.
        if (!IsHeuristic && (Census.Slices == 0 || !isWhole) && _ending is null)
        {
            await HandBackAsync();
            return null;
        }
        var result = Ending();
        if (result is not null)
            await tx.GatherAsync(Run);
        return result;
    }

    public async Task CountAsync() => Census = await tx.CountSlicesAsync(Run.Task.Id);

    /// <summary>Queues the run itself again, with whatever is still open in its checkpoint.</summary>
    public async Task HandBackAsync()
    {
        await tx.GatherAsync(Run);
        await tx.HandBackAsync(tx.Tasks([Run.Task.Id]));
        Run.Task.State = TaskState.Queued;
    }

    /// <summary>The slices that may start now, best bound first. <paramref name="wanted"/> is the most that this transaction will lease.</summary>
    public async Task<IEnumerable<TaskRef>> NextAsync(int wanted)
    {
        var room = Math.Min(Math.Max(1, Run.Settings.Spread / Run.Settings.Threads) - Census.Running, Census.Queued);
        if (!Run.IsSpread || room <= 0 || Run.SecondsToLimit <= 0)
            return [];
        var id = Run.Task.Id;
        var queued =
            from slice in tx.Db.Slices
            join task in tx.Db.Tasks on slice.Id equals task.Id
            where slice.RunId == id && task.FinishedAt == null && task.LeaseUntil == null
            orderby slice.Bound, slice.Share descending
            select new { Slice = slice, task.Lease };
        _next ??= new((await queued.Take(Math.Min(room, wanted)).ToListAsync()).Select(next => (next.Slice, next.Lease)));
        return _next.Take(room).Select(next => new TaskRef(next.Slice.Id, next.Lease + 1));
    }

    /// <summary>Gives the next slice its subtrees, the best solution and its budget.</summary>
    public Assignment Start(Assignment task)
    {
        var (slice, _) = _next!.Dequeue();
        var budget = pace.Budget(Run, Census.Slices, isShortOfWork: !IsHeuristic && Census.Queued <= pace.Width);
        Census = Census with { Running = Census.Running + 1 };
        Run.Row.CountedUntil ??= tx.Now;
        var known = new SolveResult
        {
            Status = Run.Result.Solution is null ? SolveStatus.Unknown : SolveStatus.Feasible,
            Solution = Run.Result.Solution,
            Objective = Run.Result.Objective,
            Bound = Run.Result.Bound,
        };
        var state = Run.State!.WithLast(Stage with { Frontier = Packing.Unpack<Frontier>(slice.Frontier) });
        return task with { From = new Checkpoint(known, state.Pack()), Slice = new Slice(budget, slice.Moves) };
    }

    private void Count(SliceRow slice, TaskOutcome outcome)
    {
        if (outcome.Task.Lease > slice.CountedLease)
        {
            slice.CountedLease = outcome.Task.Lease;
            slice.CountedNodes = slice.CountedIterations = 0;
            slice.CountedCpuSeconds = 0;
        }
        var effort = outcome.Result!;
        if (outcome.Task.Lease < slice.CountedLease || effort.CpuSeconds < slice.CountedCpuSeconds)
            return;
        var total = Run.Result;
        Run.Result = total with
        {
            Nodes = total.Nodes + effort.Nodes - slice.CountedNodes,
            Iterations = total.Iterations + effort.Iterations - slice.CountedIterations,
            CpuSeconds = total.CpuSeconds + effort.CpuSeconds - slice.CountedCpuSeconds,
            PeakMemoryBytes = Math.Max(total.PeakMemoryBytes, effort.PeakMemoryBytes),
        };
        slice.Moves -= effort.Iterations - slice.CountedIterations;
        slice.CountedNodes = effort.Nodes;
        slice.CountedIterations = effort.Iterations;
        slice.CountedCpuSeconds = effort.CpuSeconds;
    }

    /// <summary>After a gap in the coordinators' own work, no slice can have run for longer than its budget.</summary>
    private void CountTime()
    {
        if (tx.Now - Run.Row.CountedUntil is { } passed)
            Run.Result = Run.Result with { Seconds = Run.Result.Seconds + Math.Clamp(passed.TotalSeconds, 0, pace.LongestBudget) };
        Run.Row.CountedUntil = Census.Running > 0 ? tx.Now : null;
    }

    private async Task QueueAsync()
    {
        var hadNone = Census.Queued == 0;
        var slices = new List<SliceRow>();
        foreach (var (frontier, moves) in IsHeuristic ? Searches() : Pieces())
        {
            var slice = new SliceRow { Id = tx.NextId(), RunId = Run.Task.Id, Moves = moves };
            slice.Fill(frontier);
            slices.Add(slice);
            Census = Census.With(slice);
        }
        _returned.Clear();
        await tx.InsertSlicesAsync(Run.Task, slices);
        Run.Row.Slices += slices.Count;
        // While any was queued, no worker can be waiting to hear of one.
        if (hadNone && slices.Count > 0)
            tx.Meta.QueueRevision++;
    }

    private IEnumerable<(Frontier, long?)> Pieces() =>
        from left in _returned
        from open in Partition.Into(pace.Pieces(Run, Census.Queued, left), left.Open)
        select (left with { Open = open }, (long?)null);

    private IEnumerable<(Frontier, long?)> Searches()
    {
        while (Census.Slices < pace.Width && Run.Settings.IterationLimit - Run.Result.Iterations - Census.Moves is var spare and not <= 0)
        {
            var lacking = pace.Width - Census.Slices;
            yield return (new Frontier(Frontier.Heuristic, [Subtree.Whole]), (spare + lacking - 1) / lacking);
        }
    }

    private CheckedOutcome? Ending()
    {
        if (_ending is { Outcome.Result: { Status: SolveStatus.Optimal or SolveStatus.Infeasible } proof })
        {
            Run.Result = Run.Result with { Solution = proof.Solution, Objective = proof.Objective, Bound = proof.Bound };
            var outcome = Run.Conclude(StopReason.Finished).Outcome;
            return _ending with { Outcome = outcome with { Result = outcome.Result! with { Status = proof.Status } } };
        }
        if (_ending?.Outcome.Result is { } ended)
        {
            Run.Result = Run.Result with { Note = ended.Note };
            return Run.Conclude(ended.StopReason);
        }
        return ReachedLimit() is { } limit ? Run.Conclude(limit) : null;
    }

    private StopReason? ReachedLimit()
    {
        var result = Run.Result;
        var settings = Run.Settings;
        if (Run.Sign * result.Objective <= Run.Sign * settings.Target)
            return StopReason.Target;
        if (settings.GapLimit > 0 && result.Gap <= settings.GapLimit)
            return StopReason.GapLimit;
        if (result.Iterations >= settings.IterationLimit)
            return StopReason.IterationLimit;
        return Run.SecondsToLimit <= (Census.Running == 0 ? 0 : -Grace) ? StopReason.TimeLimit : null;
    }
}
