namespace Quadrille.Solver.Engines.Semidefinite.Sparse;

/// <summary>
/// Cholesky's method as a test of a sparse symmetric matrix. The rows of least degree are eliminated in sparse storage, and the core
/// that they leave as a dense matrix. <see cref="Cholesky.Rounding"/> holds in any order of the rows.
/// </summary>
internal sealed class SparseDefiniteness
{
    /// <summary>A row with more entries is cheaper to eliminate in the core.</summary>
    private const int SparseDegree = 80;

    /// <summary>A larger core would take more than half a gigabyte, and the test fails.</summary>
    private const int MaxCore = 5600;

    private Cholesky? _core;

    /// <summary>As an <see cref="Search.Attempt"/> counts it.</summary>
    public double Work { get; private set; }

    /// <summary>Whether it has a factor. <paramref name="rows"/> has the entries off the diagonal. Both arguments are overwritten.</summary>
    public bool HasFactor(Dictionary<int, double>[] rows, double[] diagonal, CancellationToken token)
    {
        var isLeft = Enumerable.Repeat(true, rows.Length).ToArray();
        var open = new PriorityQueue<int, int>(Enumerable.Range(0, rows.Length).Select(i => (i, rows[i].Count)));
        while (open.TryDequeue(out var pivot, out var degree) && degree <= SparseDegree)
        {
            if (!isLeft[pivot] || degree != rows[pivot].Count)
                continue;
            if (!(diagonal[pivot] > 0) || token.IsCancellationRequested)
                return false;
            isLeft[pivot] = false;
            Eliminate(rows, diagonal, pivot);
            foreach (var neighbour in rows[pivot].Keys)
                open.Enqueue(neighbour, rows[neighbour].Count);
        }
        int[] core = [.. Enumerable.Range(0, rows.Length).Where(i => isLeft[i])];
        return core.Length <= MaxCore && FactorCore(rows, diagonal, core, token);
    }

    private void Eliminate(Dictionary<int, double>[] rows, double[] diagonal, int pivot)
    {
        var root = Math.Sqrt(diagonal[pivot]);
        var column = rows[pivot].Select(entry => (entry.Key, entry.Value / root)).ToArray();
        Work += 2e-5 * column.Length * column.Length;
        foreach (var (i, first) in column)
        {
            rows[i].Remove(pivot);
            diagonal[i] -= first * first;
            foreach (var (j, second) in column)
            {
                if (j != i)
                    rows[i][j] = rows[i].GetValueOrDefault(j) - (first * second);
            }
        }
    }

    private unsafe bool FactorCore(Dictionary<int, double>[] rows, double[] diagonal, int[] core, CancellationToken token)
    {
        if (_core is null || _core.Width < core.Length)
            _core = new Cholesky(Lanes.Padded<double>(core.Length));
        Work += 3e-8 * Math.Pow(core.Length, 3);
        var positionOf = new int[rows.Length];
        for (var p = 0; p < core.Length; p++)
            positionOf[core[p]] = p;
        for (var p = 0; p < core.Length; p++)
        {
            var row = new Span<double>(_core.Matrix + (p * _core.Width), core.Length);
            row.Clear();
            foreach (var (j, entry) in rows[core[p]])
                row[positionOf[j]] = entry;
            row[p] = diagonal[core[p]];
        }
        return _core.Factor(core.Length, token: token);
    }
}
