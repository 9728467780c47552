namespace Quadrille.Problems;

/// <summary>A model as its user states it, with variables of any type and rows of any kind.</summary>
/// <param name="Sense">The sense.</param>
/// <param name="Constant">The objective's constant.</param>
/// <param name="Columns">The variables, with their linear costs.</param>
/// <param name="Products">The objective's products.</param>
/// <param name="Rows">The constraints.</param>
/// <param name="Terms">Their linear terms, a row for each.</param>
/// <param name="Sets">The sets of type SOS1.</param>
internal sealed record UserModel(
    Sense Sense, double Constant, Column[] Columns, ArraySegment<Entry> Products, Row[] Rows, SparseMatrix Terms, Sos1[] Sets)
{
    /// <summary>Whether it is a 0-1 program with linear rows as it stands.</summary>
    public bool IsPlain => Sets.Length == 0
        && Array.TrueForAll(Rows, row => row.Products is null && row.Condition is null)
        && Array.TrueForAll(Columns, column => column.IsZeroOne || column.IsFixed);

    public string RowName(int r) => Rows[r].Name ?? $"c{r + 1}";
}

/// <summary>A variable. <paramref name="Line"/> is the line of its file that an error about it points to.</summary>
internal sealed record Column(string Name, int Line = 0)
{
    public string Name { get; set; } = Name;

    public double Cost { get; set; }

    public double Lower { get; set; }

    public double Upper { get; set; } = double.PositiveInfinity;

    public bool IsInteger { get; set; }

    /// <summary>Declared binary, which holds whatever bounds come before or after.</summary>
    public bool IsBinary { get; set; }

    /// <summary>An integer from -1 to 1 that is never 0.</summary>
    public bool IsSpin { get; private init; }

    public bool IsZeroOne => IsInteger && Lower > -1 && Upper < 2;

    /// <summary>Writers pass a constant as a variable with equal bounds.</summary>
    public bool IsFixed => !IsZeroOne && Lower == Upper && double.IsFinite(Lower) && (!IsInteger || double.IsInteger(Lower));

    public static Column Spin(string name) => new(name) { IsInteger = true, IsSpin = true, Lower = -1, Upper = 1 };
}

/// <summary>A constraint but for its linear terms.</summary>
internal sealed record Row(string? Name)
{
    public string? Name { get; set; } = Name;

    public double Lower { get; set; } = double.NegativeInfinity;

    public double Upper { get; set; } = double.PositiveInfinity;

    public List<Entry>? Products { get; set; }

    /// <summary>An indicator constraint holds only while this binary variable has this value.</summary>
    public (int Variable, bool Value)? Condition { get; set; }

    /// <summary>Takes a constant of its sum over to its sides.</summary>
    public void AddConstant(double value)
    {
        Lower = Decimals.Add(Lower, -value);
        Upper = Decimals.Add(Upper, -value);
    }
}

/// <summary>Variables of which at most one is not 0.</summary>
internal sealed record Sos1(string Name, List<int> Variables);
