namespace Quadrille.Solver.Paper.Rows;

/// <summary>
/// Row bounds under any constraints, from up to four optimisations. v = u when u's optimum has x_i = 0,
/// and l is the row's minimum when that has x_i = 1.
/// </summary>
internal abstract class GeneralRows(MinForm form, SplitMatrix matrix) : RowSolver
{
    protected MinForm Form { get; } = form;

    protected SplitMatrix Matrix { get; } = matrix;

    public override RowBound Solve(int i, TimeSpan? time)
    {
        var row = Matrix.Row(i);
        var (most, least) = BoxRows.Range(row.Values);
        // Solvers' tolerances are absolute, so the costs are brought to a common size by a power of two.
        var scale = Backends.LinearModel.ScaleFor(Math.Max(most, -least), Form.IsExact);
        var (negatedU, negatedV) = Extremes(row, -scale, -most, i, 0, time / 4);
        var (minimum, l) = Extremes(row, scale, least, i, 1, time / 4);
        return new RowBound(-negatedU, -negatedV, l, minimum is { } m ? Math.Min(0, m) : null);
    }

    /// <summary>Sets the objective to the row times the factor.</summary>
    protected abstract void SetObjective(MatrixRow row, double factor);

    /// <summary>A lower bound on the objective, infinite if there is no point, and x_i at the optimum if that was found.</summary>
    protected abstract (double Bound, double? Xi) Minimise(int i, int? fixedTo, TimeSpan? time);

    /// <summary>The bound made as strong and as safe as the kind of solver allows. <paramref name="size"/> is the row's range over the box.</summary>
    protected abstract double Settle(double bound, double size);

    private (double? Free, double? Fixed) Extremes(MatrixRow row, double factor, double boxBound, int i, int fixedTo, TimeSpan? time)
    {
        SetObjective(row, factor);
        var (most, least) = BoxRows.Range(row.Values);
        var (free, xi) = Minimise(i, null, time);
        var withFixed = xi == fixedTo || double.IsPositiveInfinity(free) ? free : Math.Max(free, Minimise(i, fixedTo, time).Bound);
        return (Unscale(free), Unscale(withFixed));

        double? Unscale(double bound) => double.IsPositiveInfinity(bound) ? null : Math.Max(boxBound, Settle(bound / Math.Abs(factor), most - least));
    }
}
