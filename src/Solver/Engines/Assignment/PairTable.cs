namespace Quadrille.Solver.Engines.Assignment;

/// <summary>The coefficient of every pair of cells of any assignment problem, scaled up to integers and rounded down. Threads share it.</summary>
internal sealed unsafe class PairTable
{
    public const int MaxSize = Engine.MaxOwnAssignment;

    /// <summary>No assignment's terms add up to more than this, which leaves the duals room.</summary>
    private const double Range = 1 << 23;

    private readonly Arena _arena = new();
    private readonly int* _pairs;

    public PairTable(MinForm form, Structure.Assignment square)
    {
        var n = Size = square.Size;
        Width = Lanes.Padded<int>(n);
        var cellOf = new int[n * n];
        foreach (var (cell, variable) in square.Variables.Index())
            cellOf[variable] = cell;
        var (matrix, reach) = (SplitMatrix.Of(form, Split.Symmetric), new double[n]);
        for (var cell = 0; cell < n * n; cell++)
        {
            var row = matrix.Row(square.Variables[cell]);
            var most = new double[n];
            for (var e = 0; e < row.Length; e++)
                most[cellOf[row.Columns[e]] / n] = Math.Max(most[cellOf[row.Columns[e]] / n], Math.Abs(row.Values[e]));
            reach[cell / n] = Math.Max(reach[cell / n], Math.Abs(form.C[square.Variables[cell]]) + most.Sum());
        }
        // A power of two scales exactly, so rounding down is the only error, and that only lowers a bound.
        Scale = reach.Sum() == 0 ? 1 : Math.ScaleB(1, Math.ILogB(Range / reach.Sum()));
        Error = form.IsExact ? 0 : 1e-14 * reach.Sum();

        Linear = [.. square.Variables.Select(variable => (int)Math.Floor(form.C[variable] * Scale))];
        _pairs = _arena.Take<int>(n * n * n * Width);
        for (var cell = 0; cell < n * n; cell++)
        {
            var row = matrix.Row(square.Variables[cell]);
            for (var e = 0; e < row.Length; e++)
                With(cell / n, cellOf[row.Columns[e]] / n, cellOf[row.Columns[e]] % n)[cell % n] = (int)Math.Floor(2 * row.Values[e] * Scale);
        }
    }

    public int Size { get; }

    public int Width { get; }

    public double Scale { get; }

    public double Error { get; }

    public int[] Linear { get; }

    /// <summary>For each column k, the coefficient of the cell (i, k) with the cell (j, l).</summary>
    public int* With(int i, int j, int l) => _pairs + ((((i * Size) + j) * Size) + l) * Width;
}
