namespace Quadrille.Solver.Presolve;

/// <summary>Variables that form a full rectangle, with no more rows than columns.</summary>
/// <param name="Rows">The lines that are its rows.</param>
/// <param name="Columns">The lines that are its columns.</param>
/// <param name="RowOf">Each variable's position in <paramref name="Rows"/>.</param>
/// <param name="ColumnOf">Each variable's position in <paramref name="Columns"/>.</param>
internal sealed record Grid(List<int> Rows, List<int> Columns, int[] RowOf, int[] ColumnOf)
{
    /// <summary>The grid whose rows and columns are all these lines, if there is one.</summary>
    public static Grid? Find(int[][] lines, int count)
    {
        if (lines.Length < 4 || lines.Sum(line => (long)line.Length) != 2L * count)
            return null;
        var longest = lines.MaxBy(line => line.Length)!;
        var grid = new Grid([], [], new int[count], new int[count]);
        Array.Fill(grid.RowOf, -1);
        Array.Fill(grid.ColumnOf, -1);
        for (var k = 0; k < lines.Length; k++)
        {
            var isRow = lines[k] == longest || !lines[k].AsSpan().ContainsAny(longest);
            var (direction, positions) = isRow ? (grid.Rows, grid.RowOf) : (grid.Columns, grid.ColumnOf);
            Array.ForEach(lines[k], variable => positions[variable] = direction.Count);
            direction.Add(k);
        }
        if ((long)grid.Rows.Count * grid.Columns.Count != count || grid.RowOf.Contains(-1) || grid.ColumnOf.Contains(-1))
            return null;
        return Enumerable.Range(0, count).Select(grid.CellOf).Distinct().Count() == count ? grid : null;
    }

    /// <summary>The variable's place, row by row.</summary>
    public int CellOf(int variable) => (RowOf[variable] * Columns.Count) + ColumnOf[variable];
}
