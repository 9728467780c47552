namespace Quadrille.Solver.Presolve.Squares;

/// <summary>
/// A penalty Weight / 2 (s - Lower) (s - Upper) on the sum s of a row with integer coefficients. Upper is Lower or one more, so it is 0
/// where the row is met and positive elsewhere.
/// </summary>
internal sealed record Square(Constraint Row, double Weight)
{
    /// <summary>Whether its row allows at most one 1 among its variables.</summary>
    public bool IsGroup => OneHotGroups.AllowsOne(Row);

    /// <summary>The square whose linear terms are those of sides that add up to <paramref name="sumOfSides"/>.</summary>
    public static Square Of(int[] variables, double[] coefficients, double weight, double sumOfSides) =>
        new(new Constraint("", variables, coefficients, Math.Floor(sumOfSides / 2), Math.Ceiling(sumOfSides / 2)), weight);

    /// <summary>What a point pays that misses the row by this much.</summary>
    public double Cost(double miss) => Weight / 2 * miss * (miss + Row.Upper - Row.Lower);
}
