namespace Quadrille.Solver.Presolve;

/// <summary>
/// An assignment in which each row takes one column and each column at most one row. Idle rows that cost nothing take the spare
/// columns, which makes it square.
/// </summary>
internal sealed class Padding : Restatement
{
    /// <summary>With more columns to a row, or more in all, the square would be mostly padding.</summary>
    private const int MostColumnsPerRow = 4;
    private const int MostColumns = 256;

    private readonly Grid _grid;
    private readonly int[] _variableAt;

    private Padding(MinForm original, Grid grid) : base(original)
    {
        _grid = grid;
        _variableAt = new int[original.N];
        for (var variable = 0; variable < original.N; variable++)
            _variableAt[grid.CellOf(variable)] = variable;
    }

    public override string Finding => $"an assignment of {_grid.Rows.Count} to {Size}";

    private int Size => _grid.Columns.Count;

    public static Padding? Find(MinForm form)
    {
        var rows = form.Constraints.Rows;
        if (!Array.TrueForAll(rows, OneHotGroups.AllowsOne) || Grid.Find(Array.ConvertAll(rows, row => row.Variables), form.N) is not { } grid)
            return null;
        bool AreExact(List<int> lines) => lines.TrueForAll(line => OneHotGroups.NeedsOne(rows[line]));
        var isAssignment = grid.Rows.Count == grid.Columns.Count
            ? AreExact(grid.Rows) || AreExact(grid.Columns)
            : AreExact(grid.Rows) && !grid.Columns.Exists(line => OneHotGroups.NeedsOne(rows[line]));
        return isAssignment && grid.Columns.Count <= Math.Min(MostColumns, MostColumnsPerRow * grid.Rows.Count) ? new Padding(form, grid) : null;
    }

    public override int[] OriginalPoint(int[] ones) => [.. ones.Where(cell => cell < _variableAt.Length).Select(cell => _variableAt[cell]).Order()];

    public override int[] OwnPoint(int[] ones)
    {
        var spare = Enumerable.Range(0, Size).Except(ones.Select(one => _grid.ColumnOf[one]));
        return [.. ones.Select(_grid.CellOf).Order(), .. spare.Select((column, k) => ((_grid.Rows.Count + k) * Size) + column)];
    }

    protected override MinForm BuildForm()
    {
        var linear = new double[Size * Size];
        var entries = new List<Entry>();
        var given = Original.Given;
        for (var i = 0; i < Original.N; i++)
        {
            linear[_grid.CellOf(i)] = Original.C[i];
            for (var k = given.Starts[i]; k < given.Starts[i + 1]; k++)
                entries.Add(new Entry(_grid.CellOf(i), _grid.CellOf(given.Columns[k]), given.Values[k]));
        }
        var lines = Enumerable.Range(0, Size);
        Constraint[] rows =
        [
            .. lines.Select(row => CountRow([.. lines.Select(column => (row * Size) + column)], 1, 1)),
            .. lines.Select(column => CountRow([.. lines.Select(row => (row * Size) + column)], 1, 1)),
        ];
        return FormOf(linear, SparseMatrix.FromEntries(linear.Length, [.. entries]), rows);
    }
}
