namespace Quadrille.Problems;

/// <summary>
/// How near to 0 a value must be to count as 0. Multiples of a rounded number, such as a square root, cancel only to within their
/// rounding, and no relative tolerance closes there. The measure is the finest detail of the coefficients, never their size.
/// </summary>
internal static class Resolution
{
    /// <summary>Of the least difference between coefficients, this share counts as nothing.</summary>
    private const double ZeroShare = 1e-9;

    /// <summary>Decimals with up to this many places are taken to be meant as they are, and so cancel exactly.</summary>
    private const int MeantPlaces = 6;

    /// <summary>Two numbers that differ by less than this share are one number, rounded in two ways.</summary>
    private const double SameNumber = 1e-15;

    public static double ZeroTolerance(Problem problem)
    {
        var (first, second) = problem.Qap is { } qap ? (qap.A, qap.B) : (problem.Linear, problem.Pairs.Values);
        if (Decimals.Places(first) <= MeantPlaces && Decimals.Places(second) <= MeantPlaces)
            return 0;
        return ZeroShare * (problem.Qap is null
            ? LeastDifference([.. first, .. second])
            : LeastDifference([.. first]) * LeastDifference([.. second]));
    }

    /// <summary>Beside the largest coefficient, one below this is what a cancellation left, as 0.1 + 0.2 - 0.3 leaves 6e-17.</summary>
    public static double Residue(double largest) => Math.Min(1e-13, 1e-12 * largest);

    /// <summary>Among the values' sizes and 0. The array is overwritten.</summary>
    private static double LeastDifference(double[] values)
    {
        for (var k = 0; k < values.Length; k++)
            values[k] = Math.Abs(values[k]);
        Array.Sort(values);
        var least = values[^1];
        var residue = Residue(values[^1]);
        var previous = 0.0;
        foreach (var value in values)
        {
            if (value <= residue || value - previous <= SameNumber * value)
                continue;
            least = Math.Min(least, value - previous);
            previous = value;
        }
        return least;
    }
}
