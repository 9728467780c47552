using System.Runtime.InteropServices;
using Quadrille.Problems.Formats;
using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems;

/// <summary>Collects a <see cref="UserModel"/>, as LP, MPS and QPLIB files state it, with the types and bounds in any order.</summary>
internal sealed class MixedModel
{
    /// <summary>Writers spell infinity as 1e20, 1e30 or more.</summary>
    private const double Infinity = 1e20;

    private readonly NameTable _table = new();
    private readonly List<Entry> _terms = [];
    private Entry[] _products = [];
    private int _productsInRows;

    public Sense Sense { get; set; }

    public double Constant { get; set; }

    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    public List<Sos1> Sets { get; } = [];

    public int ProductCount { get; private set; }

    /// <summary>The linear terms and the products of all rows.</summary>
    public int TermCount => _terms.Count + _productsInRows;

    public static double AsBound(double value) => Math.Abs(value) >= Infinity ? Math.CopySign(double.PositiveInfinity, value) : value;

    public static string OtherSet(string name) => $"the set '{name}' is not of the type S1. Quadrille reads no SOS2; state it with binary variables.";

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

    /// <summary>Adds a product to a row, or to the objective if there is none.</summary>
    public void AddProduct(double coefficient, int i, int j, Row? row = null)
    {
        Limits.Require(ProductCount + _productsInRows < Limits.NonZeros, "non-zeros", Limits.NonZeros);
        var product = new Entry(i, j, Limits.RequireCoefficient(coefficient));
        if (row is not null)
        {
            (row.Products ??= []).Add(product);
            _productsInRows++;
            return;
        }
        if (ProductCount == _products.Length)
            Array.Resize(ref _products, 16 + (2 * ProductCount));
        _products[ProductCount++] = product;
    }

    /// <summary>Adds a term to a row, which may be added to <see cref="Rows"/> later.</summary>
    public void AddTerm(int row, double coefficient, int variable)
    {
        Limits.Require(_terms.Count < Limits.NonZeros, "non-zeros", Limits.NonZeros);
        _terms.Add(new Entry(row, variable, coefficient));
    }

    public Entry TakeLastTerm()
    {
        var last = _terms[^1];
        _terms.RemoveAt(_terms.Count - 1);
        return last;
    }

    public void AddRow(Row row)
    {
        Limits.Require(Rows.Count < Limits.Constraints, "constraints", Limits.Constraints);
        Rows.Add(row);
    }

    /// <summary>The products of a row, or of the objective if there is none. The caller may change them.</summary>
    public Span<Entry> ProductsOf(Row? row) => row is null ? _products.AsSpan(0, ProductCount) : CollectionsMarshal.AsSpan(row.Products);

    /// <summary>The 0-1 problem. More may be added to this model afterwards.</summary>
    public Problem ToProblem()
    {
        foreach (var column in Columns)
        {
            column.IsInteger |= column.IsBinary;
            column.Lower = column.IsBinary ? Math.Max(column.Lower, 0) : AsBound(column.Lower);
            column.Upper = column.IsBinary ? Math.Min(column.Upper, 1) : AsBound(column.Upper);
        }
        foreach (var row in Rows)
        {
            row.Lower = AsBound(row.Lower);
            row.Upper = AsBound(row.Upper);
        }
        var terms = SparseMatrix.FromEntries(Rows.Count, CollectionsMarshal.AsSpan(_terms));
        FixByEquations(terms);
        Column[] columns = [.. Columns.Select(column => column with { })];
        return Reformulation.Of(new UserModel(Sense, Constant, columns, new(_products, 0, ProductCount), [.. Rows], terms, [.. Sets]));
    }

    /// <summary>Pyomo fixes its constant variable with an equation, not with bounds.</summary>
    private void FixByEquations(SparseMatrix terms)
    {
        foreach (var (r, row) in Rows.Index().Where(row => row.Item is { Products: null, Condition: null }))
        {
            if (terms.ColumnsOf(r) is [var variable] && terms.ValuesOf(r) is [1] && row.Lower == row.Upper
                && Columns[variable] is { IsInteger: false } column && column.Lower <= row.Lower && row.Lower <= column.Upper)
                column.Lower = column.Upper = row.Lower;
        }
    }
}
