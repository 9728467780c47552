namespace Quadrille.Storage.Progress;

/// <summary>A row of the view <c>progress</c>, without its solution.</summary>
internal sealed record RunStanding(
    string Sweep, long RunId, string Instance, string Method, string State, double? Objective, double? Bound, double? Gap, double Seconds, long Nodes,
    long? OpenSubtrees, double? ShareDone, double? LeastSecondsLeft, double? MostSecondsLeft, DateTime? UpdatedAt)
{
    /// <summary>The runs that have reported, of one sweep or of all.</summary>
    public static IQueryable<RunStanding> Of(QuadrilleContext db, string? sweep) => db.Database
        .SqlQuery<RunStanding>($"""
            SELECT sweep, run_id, instance, method, state, objective, bound, gap, seconds, nodes,
                   open_subtrees, share_done, least_seconds_left, most_seconds_left, updated_at
            FROM progress WHERE updated_at IS NOT NULL
            """)
        .Where(run => sweep == null || run.Sweep == sweep);
}
