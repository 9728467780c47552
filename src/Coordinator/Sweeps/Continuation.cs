namespace Quadrille.Coordinator.Sweeps;

/// <summary>Lets a new run start where one that differs only in a shorter time limit has stopped.</summary>
internal static class Continuation
{
    public static Guid Lineage(string instanceId, SolveSettings settings) => SweepSubmission.Identity(instanceId, settings with { TimeLimit = null });

    /// <summary>Gives each run the furthest checkpoint that it can carry on, and returns how many got one.</summary>
    public static async Task<int> StartAsync(Transaction tx, IEnumerable<(long Id, string InstanceId, SolveSettings Settings)> added)
    {
        if (!await tx.Db.Progress.AnyAsync(row => row.Lineage != null))
            return 0;
        var runs = added.Select(run => (run.Id, run.Settings, Lineage: (Guid?)Lineage(run.InstanceId, run.Settings))).ToList();
        var lineages = runs.Select(run => run.Lineage).Distinct().ToArray();
        var stopped = (await (
            from row in tx.Db.Progress
            where lineages.Contains(row.Lineage)
            join run in tx.Db.Runs on row.RunId equals run.Id
            where run.Version == Product.Version
            select new { row.RunId, row.Lineage, run.TimeLimit }).ToListAsync()).ToLookup(row => row.Lineage);

        var count = 0;
        foreach (var (id, settings, lineage) in runs)
        {
            var shorter = stopped[lineage].Where(earlier => !(earlier.TimeLimit >= settings.TimeLimit?.TotalSeconds));
            if (shorter.MaxBy(earlier => earlier.TimeLimit)?.RunId is not { } source)
                continue;
            await tx.InsertAsync([(await tx.Db.Progress.SingleAsync(row => row.RunId == source)).CopyFor(id)]);
            count++;
        }
        return count;
    }
}
