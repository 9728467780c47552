using System.Linq.Expressions;

namespace Quadrille.Storage.Queue;

/// <summary>Cancel, retry and delete. Sweeps only link to runs, so a run that another sweep still wants is left alone.</summary>
internal static class SweepControl
{
    public static async Task<SweepRow> FindSweepAsync(this QuadrilleContext db, string name)
    {
        if (await db.Sweeps.SingleOrDefaultAsync(sweep => sweep.Name == name) is { } found)
            return found;
        var names = await db.Sweeps.Select(sweep => sweep.Name).ToListAsync();
        throw new NotFoundException($"There is no sweep named '{name}'. " + (names.Count == 0 ? "The database holds none." : $"Did you mean '{Words.Nearest(name, names)}'?"));
    }

    /// <summary>Returns the number of runs that were cancelled.</summary>
    public static Task<int> CancelSweepAsync(this Database database, string name) => database.WriteAsync(async tx =>
    {
        var sweep = await tx.Db.FindSweepAsync(name);
        if (sweep.Runs == sweep.Done + sweep.Failed + sweep.Cancelled)
            return 0;
        await tx.Db.Sweeps.Where(row => row.Id == sweep.Id).ExecuteUpdateAsync(set => set.SetProperty(row => row.IsCancelled, true));
        return await tx.WithdrawAsync(sweep.Id);
    });

    /// <summary>Returns the number of runs that were queued again.</summary>
    public static Task<int> RetrySweepAsync(this Database database, string name) => database.WriteAsync(async tx =>
    {
        var sweep = await tx.Db.FindSweepAsync(name);
        await tx.Db.Sweeps.Where(row => row.Id == sweep.Id).ExecuteUpdateAsync(set => set.SetProperty(row => row.IsCancelled, false));
        var count = await tx.RetryAsync(tx.Db.RunsOf(sweep.Id), sweep.Id);
        await tx.AdoptAsync(sweep);
        return count;
    });

    public static Task DeleteSweepAsync(this Database database, string name) => database.WriteAsync(async tx =>
    {
        var sweep = await tx.Db.FindSweepAsync(name);
        await tx.EmptyAsync(sweep.Id);
        await tx.Db.Sweeps.Where(row => row.Id == sweep.Id).ExecuteDeleteAsync();
    });

    public static IQueryable<TaskRow> RunsOf(this QuadrilleContext db, long sweepId) =>
        db.Tasks.Where(task => db.SweepRuns.Any(link => link.SweepId == sweepId && link.RunId == task.Id));

    /// <summary>The tasks of the slices that meet a condition.</summary>
    public static IQueryable<TaskRow> SlicesWhere(this QuadrilleContext db, Expression<Func<SliceRow, bool>> condition)
    {
        var ids = db.Slices.Where(condition).Select(slice => slice.Id);
        return db.Tasks.Where(task => ids.Contains(task.Id));
    }

    /// <summary>Unlinks a sweep's runs and instances, and deletes whatever no other sweep uses.</summary>
    public static async Task EmptyAsync(this Transaction tx, long sweepId)
    {
        var db = tx.Db;
        await tx.WithdrawAsync(sweepId);
        await db.RunsOf(sweepId).Where(task => !db.SweepRuns.Any(link => link.RunId == task.Id && link.SweepId != sweepId)).ExecuteDeleteAsync();
        await db.SweepRuns.Where(link => link.SweepId == sweepId).ExecuteDeleteAsync();
        await db.SweepInstances.Where(link => link.SweepId == sweepId).ExecuteDeleteAsync();
        await db.Sweeps.Where(sweep => sweep.Id == sweepId).ExecuteUpdateAsync(set => set
            .SetProperty(sweep => sweep.Runs, 0).SetProperty(sweep => sweep.Done, 0).SetProperty(sweep => sweep.Failed, 0)
            .SetProperty(sweep => sweep.Cancelled, 0).SetProperty(sweep => sweep.Seconds, 0));

        await db.BoundSets.Where(set => !db.Tasks.Any(task => task.BoundSetId == set.Id && task.Kind == TaskKind.Run)).ExecuteDeleteAsync();
        await db.Tasks.OfBounds().Where(task => !db.BoundSets.Any(set => set.Id == task.BoundSetId)).ExecuteDeleteAsync();
        await db.SlicesWhere(slice => !db.Runs.Any(run => run.Id == slice.RunId)).ExecuteDeleteAsync();
        await db.Instances.Where(instance => !db.SweepInstances.Any(link => link.InstanceId == instance.Id)).ExecuteDeleteAsync();
        await db.Chunks.Where(chunk => !db.Instances.Any(instance => instance.Id == chunk.Hash) && !db.BoundSets.Any(set => set.Hash == chunk.Hash) && !db.BoundSets.Any(set => set.SplitHash == chunk.Hash))
            .ExecuteDeleteAsync();
    }

    /// <summary>Puts a sweep's unfinished runs under its own priority, unless a sweep of a higher one has them.</summary>
    public static async Task AdoptAsync(this Transaction tx, SweepRow sweep)
    {
        await tx.Db.RunsOf(sweep.Id).Unfinished()
            .Where(task => task.SweepId != sweep.Id && !tx.Db.Sweeps.Any(owner => owner.Id == task.SweepId && !owner.IsCancelled && owner.Priority > sweep.Priority))
            .ExecuteUpdateAsync(set => set.SetProperty(task => task.SweepId, sweep.Id));
        await tx.AlignBoundsAsync();
        tx.Meta.QueueRevision++;
    }

    /// <summary>Makes the unfinished bounds tasks follow the runs that wait for them: in priority, and in being wanted at all.</summary>
    public static async Task AlignBoundsAsync(this Transaction tx)
    {
        var waiting = await (
            from task in tx.Db.Tasks
            where task.State == TaskState.Waiting && task.Kind == TaskKind.Run
            join sweep in tx.Db.Sweeps on task.SweepId equals sweep.Id
            select new { task.BoundSetId, task.SweepId, sweep.Priority }).Distinct().ToListAsync();
        var owners = waiting.GroupBy(run => run.BoundSetId!.Value).ToDictionary(set => set.Key, set => set.MaxBy(run => (run.Priority, run.SweepId))!.SweepId);
        var ranges = await tx.Db.Tasks.OfBounds().Where(task => task.State != TaskState.Done)
            .Select(task => new { task.Id, task.BoundSetId }).ToListAsync();

        foreach (var group in ranges.GroupBy(range => owners.GetValueOrDefault(range.BoundSetId!.Value), range => range.Id))
        {
            var (owner, tasks) = (group.Key, tx.Tasks([.. group]));
            if (owner == 0)
            {
                await tx.CancelAsync(tasks);
                continue;
            }
            await tx.RetryAsync(tasks, owner);
            await tasks.Where(task => task.SweepId != owner).ExecuteUpdateAsync(set => set.SetProperty(task => task.SweepId, owner));
        }
    }

    private static IQueryable<TaskRow> OfBounds(this IQueryable<TaskRow> tasks) =>
        tasks.Where(task => task.Kind == TaskKind.Bounds || task.Kind == TaskKind.Split);

    /// <summary>Passes a sweep's unfinished runs to the other sweeps that want them, and cancels the rest.</summary>
    private static async Task<int> WithdrawAsync(this Transaction tx, long sweepId)
    {
        var db = tx.Db;
        var owned = db.RunsOf(sweepId).Unfinished().Where(task => task.SweepId == sweepId);
        var others = await db.Sweeps.Where(sweep => sweep.Id != sweepId && !sweep.IsCancelled && sweep.Done + sweep.Failed + sweep.Cancelled < sweep.Runs)
            .OrderByDescending(sweep => sweep.Priority).Select(sweep => sweep.Id).ToListAsync();
        foreach (var other in others)
            await db.RunsOf(other).Unfinished().Where(task => task.SweepId == sweepId).ExecuteUpdateAsync(set => set.SetProperty(task => task.SweepId, other));
        var count = await tx.CancelAsync(owned);
        await tx.CancelAsync(db.SlicesWhere(slice => db.Tasks.Any(run => run.Id == slice.RunId && run.State == TaskState.Cancelled)));
        await tx.AlignBoundsAsync();
        tx.Meta.QueueRevision++;
        return count;
    }
}
