using System.Globalization;
using Quadrille.Problems.Checking;

namespace Quadrille.Solver.Presolve;

/// <summary>
/// Where each coefficient is k M + r with an integer k and a small r, the objective is M K(x) + R(x). Any M that is wider than
/// the range of R orders the points alike: by K first, and then by R. So the surrogate takes an M of twice that range.
/// This holds whether the M is a penalty or a reward, and whether or not it can be avoided.
/// </summary>
internal sealed class SmallerM : Surrogate
{
    /// <summary>M must be at least this many times the range of R for the change to be worth making.</summary>
    private const double LeastRatio = 32;

    /// <summary>The least large coefficient is tried as M, and as up to this many times M.</summary>
    private const int MostParts = 6;

    private readonly Problem _problem;
    private readonly double _m;
    private readonly double _smallM;
    private readonly double _range;
    private readonly double _mostRest;
    private readonly double _error;

    private SmallerM(CostTable table, double m, double[] rests, double leastRest, double mostRest) : base(table.Form)
    {
        _m = m;
        _range = mostRest - leastRest;
        _mostRest = mostRest;
        // A multiple of the least r keeps whatever step the r have.
        var unit = CostTable.SmallestOf(rests);
        _smallM = Decimals.Multiply(unit, Math.Ceiling(2 * _range / unit));
        double[] values = [.. table.Values.Zip(rests, (value, rest) => Decimals.Add(Decimals.Multiply(Math.Round(value / m), _smallM), rest))];
        _problem = table.With(values);
        _error = Rounding((Original.Magnitude * _smallM / m) + _range + Math.Abs(mostRest));
    }

    public override string Finding => "a big M made smaller";

    public static SmallerM? Find(CostTable table)
    {
        if (!table.KeepsIntegers)
            return null;
        var candidates =
            from large in table.Jumps().Select(jump => jump.Above).Prepend(table.Smallest).Reverse()
            from parts in Enumerable.Range(1, MostParts)
            from m in new[] { ToThreeDigits(large / parts), large / parts }
            select table.Form.IsExact || table.Form.HasIntegerData ? Math.Round(m) : m;
        return candidates.Where(m => MayFit(table, m)).Select(m => Try(table, m)).FirstOrDefault(found => found is not null);
    }

    public override double OriginalBound(double bound)
    {
        var quotient = (bound - _error - _mostRest) / _smallM;
        var leastK = Math.Ceiling(quotient - (1e-9 * (1 + Math.Abs(quotient))));
        var added = (_m - _smallM) * leastK;
        return bound - _error + added - Rounding(Math.Abs(added));
    }

    /// <summary>A point with a lower K would be better in the surrogate too, by more than the small M less the range.</summary>
    public override double OriginalGap(int[] ones, double gap) =>
        gap + (2 * _error) < _smallM - _range ? gap + (2 * _error) : double.PositiveInfinity;

    protected override MinForm BuildForm() => new(_problem, value => Math.Min(HalfTolerance(value), _range / 4));

    /// <summary>A quick test, which the first few values of most problems fail.</summary>
    private static bool MayFit(CostTable table, double m)
    {
        var total = 0.0;
        for (var k = 0; k < table.Values.Length && total <= m; k++)
            total += LeastRatio * Math.Abs(table.Values[k] - (Math.Round(table.Values[k] / m) * m));
        return total > 0 && total <= m;
    }

    private static SmallerM? Try(CostTable table, double m)
    {
        var rests = Array.ConvertAll(table.Values, value => Rest(value, m));
        var (least, most) = table.Range(rests);
        return most > least && LeastRatio * (most - least) <= m ? new SmallerM(table, m, rests, least, most) : null;
    }

    /// <summary>In decimals, because a double that holds M + r has lost the last digits of r.</summary>
    private static double Rest(double value, double m) => Math.Round(value / m) is not 0 and var k
        ? (ExactNumber.From(value) - (ExactNumber.From(k) * ExactNumber.From(m))).ToDouble()
        : value;

    private static double ToThreeDigits(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
