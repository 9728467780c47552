namespace Quadrille.Solver.Form;

/// <summary>The constraints, scaled to integers where that is exact, and the solvers' own test of a 0-1 point.</summary>
internal sealed class ConstraintSet
{
    public ConstraintSet(Constraint[] given)
    {
        var scaled = Array.ConvertAll(given, row => row.ToIntegers());
        Rows = [.. scaled.Zip(given, (integers, row) => integers ?? row)];
        IsInteger = Array.ConvertAll(scaled, row => row is not null);
    }

    public Constraint[] Rows { get; }

    /// <summary>For each row, whether its sums are exact integers.</summary>
    public bool[] IsInteger { get; }

    /// <summary>By how much a row that is no short decimal may be missed.</summary>
    public double Slack(int r) => IsInteger[r] || Rows[r].Places is not null ? 0 : 0.99 * Constraint.Tolerance * Rows[r].Coefficients.Select(Math.Abs).DefaultIfEmpty().Max();

    public bool AreMet(bool[] x)
    {
        for (var r = 0; r < Rows.Length; r++)
        {
            if (!(!IsInteger[r] && Rows[r].Places is { } places ? IsMetInWideIntegers(Rows[r], places, x) : IsMet(Rows[r], Slack(r), x)))
                return false;
        }
        return true;
    }

    private static bool IsMet(Constraint row, double slack, bool[] x)
    {
        var sum = default(CompensatedSum);
        for (var k = 0; k < row.Variables.Length; k++)
            sum.Add(x[row.Variables[k]] ? row.Coefficients[k] : 0);
        return sum.Value >= row.Lower - slack && sum.Value <= row.Upper + slack;
    }

    private static bool IsMetInWideIntegers(Constraint row, int places, bool[] x)
    {
        var sum = Int128.Zero;
        for (var k = 0; k < row.Variables.Length; k++)
            sum += x[row.Variables[k]] ? Decimals.Scaled(row.Coefficients[k], places) : 0;
        return (double.IsInfinity(row.Lower) || sum >= Decimals.Scaled(row.Lower, places))
            && (double.IsInfinity(row.Upper) || sum <= Decimals.Scaled(row.Upper, places));
    }
}
