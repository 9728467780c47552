namespace Quadrille.Solver.Form;

/// <summary>The greatest decimal that divides a set of coefficients: Divisor over ten to the power of Places.</summary>
internal sealed record Unit(double Divisor, int Places)
{
    public static Unit One { get; } = new(1, 0);

    /// <summary>The unit of the values, or null if they are not all short decimals.</summary>
    public static Unit? Of(params ReadOnlySpan<double[]> arrays)
    {
        var places = 0;
        foreach (var values in arrays)
        {
            if (Decimals.Places(values) is not { } own)
                return null;
            places = Math.Max(places, own);
        }
        var divisor = Int128.Zero;
        foreach (var values in arrays)
        {
            for (var k = 0; k < values.Length && divisor != 1; k++)
            {
                for (var other = Int128.Abs(Decimals.Scaled(values[k], places)); other != 0;)
                    (divisor, other) = (other, divisor % other);
            }
        }
        return new Unit(Math.Max(1, (double)divisor), places);
    }

    public Unit? Times(Unit? other) =>
        other is not null && Places + other.Places <= Decimals.MaxPlaces ? new Unit(Divisor * other.Divisor, Places + other.Places) : null;

    /// <summary>Whether sums up to this size, their halves and their doubles are exact, counted in the last decimal place.</summary>
    public bool Holds(double size) => size * Decimals.Power(Places) < Decimals.ExactRange / 4;

    public double[] Divide(double[] values, int sign) =>
        this == One && sign == 1 ? values : Array.ConvertAll(values, value => (sign * (Places == 0 ? value : (double)Decimals.Scaled(value, Places)) / Divisor) + 0.0);
}
