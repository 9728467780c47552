using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Assignment.Lifted;

/// <summary>
/// The bound from any split of a <see cref="LiftedNode"/>, in double precision. A permutation has the length root m and lies on the
/// <see cref="Face"/>, so x'Sx is at least m times an eigenvalue that Cholesky's method proves. And x'Gx is at least an assignment over
/// the cells, each with its least entry in every other row, as in Gilmore and Lawler's bound. So G may still have negative entries.
/// </summary>
internal sealed unsafe class SplitBound
{
    /// <summary>A forbidden cell's price, far beyond any gap.</summary>
    private const double Excluded = 1e10;

    private readonly Arena _arena = new();
    private readonly Cholesky _cholesky;
    private readonly LinearAssignment _assignment;
    private readonly double* _whole;
    private readonly double[] _prices;
    private readonly float[] _leastInRow;
    private readonly float[] _exclusions;
    private readonly double[] _rowDuals;
    private int _size;

    public SplitBound(int capacity)
    {
        var cells = capacity * capacity;
        _cholesky = new Cholesky(Face.Order(capacity));
        _assignment = new LinearAssignment(capacity);
        _whole = _arena.Take<double>(cells * LiftedNode.WidthFor(capacity));
        _prices = new double[cells];
        _leastInRow = new float[cells];
        _exclusions = new float[cells];
        _rowDuals = new double[capacity];
    }

    /// <summary>What taking a cell adds to the last bound at least.</summary>
    public double ReducedCost(int cell) => _prices[cell] - _rowDuals[cell / _size] - _assignment.ColumnDual(cell % _size);

    /// <summary>The bound, were the node's least eigenvalue exact. <paramref name="g"/> is a lower triangle.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Estimate(LiftedNode node, float* g)
    {
        var m = _size = node.Size;
        Price(node, g);
        var prices = _prices.AsSpan(0, node.Cells);
        foreach (var price in prices)
        {
            if (!double.IsFinite(price))
                return double.NegativeInfinity;
        }
        _assignment.Solve(prices, m);
        // The duals are made feasible here, so the bound does not rest on the assignment's being optimal.
        var bound = node.Corner + (m * node.Least);
        for (var line = 0; line < m; line++)
        {
            _rowDuals[line] = double.PositiveInfinity;
            for (var c = 0; c < m; c++)
                _rowDuals[line] = Math.Min(_rowDuals[line], prices[(line * m) + c] - _assignment.ColumnDual(c));
            bound += _rowDuals[line] + _assignment.ColumnDual(line);
        }
        return bound;
    }

    /// <summary>A proved bound a little below the estimate, or minus infinity.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Certify(LiftedNode node, float* g)
    {
        var (m, width) = (node.Size, node.Width);
        var estimate = Estimate(node, g);
        var size = Math.Abs(node.Corner) + (m * m * Math.Abs(node.Least)) + Excluded;
        for (var cell = 0; cell < node.Cells; cell++)
        {
            var row = new Span<double>(_whole + (cell * width), width);
            row.Clear();
            node.Costs(cell, row);
            for (var other = 0; other < node.Cells; other++)
            {
                var part = node.Unit * g[other <= cell ? (cell * width) + other : (other * width) + cell];
                size += Math.Abs(row[other]) + Math.Abs(part);
                row[other] -= part;
            }
        }
        var order = Face.Order(m);
        var matrix = _cholesky.Matrix;
        Face.Reduce(m, _whole, width, matrix, _cholesky.Width);
        matrix[(order - 1) * (_cholesky.Width + 1)] -= node.Corner;
        var trace = 0.0;
        for (var i = 0; i < order; i++)
            trace += Math.Abs(matrix[i * (_cholesky.Width + 1)] -= node.Least);

        // The first allowance covers the reflections and the sums of prices, and the second the factorisation.
        var rounding = (1e-14 * m * size) + Cholesky.Rounding(order, trace + (order * node.Unit));
        for (var shift = 2e-6 * node.Unit; shift < node.Unit && double.IsFinite(estimate - rounding); shift *= 4)
        {
            if (_cholesky.Factor(order, shift))
                return estimate - (m * (shift + rounding));
        }
        return double.NegativeInfinity;
    }

    /// <summary>One pass over the lower triangle finds each cell's least entries in the earlier rows, and theirs in its row.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Price(LiftedNode node, float* g)
    {
        var m = node.Size;
        var leastInRow = _leastInRow;
        var exclusions = _exclusions;
        var excluded = (float)(Excluded / node.Unit);
        for (var cell = 0; cell < node.Cells; cell++)
        {
            exclusions[cell] = node.IsForbidden(cell) ? excluded : 0;
            _prices[cell] = g[cell * (node.Width + 1)];
        }
        for (var start = m; start < node.Cells; start += m)
        {
            leastInRow.AsSpan(0, start).Fill(excluded);
            for (var cell = start; cell < start + m; cell++)
            {
                var row = g + (cell * node.Width);
                for (var first = 0; first < start && exclusions[cell] == 0; first += m)
                {
                    var least = excluded;
                    for (var other = first; other < first + m; other++)
                    {
                        var entry = other - first == cell - start ? excluded : row[other];
                        least = float.MinNative(least, entry + exclusions[other]);
                        leastInRow[other] = float.MinNative(leastInRow[other], entry);
                    }
                    _prices[cell] += least;
                }
            }
            for (var other = 0; other < start; other++)
                _prices[other] += leastInRow[other];
        }
        for (var cell = 0; cell < node.Cells; cell++)
            _prices[cell] = exclusions[cell] == 0 ? Math.Min(Excluded, _prices[cell] * node.Unit) : Excluded;
    }
}
