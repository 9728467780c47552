namespace Quadrille.Solver.Paper.Rows;

/// <summary>
/// A QAP's row (i, k) of B is the product of row i of one matrix and row k of the other, so by the rearrangement
/// inequality its extremes pair the sorted entries. The l of this is the cost in the Gilmore-Lawler bound.
/// </summary>
internal sealed class ProductRows(int n, double[] a, double[] b) : RowSolver
{
    private readonly SortedRow?[] _flows = new SortedRow?[n];
    private readonly SortedRow?[] _distances = new SortedRow?[n];

    /// <summary>The solver, if B is such a product under the split. The symmetric split keeps it one when either matrix is symmetric.</summary>
    public static ProductRows? For(MinForm form, Split split)
    {
        if (form.Qap is not { Size: > 1 and var n } qap)
            return null;
        if (split == Split.Given)
            return new ProductRows(n, qap.A, qap.B);
        var (a, b) = (Symmetrised(qap.A, n), Symmetrised(qap.B, n));
        return split == Split.Symmetric && (a.SequenceEqual(qap.A) || b.SequenceEqual(qap.B)) ? new ProductRows(n, a, b) : null;
    }

    public static double[] Symmetrised(double[] matrix, int n) => [.. matrix.Select((value, cell) => (value + matrix[(cell % n * n) + (cell / n)]) / 2)];

    public override RowBound Solve(int i, TimeSpan? time)
    {
        var flows = _flows[i / n] ??= new SortedRow(a.AsSpan(i / n * n, n), i / n);
        var distances = _distances[i % n] ??= new SortedRow(b.AsSpan(i % n * n, n), i % n);
        var (f, d) = (flows.WithZero, distances.WithZero);
        var (u, least, l) = (0.0, 0.0, 0.0);
        for (var r = 0; r < n; r++)
            (u, least) = (u + (f[r] * d[r]), least + (f[r] * d[n - 1 - r]));
        for (var r = 0; r < n - 1; r++)
            l += flows.Others[r] * distances.Others[n - 2 - r];

        // If the best pairing sends i to k, the best one that does not swaps i with a neighbour in the order.
        var at = flows.ZeroAt;
        var loss = at != distances.ZeroAt ? 0 : Math.Min(Loss(at - 1), Loss(at + 1));
        return new RowBound(u, u - loss, l, Math.Min(0, least));

        double Loss(int r) => r < 0 || r == n ? double.PositiveInfinity : f[r] * d[r];
    }

    /// <summary>A matrix row in ascending order: without its diagonal entry, and with a zero in that entry's stead.</summary>
    private sealed class SortedRow
    {
        public SortedRow(ReadOnlySpan<double> row, int diagonal)
        {
            Others = [.. row[..diagonal], .. row[(diagonal + 1)..]];
            Array.Sort(Others);
            ZeroAt = Others.Count(value => value < 0);
            WithZero = [.. Others[..ZeroAt], 0, .. Others[ZeroAt..]];
        }

        public double[] Others { get; }

        public double[] WithZero { get; }

        public int ZeroAt { get; }
    }
}
