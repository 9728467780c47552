namespace Quadrille.Solver.Presolve.Squares;

/// <summary>An objective as some <see cref="Square"/>s and what remains. The sum is the objective, whatever squares are taken.</summary>
internal sealed class Remainder(MinForm form)
{
    /// <summary>Halves of integers below this are exact, and so are their differences.</summary>
    private const double ExactSize = Decimals.ExactRange / 4;

    private CompensatedSum _constant;
    private double _takenSize;
    private bool _isExact = form.IsExact || form.HasIntegerData;

    public MinForm Form => form;

    public double[] Linear { get; } = (double[])form.C.Clone();

    /// <summary>For the entries of the form's pairs.</summary>
    public double[] Values { get; } = (double[])form.Pairs.Values.Clone();

    public List<Square> Squares { get; } = [];

    public double Constant => _constant.Value;

    /// <summary>More than the rounding in any point's value.</summary>
    public double Error => _isExact && Math.Abs(Constant) + Size < ExactSize ? 0 : 2 * CompensatedSum.Rounding * (form.Magnitude + _takenSize);

    /// <summary>No point's remainder is below this.</summary>
    public double Least => CompensatedSum.Of(Linear.Where(c => c < 0).Concat(Values.Where(q => q < 0).Select(q => q / 2)));

    private double Size => Linear.Sum(Math.Abs) + (Values.Sum(Math.Abs) / 2);

    public double Pair(int i, int j) => form.Pairs.IndexOf(i, j) is >= 0 and var k ? Values[k] : 0;

    /// <summary>Takes out a square, unless the form lacks one of its pairs.</summary>
    public bool TryTake(Square square)
    {
        var (_, variables, coefficients, lower, upper) = square.Row;
        if (!Array.TrueForAll(variables, i => Array.TrueForAll(variables, j => i == j || form.Pairs.IndexOf(i, j) >= 0)))
            return false;
        _isExact &= double.IsInteger(square.Weight);
        for (var p = 0; p < variables.Length; p++)
        {
            Subtract(ref Linear[variables[p]], square.Weight / 2 * coefficients[p] * (coefficients[p] - lower - upper));
            for (var q = 0; q < variables.Length; q++)
            {
                if (q != p)
                    Subtract(ref Values[form.Pairs.IndexOf(variables[p], variables[q])], square.Weight * (coefficients[p] * coefficients[q]));
            }
        }
        var constant = 0.0;
        Subtract(ref constant, square.Weight / 2 * lower * upper);
        _constant.Add(constant);
        Squares.Add(square);
        return true;
    }

    private void Subtract(ref double value, double term)
    {
        _takenSize += Math.Abs(term);
        _isExact &= Math.Max(Math.Abs(term), Math.Abs(value)) < ExactSize;
        value -= term;
        // What is left of a product that was rounded would hide that a variable is a slack.
        if (!_isExact && Math.Abs(value) <= CompensatedSum.Rounding * Math.Abs(term))
            value = 0;
    }
}
