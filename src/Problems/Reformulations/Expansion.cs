namespace Quadrille.Problems.Reformulations;

/// <summary>A sum of terms in 0-1 variables.</summary>
internal interface ITermSum
{
    void AddConstant(double value);

    /// <summary>Adds a product, or a linear term if both variables are the same.</summary>
    void AddTerm(double coefficient, int i, int j);
}

/// <summary>Multiplies out the terms of a user's variables, by their <see cref="Code"/>s.</summary>
internal static class Expansion
{
    public static void AddLinear(this ITermSum sum, double coefficient, in Code code)
    {
        if (code.Offset != 0)
            sum.AddConstant(Decimals.Multiply(coefficient, code.Offset));
        sum.AddDigits(coefficient, code);
    }

    public static void AddProduct(this ITermSum sum, double coefficient, in Code first, in Code second)
    {
        if (first.Offset != 0)
            sum.AddLinear(Decimals.Multiply(coefficient, first.Offset), second);
        if (second.Offset != 0)
            sum.AddDigits(Decimals.Multiply(coefficient, second.Offset), first);
        for (var a = 0; a < first.Bits; a++)
        {
            for (var b = 0; b < second.Bits; b++)
                sum.AddTerm(coefficient * first.Weight(a) * second.Weight(b), first.FirstBit + a, second.FirstBit + b);
        }
    }

    /// <summary>Adds a multiple of a row's left side.</summary>
    public static void AddRow(this ITermSum sum, double factor, UserModel model, int r, Code[] codes)
    {
        for (var k = model.Terms.Starts[r]; k < model.Terms.Starts[r + 1]; k++)
            sum.AddLinear(Times(model.Terms.Values[k]), codes[model.Terms.Columns[k]]);
        foreach (var (i, j, coefficient) in model.Rows[r].Products ?? [])
            sum.AddProduct(Times(coefficient), codes[i], codes[j]);

        double Times(double value) => factor == 1 ? value : Decimals.Multiply(factor, value);
    }

    private static void AddDigits(this ITermSum sum, double coefficient, in Code code)
    {
        for (var bit = 0; bit < code.Bits; bit++)
            sum.AddTerm(coefficient * code.Weight(bit), code.FirstBit + bit, code.FirstBit + bit);
    }
}
