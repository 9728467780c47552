namespace Quadrille.Storage.Progress;

/// <summary>A row of the view <c>bounds_progress</c>.</summary>
internal sealed record BoundsStanding(
    string Sweep, string Instance, string Relaxation, string Split, long Variables, long RowsDone, long Running, long WaitingRuns, double? SecondsLeft)
{
    /// <summary>The incomplete sets of one sweep or of all: those under way first, and then the longest.</summary>
    public static IQueryable<BoundsStanding> Of(QuadrilleContext db, string? sweep) => db.Database
        .SqlQuery<BoundsStanding>($"""
            SELECT sweep, instance, relaxation, split, variables, rows_done, running, waiting_runs, seconds_left FROM bounds_progress
            """)
        .Where(set => sweep == null || set.Sweep == sweep)
        .OrderByDescending(set => set.Running).ThenByDescending(set => set.SecondsLeft ?? 0);
}

/// <summary>The sums over the row bounds that a sweep's runs wait for. The time left is that on one slot.</summary>
internal sealed record BoundsTotal(string Sweep, long Rows, long RowsDone, long Running, long WaitingRuns, double SecondsLeft)
{
    public static Task<Dictionary<string, BoundsTotal>> ReadAsync(QuadrilleContext db) => db.Database
        .SqlQuery<BoundsTotal>($"""
            SELECT sweep, CAST(sum(variables) AS bigint) AS "rows", CAST(sum(rows_done) AS bigint) AS rows_done,
                   CAST(sum(running) AS bigint) AS running, CAST(sum(waiting_runs) AS bigint) AS waiting_runs,
                   COALESCE(sum(seconds_left), 0) AS seconds_left
            FROM bounds_progress GROUP BY sweep
            """)
        .ToDictionaryAsync(total => total.Sweep);
}
