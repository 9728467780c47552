using Quadrille.Problems.Checking;

namespace Quadrille.Problems.Reformulations;

/// <summary>A sum of terms in 0-1 variables.</summary>
internal interface ITermSum
{
    void AddConstant(double value);

    /// <summary>Adds a product, or a linear term if both variables are the same.</summary>
    void AddTerm(double coefficient, int i, int j);
}

/// <summary>Multiplies out the terms of a user's variables, by their <see cref="Code"/>s, into a sum.</summary>
/// <param name="sum">Where they go.</param>
/// <param name="isExact">
/// An integer's lower bound and its high digits make large numbers that may cancel. Then the constant and the linear terms are kept
/// exactly until <see cref="Flush"/>. A product of two digits is only scaled by powers of two.
/// </param>
internal sealed class Expansion(ITermSum sum, bool isExact)
{
    private readonly SortedDictionary<int, ExactNumber> _linear = [];
    private ExactNumber _constant;

    public void AddConstant(double value) => AddLinear(value, new Code(Offset: 1));

    public void AddLinear(double coefficient, in Code code)
    {
        if (code.Offset != 0 && isExact)
            _constant += ExactNumber.From(coefficient) * ExactNumber.From(code.Offset);
        else if (code.Offset != 0)
            sum.AddConstant(code.Offset == 1 ? coefficient : Decimals.Multiply(coefficient, code.Offset));
        AddDigits(coefficient, 1, code);
    }

    public void AddProduct(double coefficient, in Code first, in Code second)
    {
        if (first.Offset != 0 && second.Offset != 0 && isExact)
            _constant += ExactNumber.From(coefficient) * ExactNumber.From(first.Offset) * ExactNumber.From(second.Offset);
        else if (first.Offset != 0 && second.Offset != 0)
            sum.AddConstant(Decimals.Multiply(Decimals.Multiply(coefficient, first.Offset), second.Offset));
        AddDigits(coefficient, first.Offset, second);
        AddDigits(coefficient, second.Offset, first);
        for (var a = 0; a < first.Bits; a++)
        {
            for (var b = 0; b < second.Bits; b++)
            {
                if (first.FirstBit + a == second.FirstBit + b)
                    AddDigit(coefficient, first.Weight(a), second.Weight(b), first.FirstBit + a);
                else
                    sum.AddTerm(coefficient * first.Weight(a) * second.Weight(b), first.FirstBit + a, second.FirstBit + b);
            }
        }
    }

    /// <summary>Adds a multiple of a row's left side.</summary>
    public void AddRow(double factor, UserModel model, int r, Code[] codes)
    {
        for (var k = model.Terms.Starts[r]; k < model.Terms.Starts[r + 1]; k++)
            AddLinear(Times(model.Terms.Values[k]), codes[model.Terms.Columns[k]]);
        foreach (var (i, j, coefficient) in model.Rows[r].Products ?? [])
            AddProduct(Times(coefficient), codes[i], codes[j]);

        double Times(double value) => factor == 1 ? value : Decimals.Multiply(factor, value);
    }

    /// <summary>Rounds what was kept exactly into the sum. Returns by how much that may have changed a value.</summary>
    public double Flush()
    {
        if (!isExact)
            return 0;
        var error = 0.0;
        sum.AddConstant(Rounded(_constant));
        foreach (var (variable, coefficient) in _linear)
            sum.AddTerm(Rounded(coefficient), variable, variable);
        _constant = default;
        _linear.Clear();
        return error;

        double Rounded(ExactNumber exact)
        {
            var rounded = Limits.RequireCoefficient(exact.ToDouble());
            error += Math.Abs((exact - ExactNumber.From(rounded)).ToDouble());
            return rounded;
        }
    }

    private void AddDigits(double coefficient, double factor, in Code code)
    {
        for (var bit = 0; bit < code.Bits && factor != 0; bit++)
            AddDigit(coefficient, factor, code.Weight(bit), code.FirstBit + bit);
    }

    private void AddDigit(double coefficient, double factor, double weight, int variable)
    {
        if (isExact)
            _linear[variable] = _linear.GetValueOrDefault(variable) + (ExactNumber.From(coefficient) * ExactNumber.From(factor) * ExactNumber.From(weight));
        else
            sum.AddTerm((factor == 1 ? coefficient : Decimals.Multiply(coefficient, factor)) * weight, variable, variable);
    }
}
