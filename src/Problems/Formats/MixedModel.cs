using System.Runtime.InteropServices;

namespace Quadrille.Problems.Formats;

/// <summary>
/// A model as LP, MPS and QPLIB files state it, where variables have types and bounds. It becomes a <see cref="Problem"/>
/// if every variable is 0 or 1, or is fixed: writers pass a constant as a continuous variable with equal bounds.
/// </summary>
internal sealed class MixedModel(SourceText source)
{
    /// <summary>Writers spell infinity as 1e20, 1e30 or more.</summary>
    private const double Infinity = 1e20;

    private readonly NameTable _table = new();
    private readonly List<Entry> _products = [];
    private readonly List<Entry> _terms = [];
    private readonly List<(double, int)> _rowTerms = [];

    public Sense Sense { get; set; }

    public double Constant { get; set; }

    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    public static double AsBound(double value) => Math.Abs(value) >= Infinity ? Math.CopySign(double.PositiveInfinity, value) : value;

    public static string QuadraticConstraint(string name) =>
        $"the constraint '{name}' is quadratic. Quadrille solves problems whose constraints are all linear; "
        + "replace each product with a new binary variable and linear rows.";

    public bool TryFind(ReadOnlySpan<byte> name, out int index) => _table.TryFind(name, out index);

    /// <summary>The index of a variable, which is added if it is new.</summary>
    public int Variable(ReadOnlySpan<byte> name, int line)
    {
        if (_table.TryFind(name, out var index))
            return index;
        Limits.Require(Columns.Count < Limits.Variables, "variables", Limits.Variables);
        index = _table.Add(name);
        Columns.Add(new Column(_table.Names[index], line));
        return index;
    }

    public void AddLinear(double coefficient, int i) => Columns[i].Cost = Decimals.Add(Columns[i].Cost, Limits.RequireCoefficient(coefficient));

    public void AddProduct(double coefficient, int i, int j)
    {
        Limits.Require(_products.Count < Limits.NonZeros, "non-zeros", Limits.NonZeros);
        _products.Add(new Entry(i, j, Limits.RequireCoefficient(coefficient)));
    }

    /// <summary>Adds a term to a row, which may be added to <see cref="Rows"/> later.</summary>
    public void AddTerm(int row, double coefficient, int variable)
    {
        Limits.Require(_terms.Count < Limits.NonZeros, "non-zeros", Limits.NonZeros);
        _terms.Add(new Entry(row, variable, coefficient));
    }

    public int ProductCount => _products.Count;

    public int TermCount => _terms.Count;

    /// <summary>The products from the given one on, which the caller may change.</summary>
    public Span<Entry> ProductsFrom(int first) => CollectionsMarshal.AsSpan(_products)[first..];

    /// <summary>Multiplies the products from the given one on, as a bracket's factor does.</summary>
    public void ScaleProducts(int first, double factor)
    {
        if (factor == 1)
            return;
        foreach (ref var entry in ProductsFrom(first))
            entry = entry with { Value = factor is 0.5 or -0.5 or -1 ? entry.Value * factor : Decimals.Multiply(entry.Value, factor) };
    }

    /// <summary>The 0-1 problem. <paramref name="hint"/> says how this format declares a binary variable.</summary>
    public Reading ToReading(string hint)
    {
        foreach (var column in Columns.Where(column => column.IsBinary))
            (column.IsInteger, column.Lower, column.Upper) = (true, Math.Max(column.Lower, 0), Math.Min(column.Upper, 1));
        var terms = SparseMatrix.FromEntries(Rows.Count, CollectionsMarshal.AsSpan(_terms));
        FixByEquations(terms);
        var builder = new ProblemBuilder { Sense = Sense };
        builder.AddConstant(Constant);
        var kept = Columns.Select(column => IsVariable(column, hint) ? builder.AddVariable(column.Name) : -1).ToArray();
        foreach (var (i, column) in Columns.Index())
            AddToObjective(column.Cost, i, null);
        builder.ExpectProducts(_products.Count);
        foreach (var (i, j, value) in _products)
            AddToObjective(value, i, j);
        for (var r = 0; r < Rows.Count; r++)
            AddRow(builder, Rows[r], terms.ColumnsOf(r), terms.ValuesOf(r), kept);
        foreach (var (i, column) in Columns.Index().Where(c => kept[c.Index] >= 0 && (c.Item.Lower > 0 || c.Item.Upper < 1)))
            builder.AddConstraint([(1, kept[i])], Math.Clamp(Math.Ceiling(column.Lower), 0, 2), Math.Clamp(Math.Floor(column.Upper), -1, 1), $"bounds_{column.Name}");
        var constants = Columns.Where((_, i) => kept[i] < 0).Select(column => column.Name);
        return new Reading(builder.Build()) { FixedNames = [.. constants] };

        void AddToObjective(double value, int i, int? j)
        {
            var (first, second) = (kept[i], j is { } other ? kept[other] : -1);
            if (first < 0)
                value = Decimals.Multiply(value, Columns[i].Lower);
            if (second < 0 && j is { } constant)
                value = Decimals.Multiply(value, Columns[constant].Lower);
            if (first < 0 && second < 0)
                builder.AddConstant(value);
            else
                builder.AddTerm(value, first < 0 ? second : first, second < 0 ? first : second);
        }
    }

    private void AddRow(ProblemBuilder builder, Row row, ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients, int[] kept)
    {
        var (terms, shift) = (_rowTerms, 0.0);
        terms.Clear();
        for (var k = 0; k < variables.Length; k++)
        {
            if (kept[variables[k]] >= 0)
                terms.Add((coefficients[k], kept[variables[k]]));
            else
                shift = Decimals.Add(shift, -Decimals.Multiply(coefficients[k], Columns[variables[k]].Lower));
        }
        var (lower, upper) = (Decimals.Add(shift, AsBound(row.Lower)), Decimals.Add(shift, AsBound(row.Upper)));
        var isFree = double.IsNegativeInfinity(lower) && double.IsPositiveInfinity(upper);
        if (!isFree && (terms.Count > 0 || lower > 0 || upper < 0))
            builder.AddConstraint(terms, lower, upper, row.Name);
    }

    /// <summary>Pyomo fixes its constant variable with an equation, not with bounds.</summary>
    private void FixByEquations(SparseMatrix terms)
    {
        foreach (var (r, row) in Rows.Index())
        {
            if (terms.ColumnsOf(r) is [var variable] && terms.ValuesOf(r) is [1] && row.Lower == row.Upper
                && Columns[variable] is { IsInteger: false } column && column.Lower <= row.Lower && row.Lower <= column.Upper)
                column.Lower = column.Upper = row.Lower;
        }
    }

    private bool IsVariable(Column column, string hint)
    {
        var (lower, upper) = (AsBound(column.Lower), AsBound(column.Upper));
        if (column.IsInteger && lower > -1 && upper < 2)
            return true;
        if (lower == upper && double.IsFinite(lower) && (!column.IsInteger || double.IsInteger(lower)))
            return false;
        var kind = column.IsInteger ? $"a general integer, from {Numbers.Format(lower)} to {Numbers.Format(upper)}" : "continuous";
        throw source.Error(column.Line, $"'{column.Name}' is {kind}. Quadrille solves problems whose variables are all 0 or 1; {hint} if it is one.");
    }

    internal sealed class Column(string name, int line)
    {
        public string Name { get; set; } = name;

        /// <summary>The line that an error about this variable points to.</summary>
        public int Line { get; set; } = line;

        public double Cost { get; set; }

        public double Lower { get; set; }

        public double Upper { get; set; } = double.PositiveInfinity;

        public bool IsInteger { get; set; }

        /// <summary>Declared binary, which holds whatever bounds come before or after.</summary>
        public bool IsBinary { get; set; }
    }

    internal sealed class Row(string? name)
    {
        public string? Name { get; set; } = name;

        public double Lower { get; set; } = double.NegativeInfinity;

        public double Upper { get; set; } = double.PositiveInfinity;
    }
}
