namespace Quadrille.Solver.Presolve;

/// <summary>A surrogate whose values are the original's less a constant, up to a known error.</summary>
internal abstract class Restatement(MinForm original) : Surrogate(original)
{
    protected double Constant { get; init; }

    /// <summary>The most by which a value plus the constant may differ from the original's, and the two optima too.</summary>
    protected double Error { get; init; }

    public override double OriginalBound(double bound) => bound + Constant - Error;

    public override double OriginalGap(int[] ones, double gap) => gap + (2 * Error);

    protected MinForm FormOf(double[] linear, SparseMatrix pairs, Constraint[] rows) =>
        new(new Problem(Sense.Min, 0, linear, pairs, rows, null), HalfTolerance);

    /// <summary>The original's pairs with other values, of which those above the diagonal that are not 0 are kept.</summary>
    protected SparseMatrix UpperPairs(double[] values)
    {
        var pairs = Original.Pairs;
        var entries = new List<Entry>();
        for (var i = 0; i < pairs.Size; i++)
        {
            for (var k = pairs.Starts[i]; k < pairs.Starts[i + 1]; k++)
            {
                if (pairs.Columns[k] > i && values[k] != 0)
                    entries.Add(new Entry(i, pairs.Columns[k], values[k]));
            }
        }
        return SparseMatrix.FromEntries(pairs.Size, [.. entries]);
    }

    /// <summary>The row that keeps the number of these variables at 1 between two limits.</summary>
    protected static Constraint CountRow(int[] variables, double least, double most) =>
        new("", variables, Array.ConvertAll(variables, _ => 1.0), least, most);
}
