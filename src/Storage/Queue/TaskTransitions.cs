using Microsoft.EntityFrameworkCore.Query;

namespace Quadrille.Storage.Queue;

/// <summary>
/// Every change of a task's state. Each is a conditional update of the tasks that are in a state it may start from.
/// <code>
/// waiting --bounds done--> queued --lease--> running --result--> done
///    |                       ^                  |
///    |                       +--hand back, lapse, strike 1 and 2
///    +--bounds failed--> failed &lt;--strike 3----+
/// waiting, queued, running --cancel--> cancelled        failed, cancelled --retry--> waiting or queued
///                                                       done --retry of chosen runs--> waiting or queued
/// </code>
/// A run that hands its search over stays running, under no worker and with no end to its lease, while its slices come and go.
/// It is queued again when the last of them is done.
/// </summary>
internal static class TaskTransitions
{
    public const int MaxStrikes = 3;

    /// <summary>Stands in the place of the worker of a run that is spread.</summary>
    public const string SpreadWorker = "(spread)";

    private static readonly DateTime Never = new(9000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static IQueryable<TaskRow> Tasks(this Transaction tx, long[] ids) => tx.Db.Tasks.Where(task => ids.Contains(task.Id));

    public static IQueryable<TaskRow> Unfinished(this IQueryable<TaskRow> tasks) =>
        tasks.Where(task => task.State == TaskState.Waiting || task.State == TaskState.Queued || task.State == TaskState.Running);

    public static IQueryable<TaskRow> Running(this IQueryable<TaskRow> tasks) => tasks.Where(task => task.State == TaskState.Running);

    public static IQueryable<TaskRow> Queued(this IQueryable<TaskRow> tasks) => tasks.Where(task => task.State == TaskState.Queued);

    public static IQueryable<TaskRow> Spread(this IQueryable<TaskRow> tasks) => tasks.Running().Where(task => task.WorkerId == SpreadWorker);

    /// <summary>Takes a queued or running run from its worker, for its slices to carry it on. Nothing more counts from its leases.</summary>
    public static Task SpreadAsync(this Transaction tx, long id) => tx.Tasks([id]).Active().ExecuteUpdateAsync(set => set
        .SetProperty(task => task.State, TaskState.Running)
        .SetProperty(task => task.VoidThrough, task => task.Lease)
        .SetProperty(task => task.Lapsed, false)
        .SetProperty(task => task.WorkerId, SpreadWorker)
        .SetProperty(task => task.LeaseUntil, Never));

    public static Task LeaseAsync(this Transaction tx, long[] ids, string worker, long request, DateTime until) =>
        tx.Tasks(ids).Active().ExecuteUpdateAsync(set => set
            .SetProperty(task => task.State, TaskState.Running)
            .SetProperty(task => task.Lease, task => task.Lease + 1)
            .SetProperty(task => task.Attempts, task => task.Attempts + 1)
            .SetProperty(task => task.Lapsed, false)
            .SetProperty(task => task.WorkerId, worker)
            .SetProperty(task => task.Request, request)
            .SetProperty(task => task.LeaseUntil, until));

    /// <summary>Extends leases. One that lapsed is taken up again, if its task has not gone to another worker meanwhile.</summary>
    public static Task RenewAsync(this Transaction tx, long[] ids, DateTime until) =>
        tx.Tasks(ids).Active().ExecuteUpdateAsync(set => set.SetProperty(task => task.State, TaskState.Running).SetProperty(task => task.LeaseUntil, until));

    public static Task<int> HandBackAsync(this Transaction tx, IQueryable<TaskRow> tasks) =>
        tx.RequeueAsync(tasks, set => set.SetProperty(task => task.Lapsed, false).SetProperty(task => task.Attempts, task => task.Attempts - 1));

    /// <summary>Queues tasks whose worker has gone silent. It may yet take them up again, or deliver.</summary>
    public static Task<int> LapseAsync(this Transaction tx, IQueryable<TaskRow> tasks) => tx.RequeueAsync(tasks, set => set.SetProperty(task => task.Lapsed, true));

    /// <summary>Queues a task whose attempt gave nothing to record, through no fault of the task.</summary>
    public static Task<int> RepeatAsync(this Transaction tx, long id) => tx.RequeueAsync(tx.Tasks([id]), set => set.SetProperty(task => task.Lapsed, false));

    /// <summary>Queues a task again after a failed attempt that was not its last.</summary>
    public static Task<int> StrikeAsync(this Transaction tx, long id, string error) => tx.RequeueAsync(tx.Tasks([id]), set => set
        .SetProperty(task => task.Lapsed, false)
        .SetProperty(task => task.Strikes, task => task.Strikes + 1)
        .SetProperty(task => task.Error, error));

    /// <summary>Queues the runs whose bounds are now complete, or the ranges whose split is now chosen.</summary>
    public static async Task ReleaseAsync(this Transaction tx, long[] boundSets, TaskKind kind)
    {
        await tx.WaitingFor(boundSets, kind).ExecuteUpdateAsync(set => set.SetProperty(task => task.State, TaskState.Queued));
        tx.Meta.QueueRevision++;
    }

    public static IQueryable<TaskRow> WaitingFor(this Transaction tx, long[] boundSets, TaskKind kind) =>
        tx.Db.Tasks.Where(task => boundSets.Contains(task.BoundSetId!.Value) && task.Kind == kind && task.State == TaskState.Waiting);

    /// <summary>The results of these tasks must be stored first, so that their time is counted.</summary>
    public static Task CompleteAsync(this Transaction tx, long[] ids) => tx.FinishAsync(tx.Tasks(ids).Active(), TaskState.Done, null);

    public static Task FailAsync(this Transaction tx, IQueryable<TaskRow> tasks, string error) => tx.FinishAsync(tasks.Unfinished(), TaskState.Failed, error);

    public static Task<int> CancelAsync(this Transaction tx, IQueryable<TaskRow> tasks)
    {
        tx.Meta.WithdrawalRevision++;
        return tx.FinishAsync(tasks.Unfinished(), TaskState.Cancelled, null);
    }

    /// <summary>Gives failed and cancelled tasks a new start, under the given sweep.</summary>
    public static Task<int> RetryAsync(this Transaction tx, IQueryable<TaskRow> tasks, long sweepId) =>
        tx.RestartAsync(tasks.Where(task => task.State == TaskState.Failed || task.State == TaskState.Cancelled), sweepId);

    /// <summary>Has runs that are done start from nothing. Their results and checkpoints are deleted.</summary>
    public static async Task<int> RedoAsync(this Transaction tx, IQueryable<TaskRow> tasks, long sweepId)
    {
        var done = tasks.Where(task => task.State == TaskState.Done);
        await tx.Db.Progress.Where(row => done.Any(task => task.Id == row.RunId)).ExecuteDeleteAsync();
        return await tx.RestartAsync(done, sweepId);
    }

    private static async Task<int> RestartAsync(this Transaction tx, IQueryable<TaskRow> tasks, long sweepId)
    {
        await tx.CountAsync(tasks, TaskState.Queued);
        await tx.Db.Results.Where(result => tasks.Any(task => task.Id == result.RunId)).ExecuteDeleteAsync();
        tx.Meta.QueueRevision++;
        return await tasks.ExecuteUpdateAsync(set => set
            .SetProperty(task => task.State, task => tx.Db.BoundSets.Any(bounds => bounds.Id == task.BoundSetId && bounds.Hash == null
                && (task.Kind == TaskKind.Run || (task.Kind == TaskKind.Bounds && bounds.Split == Split.Optimized && bounds.SplitHash == null))) ? TaskState.Waiting : TaskState.Queued)
            .SetProperty(task => task.SweepId, sweepId)
            .SetProperty(task => task.VoidThrough, task => task.Lease)
            .SetProperty(task => task.Lapsed, false)
            .SetProperty(task => task.Strikes, 0)
            .SetProperty(task => task.Error, (string?)null)
            .SetProperty(task => task.FinishedAt, (DateTime?)null));
    }

    /// <summary>
    /// Queued or running. It is worded by what it excludes, so that a planner does not answer
    /// a look-up by id from the index of all queued tasks.
    /// </summary>
    private static IQueryable<TaskRow> Active(this IQueryable<TaskRow> tasks) =>
        tasks.Where(task => task.FinishedAt == null && task.State != TaskState.Waiting);

    private static async Task<int> RequeueAsync(this Transaction tx, IQueryable<TaskRow> tasks, Action<UpdateSettersBuilder<TaskRow>> more)
    {
        var count = await tasks.Running().ExecuteUpdateAsync(set =>
            more(set.SetProperty(task => task.State, TaskState.Queued).SetProperty(task => task.LeaseUntil, (DateTime?)null)));
        tx.Meta.QueueRevision += Math.Sign(count);
        return count;
    }

    private static async Task<int> FinishAsync(this Transaction tx, IQueryable<TaskRow> tasks, TaskState state, string? error)
    {
        await tx.CountAsync(tasks, state);
        return await tasks.ExecuteUpdateAsync(set => set
            .SetProperty(task => task.State, state)
            .SetProperty(task => task.LeaseUntil, (DateTime?)null)
            .SetProperty(task => task.Error, error)
            .SetProperty(task => task.FinishedAt, tx.Now));
    }

    /// <summary>Moves the tasks, in the counts of every sweep that links to them, from their present state to the next.</summary>
    private static async Task CountAsync(this Transaction tx, IQueryable<TaskRow> tasks, TaskState next)
    {
        var groups = await (
            from task in tasks
            join link in tx.Db.SweepRuns on task.Id equals link.RunId
            join result in tx.Db.Results on task.Id equals result.RunId into results
            from result in results.DefaultIfEmpty()
            group result by new { link.SweepId, task.State } into moved
            select new { moved.Key.SweepId, moved.Key.State, Count = moved.LongCount(), Seconds = moved.Sum(result => result.Seconds) }).ToListAsync();
        foreach (var moved in groups)
        {
            int Sign(TaskState state) => (next == state ? 1 : 0) - (moved.State == state ? 1 : 0);
            long Change(TaskState state) => moved.Count * Sign(state);
            var seconds = moved.Seconds * Sign(TaskState.Done);
            await tx.AddToCountsAsync(moved.SweepId, 0, Change(TaskState.Done), Change(TaskState.Failed), Change(TaskState.Cancelled), seconds);
        }
    }

    public static Task AddToCountsAsync(this Transaction tx, long sweepId, long runs, long done, long failed, long cancelled, double seconds) =>
        tx.Db.Sweeps.Where(sweep => sweep.Id == sweepId).ExecuteUpdateAsync(set => set
            .SetProperty(sweep => sweep.Runs, sweep => sweep.Runs + runs)
            .SetProperty(sweep => sweep.Done, sweep => sweep.Done + done)
            .SetProperty(sweep => sweep.Failed, sweep => sweep.Failed + failed)
            .SetProperty(sweep => sweep.Cancelled, sweep => sweep.Cancelled + cancelled)
            .SetProperty(sweep => sweep.Seconds, sweep => sweep.Seconds + seconds)
            .SetProperty(sweep => sweep.UpdatedAt, tx.Now));
}
