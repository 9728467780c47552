using Quadrille.Problems.Checking;

namespace Quadrille.Problems.Reformulations;

/// <summary>
/// How a user's variable is made of 0-1 variables: it is Offset plus Step times a number from 0 to Most, whose binary digits start
/// at FirstBit. One that a row determines has no digits, and that DefiningRow.
/// </summary>
internal readonly record struct Code(double Offset, int FirstBit = 0, long Most = 0, int Step = 1, int? DefiningRow = null)
{
    public int Bits { get; } = Most == 0 ? 0 : (int)long.Log2(Most) + 1;

    public double Weight(int bit) => (double)Step * (1L << bit);
}

internal enum HelperKind : byte
{
    /// <summary>The product of two 0-1 variables.</summary>
    Product,
    /// <summary>One minus a 0-1 variable.</summary>
    Complement,
    /// <summary>Whether a user's variable is not 0.</summary>
    NonZero,
}

/// <summary>A 0-1 variable that only serves to state a row, and whose right value follows from the others.</summary>
internal readonly record struct Helper(HelperKind Kind, int First, int Second = 0);

/// <summary>The model that a <see cref="Problem"/> was made from, and the way between their points. The helpers are the last variables.</summary>
internal sealed record Origin(UserModel Model, Code[] Codes, Helper[] Helpers)
{
    /// <summary>The 0-1 variables before the helpers. Two points are the same solution if they agree on these.</summary>
    public int Bits { get; } = Codes.Sum(code => code.Bits);

    /// <summary>An integer that has no digits although its row leaves it a choice, so that its other values are no points of the problem.</summary>
    public string? UnlistedInteger => Model.Columns
        .Where((column, j) => column.IsInteger && Codes[j].DefiningRow is { } r && Model.Rows[r].Lower < Model.Rows[r].Upper)
        .FirstOrDefault()?.Name;

    /// <summary>The user's variables at a point of the problem.</summary>
    public double[] Values(IReadOnlyList<int> ones)
    {
        var isOne = new bool[Bits + Helpers.Length];
        foreach (var variable in ones)
            isOne[variable] = true;
        var values = new double[Codes.Length];
        foreach (var (j, code) in Codes.Index())
        {
            values[j] = code.Offset;
            for (var bit = 0; bit < code.Bits; bit++)
                values[j] += isOne[code.FirstBit + bit] ? code.Weight(bit) : 0;
        }
        Derive(values, _ => true);
        return values;
    }

    /// <summary>The point of the problem with these values; null if one is none that its variable can have.</summary>
    public int[]? Ones(double[] values)
    {
        var isOne = new bool[Bits + Helpers.Length];
        foreach (var (j, code) in Codes.Index().Where(code => code.Item.DefiningRow is null))
        {
            var number = (values[j] - code.Offset) / code.Step;
            if (!double.IsInteger(number) || number < 0 || number > code.Most)
                return null;
            for (var bit = 0; bit < code.Bits; bit++)
                isOne[code.FirstBit + bit] = (((long)number >> bit) & 1) == 1;
        }
        foreach (var (k, (kind, first, second)) in Helpers.Index())
        {
            isOne[Bits + k] = kind switch
            {
                HelperKind.Product => isOne[first] && isOne[second],
                HelperKind.Complement => !isOne[first],
                _ => values[first] != 0,
            };
        }
        return [.. Enumerable.Range(0, isOne.Length).Where(variable => isOne[variable])];
    }

    /// <summary>Gives the chosen variables that a row determines their best value, or without a cost the one nearest to 0.</summary>
    public void Derive(double[] values, Predicate<int> isChosen)
    {
        for (var j = 0; j < Codes.Length; j++)
        {
            if (Codes[j].DefiningRow is not { } r || !isChosen(j))
                continue;
            var column = Model.Columns[j];
            var coefficient = Model.Terms[r, j];
            values[j] = 0;
            var rest = ModelChecker.Activity(Model, r, values);
            var (first, second) = (Solve(Model.Rows[r].Lower), Solve(Model.Rows[r].Upper));
            var wanted = column.Cost == 0 ? 0 : column.Cost > 0 == (Model.Sense == Sense.Min) ? double.MinValue : double.MaxValue;
            var withinRow = Math.Clamp(wanted, Math.Min(first, second), Math.Max(first, second));
            var (lower, upper) = column.IsInteger ? (Math.Ceiling(column.Lower), Math.Floor(column.Upper)) : (column.Lower, column.Upper);
            values[j] = Math.Max(lower, Math.Min(upper, withinRow)) + 0.0;

            double Solve(double side) =>
                double.IsInfinity(side) ? side / coefficient : Decimals.Divide((ExactNumber.From(side) - rest).ToDouble(), coefficient);
        }
    }
}
