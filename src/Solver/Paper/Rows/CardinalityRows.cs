namespace Quadrille.Solver.Paper.Rows;

/// <summary>Under a cardinality constraint, a row's extremes are selections of its largest or smallest entries.</summary>
internal sealed class CardinalityRows(SplitMatrix matrix, int n, Structure.Cardinality size) : RowSolver
{
    public override RowBound Solve(int i, TimeSpan? time)
    {
        var ascending = matrix.Row(i).Values.ToArray();
        Array.Sort(ascending);
        var negated = Array.ConvertAll(ascending, value => -value);
        Array.Reverse(negated);

        var (v, l) = (-Least(negated, xi: 0), Least(ascending, xi: 1));
        double?[] maxima = [v, -Least(negated, xi: 1)];
        double?[] minima = [0, l, Least(ascending, xi: 0)];
        return new RowBound(maxima.Max(), v, l, minima.Min());
    }

    /// <summary>The least sum of an allowed number of the n - 1 other entries, of which only the non-zero ones are listed.</summary>
    private double? Least(double[] ascending, int xi)
    {
        var (fewest, most) = (Math.Max(0, size.Min - xi), Math.Min(n - 1, size.Max - xi));
        if (fewest > most)
            return null;
        var (zeros, sum) = (n - 1 - ascending.Length, 0.0);
        for (var k = 0; k < ascending.Length && (ascending[k] < 0 ? k < most : k + zeros < fewest); k++)
            sum += ascending[k];
        return sum;
    }
}
