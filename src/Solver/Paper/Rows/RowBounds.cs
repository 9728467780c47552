using System.Diagnostics;
using Quadrille.Solver.Paper.Splits;

namespace Quadrille.Solver.Paper.Rows;

/// <summary>Finds the extremes of one row of B over a set of points.</summary>
internal abstract class RowSolver : IDisposable
{
    /// <summary>The bounds of row i. A solver that needs more than <paramref name="time"/> returns weaker ones.</summary>
    public abstract RowBound Solve(int i, TimeSpan? time);

    public virtual void Dispose()
    {
    }
}

/// <summary>The paper's u (2.1), v (3.1) and l (3.2), and the m that a signed B needs, by the quickest solver for the structure.</summary>
internal static class RowBounds
{
    /// <summary>
    /// The bounds of a range of rows, in the form's unit. Rows that come after the time is up,
    /// or after a cancellation, get those of the box, which are always valid.
    /// </summary>
    public static RowBound[] Compute(MinForm form, Relaxation relaxation, SplitMatrix matrix, Range range, TimeSpan? time = null, CancellationToken token = default)
    {
        var started = Stopwatch.GetTimestamp();
        var (first, count) = range.GetOffsetAndLength(form.N);
        using var solver = Choose(form, relaxation, matrix, token);
        var rows = new RowBound[count];
        for (var k = 0; k < count; k++)
        {
            var left = time - Stopwatch.GetElapsedTime(started);
            rows[k] = token.IsCancellationRequested || left <= TimeSpan.Zero
                ? BoxRows.Bound(matrix.Row(first + k))
                : solver.Solve(first + k, left / Math.Max(1, (count - k) / 4.0));
        }
        return rows;
    }

    /// <summary>The split that the settings ask for, and the bounds of all its rows. An optimized split gets half of the time.</summary>
    public static (SplitMatrix Matrix, Tilts Tilts, RowBound[] Rows) ComputeAll(MinForm form, SolveSettings settings, TimeSpan? time = null, CancellationToken token = default)
    {
        var isOptimized = settings.Split == Split.Optimized;
        var tilts = isOptimized ? SplitOptimizer.Optimize(form, settings.Relaxation, time / 2, token) : Tilts.None;
        var matrix = SplitMatrix.Of(form, settings.Split, tilts);
        return (matrix, tilts, Compute(form, settings.Relaxation, matrix, .., isOptimized ? time / 2 : time, token));
    }

    /// <summary>The bounds as they are shown and stored: in the file's units.</summary>
    public static RowBound[] ToUnits(MinForm form, RowBound[] rows) => Array.ConvertAll(rows, row => row.Map(form.ToUnits, form.ToUnits));

    public static RowBound[] FromUnits(MinForm form, RowBound[] rows) =>
        Array.ConvertAll(rows, row => row.Map(value => form.Tidy(form.FromUnits(value)), value => form.Tidy(form.FromUnits(value))));

    private static RowSolver Choose(MinForm form, Relaxation relaxation, SplitMatrix matrix, CancellationToken token) => form.Structure switch
    {
        _ when relaxation == Relaxation.Box => new BoxRows(matrix),
        Structure.None => new BoxRows(matrix),
        // The vertices of these two polytopes are 0-1 points, so `lp` and `integer` agree.
        Structure.Cardinality cardinality => new CardinalityRows(matrix, form.N, cardinality),
        Structure.Assignment assignment => (RowSolver?)ProductRows.For(form, matrix.Split) ?? new AssignmentRows(matrix, assignment),
        Structure.Knapsack knapsack when relaxation == Relaxation.Lp || KnapsackRows.FitsTable(knapsack) => new KnapsackRows(matrix, knapsack, relaxation),
        _ when relaxation == Relaxation.Lp => new LpRows(form, matrix, token),
        _ => new MipRows(form, matrix, token),
    };
}
