namespace Quadrille.Storage.Queue;

/// <summary>Makes the unfinished bounds tasks follow the runs that wait for them: in priority, in place, and in being wanted at all.</summary>
internal static class BoundsAlignment
{
    public static IQueryable<TaskRow> OfBounds(this IQueryable<TaskRow> tasks) =>
        tasks.Where(task => task.Kind == TaskKind.Bounds || task.Kind == TaskKind.Split);

    public static async Task AlignBoundsAsync(this Transaction tx)
    {
        var waiting = await (
            from task in tx.Db.Tasks
            where task.State == TaskState.Waiting && task.Kind == TaskKind.Run
            join sweep in tx.Db.Sweeps on task.SweepId equals sweep.Id
            select new { task.BoundSetId, task.SweepId, sweep.Priority, IsLeftover = task.Position >= Positions.Leftovers })
            .Distinct().ToListAsync();
        var owners = waiting.GroupBy(run => run.BoundSetId!.Value).ToDictionary(
            set => set.Key,
            set => set.OrderBy(run => (run.Priority, !run.IsLeftover, run.SweepId)).Select(run => new Owner(run.SweepId, run.IsLeftover)).Last());
        var ranges = await tx.Db.Tasks.OfBounds().Where(task => task.State != TaskState.Done)
            .Select(task => new { task.Id, task.BoundSetId }).ToListAsync();

        foreach (var group in ranges.GroupBy(range => owners.GetValueOrDefault(range.BoundSetId!.Value), range => range.Id))
        {
            foreach (var ids in group.Chunk(SweepControl.IdsPerStatement))
                await FollowAsync(tx, tx.Tasks(ids), group.Key);
        }
    }

    private static async Task FollowAsync(Transaction tx, IQueryable<TaskRow> tasks, Owner? owner)
    {
        if (owner is not (var sweepId, var isLeftover))
        {
            await tx.CancelAsync(tasks);
            return;
        }
        await tx.RetryAsync(tasks, sweepId);
        await tasks.Where(task => task.SweepId != sweepId).ExecuteUpdateAsync(set => set.SetProperty(task => task.SweepId, sweepId));
        await (isLeftover ? tasks.PutLastAsync() : tasks.PutBackAsync());
    }

    private sealed record Owner(long SweepId, bool IsLeftover);
}
