namespace Quadrille.Problems;

/// <summary>Lower &lt;= the sum of coefficient times variable &lt;= Upper. The variables ascend, and a missing side is infinite.</summary>
internal sealed record Constraint(string Name, int[] Variables, double[] Coefficients, double Lower, double Upper)
{
    /// <summary>A constraint whose numbers are not all short decimals may be missed by this much of its largest coefficient.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>The most decimal places among its numbers, or null if one of them is no short decimal.</summary>
    public int? Places => Decimals.Places(Coefficients) is { } a && Decimals.Places([Lower, Upper]) is { } b ? Math.Max(a, b) : null;

    /// <summary>The same constraint in integers whose sums are exact in doubles, or null if there is none.</summary>
    public Constraint? ToIntegers()
    {
        if (Places is not { } places)
            return null;
        var total = 0.0;
        foreach (var coefficient in Coefficients)
            total += Math.Abs(coefficient);
        if (total * Decimals.Power(places) >= Decimals.ExactRange / 2)
            return null;
        return places == 0 ? this : this with { Coefficients = Array.ConvertAll(Coefficients, Scale), Lower = Scale(Lower), Upper = Scale(Upper) };

        double Scale(double value) => double.IsInfinity(value) ? value : (double)Decimals.Scaled(value, places);
    }
}
