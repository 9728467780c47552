namespace Quadrille.Solver.Presolve;

/// <summary>
/// Thirds, or multiples of a square root, have a step although they are no short decimals. Each coefficient is written as
/// k g + e, with an integer k and an e that is only rounding, and the surrogate has the k. Its bounds round up to integers,
/// so ties close.
/// </summary>
internal sealed class CommonStep : Surrogate
{
    /// <summary>The largest k. Beyond it a step no longer helps a bound, and any few numbers have one by chance.</summary>
    private const double MostSteps = 1e6;

    /// <summary>The largest e, as a share of its coefficient. It allows for numbers written with 12 digits.</summary>
    private const double Misfit = 2e-11;

    private readonly CostTable _table;
    private readonly double[] _multiples;
    private readonly double _step;
    private readonly double _leastError;
    private readonly double _mostError;

    private CommonStep(CostTable table, double roughStep) : base(table.Form)
    {
        _table = table;
        _multiples = Array.ConvertAll(table.Values, value => Math.Round(value / roughStep) + 0.0);
        _step = CompensatedSum.Of(table.Values.Select(Math.Abs)) / _multiples.Sum(Math.Abs);
        var (least, most) = table.Range([.. table.Values.Zip(_multiples, (value, k) => Math.FusedMultiplyAdd(-k, _step, value))]);
        var rounding = CompensatedSum.Rounding * Original.Magnitude;
        _leastError = least - rounding;
        _mostError = most + rounding;
    }

    public override string Finding => "costs that are multiples of one step";

    public static CommonStep? Find(CostTable table)
    {
        var isSmallIntegers = table.Largest <= MostSteps && Array.TrueForAll(table.Values, double.IsInteger);
        if (isSmallIntegers || table.Form.HasIntegerData)
            return null;

        var step = table.Smallest;
        var residue = Resolution.Residue(table.Largest);
        foreach (var value in table.Values.Where(value => Math.Abs(value) > residue))
        {
            var mostParts = MostSteps * step / table.Largest;
            var parts = 1;
            while (parts <= mostParts && !IsWhole(Math.Abs(value) / step * parts))
                parts++;
            if (parts > mostParts)
                return null;
            step /= parts;
        }
        return new CommonStep(table, step);
    }

    public override double OriginalBound(double bound) => (_step * bound) + _leastError;

    public override double OriginalGap(int[] ones, double gap) => (_step * gap) + _mostError - _leastError;

    protected override MinForm BuildForm() => new(_table.With(_multiples), value => HalfTolerance(value) / _step);

    private static bool IsWhole(double ratio) => Math.Abs(ratio - Math.Round(ratio)) <= Misfit * ratio;
}
