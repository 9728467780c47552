namespace Quadrille.Solver.Paper.Rows;

/// <summary>Over assignments, the extremes of any row are linear assignment problems.</summary>
internal sealed class AssignmentRows : RowSolver
{
    private readonly SplitMatrix _matrix;
    private readonly int _size;
    private readonly int[] _cellOf;
    private readonly double[] _costs;
    private readonly LinearAssignment _solver;

    public AssignmentRows(SplitMatrix matrix, Structure.Assignment assignment)
    {
        (_matrix, _size, _solver) = (matrix, assignment.Size, new LinearAssignment(assignment.Size));
        (_cellOf, _costs) = (new int[_size * _size], new double[_size * _size]);
        foreach (var (cell, variable) in assignment.Variables.Index())
            _cellOf[variable] = cell;
    }

    public override RowBound Solve(int i, TimeSpan? time)
    {
        if (_size == 1)
            return new RowBound(0, null, 0, 0);
        var row = _matrix.Row(i);
        var (r, c) = Math.DivRem(_cellOf[i], _size);

        Fill(row, -1);
        var u = -_solver.Solve(_costs, _size);
        _costs[_cellOf[i]] = double.PositiveInfinity;
        var v = _solver.RowOf(c) == r ? -_solver.Solve(_costs, _size) : u;

        Fill(row, +1);
        var least = _solver.Solve(_costs, _size);
        _costs.AsSpan(r * _size, _size).Fill(double.PositiveInfinity);
        _costs[_cellOf[i]] = 0;
        var l = _solver.RowOf(c) == r ? least : _solver.Solve(_costs, _size);
        return new RowBound(u, v, l, Math.Min(0, least));
    }

    private void Fill(MatrixRow row, int sign)
    {
        Array.Clear(_costs);
        for (var k = 0; k < row.Length; k++)
            _costs[_cellOf[row.Columns[k]]] = sign * row.Values[k];
    }
}
