namespace Quadrille.Problems;

/// <summary>
/// Coefficients are held as doubles, and a double that is nearest to a short decimal stands for that decimal:
/// 0.1 means one tenth. A short decimal is an integer, or has at most 12 places and 15 digits.
/// </summary>
internal static class Decimals
{
    public const int MaxPlaces = 12;

    /// <summary>Sums of integers are exact in doubles up to this size.</summary>
    public const double ExactRange = 1L << 53;

    private static readonly double[] Powers = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

    public static double Power(int places) => Powers[places];

    /// <summary>The places after the point, or null for a number that is no short decimal.</summary>
    public static int? Places(double value)
    {
        if (double.IsInteger(value))
            return 0;
        for (var places = 1; places <= MaxPlaces && Math.Abs(value) * Powers[places] < 1e15; places++)
        {
            if (Math.Round(value * Powers[places]) / Powers[places] == value)
                return places;
        }
        return null;
    }

    /// <summary>The most places among the finite values, or null if one of them is no short decimal.</summary>
    public static int? Places(ReadOnlySpan<double> values)
    {
        var most = 0;
        foreach (var value in values)
        {
            if (double.IsInteger(value) || double.IsInfinity(value))
                continue;
            if (Places(value) is not { } places)
                return null;
            most = Math.Max(most, places);
        }
        return most;
    }

    /// <summary>The decimal times ten to the power of <paramref name="places"/>, which must be at least its own places.</summary>
    public static Int128 Scaled(double value, int places)
    {
        var own = Places(value)!.Value;
        return (Int128)Math.Round(value * Powers[own]) * (long)Powers[places - own];
    }

    /// <summary>The sum as decimals, so that 0.1 + 0.2 is 0.3.</summary>
    public static double Add(double a, double b)
    {
        if (a == 0 || (double.IsInteger(a) && double.IsInteger(b)) || Places([a, b]) is not { } places || double.IsInfinity(a + b))
            return a + b;
        return (double)(Scaled(a, places) + Scaled(b, places)) / Powers[places];
    }

    /// <summary>The quotient as decimals where there is one, so that 0.3 over 0.1 is 3.</summary>
    public static double Divide(double a, double b) => Math.Round(a / b, MaxPlaces) is var tidy && Multiply(tidy, b) == a ? tidy : a / b;

    /// <summary>The product as decimals, so that 0.1 times 3 is 0.3.</summary>
    public static double Multiply(double a, double b)
    {
        var product = a * b;
        return Places(a) + Places(b) is > 0 and <= MaxPlaces and var places && Math.Abs(product) * Powers[places] < 1e15
            ? Math.Round(product * Powers[places]) / Powers[places]
            : product;
    }
}
