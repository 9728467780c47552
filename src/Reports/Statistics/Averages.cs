namespace Quadrille.Reports.Statistics;

internal static class Averages
{
    /// <summary>exp(mean ln(t + s)) - s, which gives neither the quickest nor the slowest runs too much weight. Null for no values.</summary>
    public static double? ShiftedGeometricMean(IEnumerable<double> values, double shift)
    {
        var (sum, count, least, most) = (0.0, 0, double.MaxValue, double.MinValue);
        foreach (var value in values)
            (sum, count, least, most) = (sum + Math.Log(value + shift), count + 1, Math.Min(least, value), Math.Max(most, value));
        // Clamping keeps equal times exactly equal, so that two time-outs are a tie.
        return count == 0 ? null : Math.Clamp(Math.Exp(sum / count) - shift, least, most);
    }
}
