namespace Quadrille.Solver.Numerics;

/// <summary>The linear assignment problem by shortest augmenting paths (the Hungarian method in Tomizawa's form), in cubic time.</summary>
internal sealed class LinearAssignment(int capacity)
{
    private readonly double[] _rowDuals = new double[capacity];
    private readonly double[] _columnDuals = new double[capacity];
    private readonly double[] _distance = new double[capacity];
    private readonly int[] _rowOf = new int[capacity];
    private readonly int[] _cameFrom = new int[capacity];
    private readonly bool[] _reached = new bool[capacity];

    public int RowOf(int column) => _rowOf[column];

    public double ColumnDual(int column) => _columnDuals[column];

    /// <summary>
    /// The least cost of an n by n matrix, by rows. An infinite cost forbids a cell; some assignment must be left.
    /// A cancellation gives NaN.
    /// </summary>
    public double Solve(ReadOnlySpan<double> costs, int n, CancellationToken token = default)
    {
        Array.Fill(_rowOf, -1);
        Array.Clear(_rowDuals);
        Array.Clear(_columnDuals);
        for (var row = 0; row < n; row++)
        {
            if (token.IsCancellationRequested)
                return double.NaN;
            Augment(costs, n, row);
        }
        var total = 0.0;
        for (var column = 0; column < n; column++)
            total += costs[(_rowOf[column] * n) + column];
        return total;
    }

    private void Augment(ReadOnlySpan<double> costs, int n, int start)
    {
        Array.Fill(_distance, double.PositiveInfinity);
        Array.Clear(_reached);
        var (column, length) = (-1, 0.0);
        for (var row = start; row >= 0; row = _rowOf[column])
        {
            var nearest = -1;
            for (var j = 0; j < n; j++)
            {
                if (_reached[j])
                    continue;
                var through = length + costs[(row * n) + j] - _rowDuals[row] - _columnDuals[j];
                if (through < _distance[j])
                    (_distance[j], _cameFrom[j]) = (through, column);
                if (nearest < 0 || _distance[j] < _distance[nearest])
                    nearest = j;
            }
            (column, length, _reached[nearest]) = (nearest, _distance[nearest], true);
        }

        _rowDuals[start] += length;
        for (var j = 0; j < n; j++)
        {
            if (!_reached[j] || j == column)
                continue;
            _rowDuals[_rowOf[j]] += length - _distance[j];
            _columnDuals[j] -= length - _distance[j];
        }
        for (; column >= 0; column = _cameFrom[column])
            _rowOf[column] = _cameFrom[column] < 0 ? start : _rowOf[_cameFrom[column]];
    }
}
