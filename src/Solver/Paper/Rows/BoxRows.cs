namespace Quadrille.Solver.Paper.Rows;

/// <summary>Over the unit cube, a row's extremes are the sums of its positive and of its negative entries.</summary>
internal sealed class BoxRows(SplitMatrix matrix) : RowSolver
{
    public override RowBound Solve(int i, TimeSpan? time) => Bound(matrix.Row(i));

    public static RowBound Bound(MatrixRow row)
    {
        var (most, least) = Range(row.Values);
        return new RowBound(most, most, least, least);
    }

    public static (double Most, double Least) Range(ReadOnlySpan<double> values)
    {
        var (most, least) = (0.0, 0.0);
        foreach (var value in values)
            (most, least) = (most + Math.Max(value, 0), least + Math.Min(value, 0));
        return (most, least);
    }
}
