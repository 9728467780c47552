namespace Quadrille.Solver.Presolve;

/// <summary>
/// Every bound works to a precision that is relative to the largest coefficient, so one big M erases the rest. The surrogate caps
/// the large ones: a cost is lowered, and a reward is granted in advance but for the cap. That is a relaxation whatever the cap,
/// and it is exact at a point that pays no capped cost and misses no capped reward.
/// </summary>
internal sealed class CappedCosts : Surrogate
{
    /// <summary>A guess at the cap is this many times the last one, starting from the largest ordinary coefficient.</summary>
    private const double Growth = 16;

    private const int MostGuesses = 3;

    /// <summary>A cap that is sure to be exact is used once the largest coefficient is this many times as large.</summary>
    private const double WorthCapping = 1000;

    private readonly CostTable _table;
    private readonly double[] _capped;
    private readonly double[] _excess;
    private readonly double _leastExcess;

    private CappedCosts(CostTable table, double cap) : base(table.Form)
    {
        _table = table;
        _capped = Array.ConvertAll(table.Values, value => Math.Clamp(value, -cap, cap));
        _excess = [.. table.Values.Zip(_capped, (value, capped) => value - capped)];
        _leastExcess = table.Range(_excess).Least;
    }

    public override string Finding => "large costs capped";

    /// <summary>Rising caps within each jump in the coefficients' sizes.</summary>
    public static IEnumerable<CappedCosts> Guesses(CostTable table) =>
        from jump in table.Jumps()
        from power in Enumerable.Range(1, MostGuesses)
        let cap = Decimals.Multiply(jump.Below, Math.Pow(Growth, power))
        where Growth * cap <= jump.Above
        select new CappedCosts(table, cap) { IsGuess = true };

    /// <summary>A cap that no improvement on a solution can pay, if that is far below the largest coefficient.</summary>
    public static CappedCosts? Beyond(CostTable table, double incumbent)
    {
        var gap = (incumbent - table.Form.TrivialBound) / table.LeastFactor;
        if (!(gap > 0 && WorthCapping * gap <= table.Largest))
            return null;
        var smallest = table.Smallest;
        var cap = Decimals.Multiply(smallest, Math.Ceiling(2 * gap / smallest));
        return Growth * cap <= table.Largest ? new CappedCosts(table, cap) : null;
    }

    public override double OriginalBound(double bound) => bound + _leastExcess - Rounding(Math.Abs(bound) + Math.Abs(_leastExcess));

    public override double OriginalGap(int[] ones, double gap) =>
        gap + Math.Max(0, Paid(ones)) + (2 * Rounding(Form.ToUnits(Form.Magnitude)));

    public override bool IsPromising(int[]? best) => best is null || Paid(best) <= Rounding(Math.Abs(_leastExcess));

    protected override MinForm BuildForm() => new(_table.With(_capped), HalfTolerance);

    private double Paid(int[] ones) => _table.Evaluate(_excess, ones) - _leastExcess;
}
