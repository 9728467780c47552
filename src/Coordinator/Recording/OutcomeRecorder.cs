using Microsoft.Extensions.Logging;

namespace Quadrille.Coordinator.Recording;

/// <summary>Decides which outcomes count, and records those exactly once. The first valid result for a task wins, and is never changed.</summary>
internal sealed class OutcomeRecorder(Transaction tx, ILogger logger)
{
    /// <summary>A time-out from a lapsed lease counts only if the solve got this share of a core. Less means that it was frozen.</summary>
    private const double FairShare = 0.5;

    private readonly List<long> _done = [];
    private readonly List<ResultRow> _results = [];
    private readonly List<TraceRow> _traces = [];
    private readonly BoundsRecorder _bounds = new(tx);

    public int Recorded => _done.Count;

    public int Strikes { get; private set; }

    public int Ignored { get; private set; }

    /// <summary>Whether anything from this lease can still count.</summary>
    public static bool IsOpen(TaskRow? task, TaskRef lease) =>
        task is { State: TaskState.Queued or TaskState.Running } && lease.Lease > task.VoidThrough && lease.Lease <= task.Lease;

    public static bool IsCurrent(TaskRow? task, TaskRef lease) => task is { State: TaskState.Running } && lease.Lease == task.Lease;

    /// <summary>Takes one outcome, and keeps <paramref name="task"/> up to date for those that follow in this transaction.</summary>
    public async Task TakeAsync(CheckedOutcome arrived, TaskRow? task, WorkerInfo worker)
    {
        var outcome = arrived.Outcome;
        if (task is null || !IsOpen(task, outcome.Task) || task.InstanceId != outcome.InstanceId)
        {
            Ignored++;
            return;
        }
        var isCurrent = IsCurrent(task, outcome.Task);
        var error = outcome.Error ?? (Fits(task, outcome) ? null : "The worker's answer does not fit the task.");
        var wasFrozen = (task.Lapsed || !isCurrent) && outcome.Result is { StopReason: StopReason.TimeLimit } result && result.CpuSeconds < FairShare * result.Seconds;
        if (error is null && !wasFrozen)
        {
            Accept(arrived, task, worker);
        }
        else if (!isCurrent)
        {
            Ignored++;
        }
        else if (error is not null)
        {
            await StrikeAsync(arrived, task, worker, error);
        }
        else
        {
            await tx.RepeatAsync(task.Id);
            task.State = TaskState.Queued;
        }
    }

    public async Task SaveAsync()
    {
        await tx.InsertAsync(_results);
        await tx.InsertAsync(_traces);
        if (_done.Count > 0)
            await tx.CompleteAsync([.. _done]);
        await _bounds.SaveAsync();
    }

    private static bool Fits(TaskRow task, TaskOutcome outcome) => task.Kind == TaskKind.Run
        ? outcome.Result is { StopReason: not (StopReason.Interrupted or StopReason.Crashed) }
        : outcome.Bounds is { Content: { } content } && double.IsFinite(outcome.Bounds.Seconds)
            && (task.Kind == TaskKind.Split || content.Length == (task.RowTo - task.RowFrom) * 4 * sizeof(double));

    private void Accept(CheckedOutcome arrived, TaskRow task, WorkerInfo worker)
    {
        if (task.Kind == TaskKind.Run)
            AddResult(arrived, worker);
        else
            _bounds.Add(task, arrived.Outcome.Bounds!);
        _done.Add(task.Id);
        task.State = TaskState.Done;
        logger.TaskDone(task.Kind, task.Id, task.SweepId, worker.Id);
    }

    private async Task StrikeAsync(CheckedOutcome arrived, TaskRow task, WorkerInfo worker, string error)
    {
        Strikes++;
        error = Storable(error);
        logger.AttemptFailed(task.Strikes + 1, task.Id, task.SweepId, worker.Id, error);
        if (task.Strikes + 1 < TaskTransitions.MaxStrikes)
        {
            await tx.StrikeAsync(task.Id, error);
            task.State = TaskState.Queued;
            return;
        }
        await tx.FailAsync(tx.Tasks([task.Id]), error);
        task.State = TaskState.Failed;
        if (task.Kind != TaskKind.Run)
            await tx.FailAsync(tx.WaitingFor([task.BoundSetId!.Value], TaskKind.Run), $"The row bounds that it needs could not be computed. {error}");
        else if (arrived.Outcome.Result is { StopReason: StopReason.Crashed })
            AddResult(arrived, worker);
    }

    private void AddResult(CheckedOutcome arrived, WorkerInfo worker)
    {
        var (id, result) = (arrived.Outcome.Task.Id, arrived.Outcome.Result!);
        _results.Add(new ResultRow
        {
            RunId = id,
            Status = result.Status,
            StopReason = result.StopReason,
            Algorithm = result.Algorithm,
            Objective = result.Objective,
            Bound = result.Bound,
            RootBound = result.RootBound,
            Gap = result.Gap,
            Seconds = result.Seconds,
            CpuSeconds = result.CpuSeconds,
            Nodes = result.Nodes,
            Iterations = result.Iterations,
            PeakMemoryBytes = result.PeakMemoryBytes,
            Verified = arrived.Solution is null ? null : true,
            Version = worker.Version,
            Worker = worker.Id,
            CpuModel = worker.CpuModel,
            Note = result.Note is { } note ? Storable(note) : null,
            Solution = arrived.Solution,
            Permutation = arrived.Permutation,
        });
        _traces.AddRange(result.Trace.Select((point, step) =>
            new TraceRow { RunId = id, Step = step + 1, Seconds = point.Seconds, Iteration = point.Iteration, Objective = point.Objective, Bound = point.Bound }));
    }

    /// <summary>A dying process can print anything, and PostgreSQL takes no NUL in a text.</summary>
    private static string Storable(string text) => string.Concat(text.EnumerateRunes().Take(4000).Where(rune => rune.Value != 0));
}
