namespace Quadrille.Solver.Engines.Assignment;

/// <summary>The symmetries of an assignment problem's rows and of its columns.</summary>
internal sealed record Symmetries(Symmetry Rows, Symmetry Columns)
{
    public static Symmetries Of(MinForm form, Structure.Assignment square) =>
        new(new Symmetry(form.Qap?.A ?? IdleRows(form, square), square.Size), new Symmetry(form.Qap?.B, square.Size));

    /// <summary>A matrix whose only symmetries exchange the rows that have no costs at all, such as those that pad a rectangle.</summary>
    private static double[] IdleRows(MinForm form, Structure.Assignment square)
    {
        var n = square.Size;
        var matrix = new double[n * n];
        foreach (var (cell, variable) in square.Variables.Index())
        {
            var row = cell / n;
            if (form.C[variable] != 0 || !form.Pairs.ColumnsOf(variable).IsEmpty)
                matrix[(row * n) + row] = row + 1;
        }
        return matrix;
    }
}
