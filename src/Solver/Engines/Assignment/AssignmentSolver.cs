using System.Numerics;
using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Assignment;

/// <summary>
/// The nodes of an assignment problem, under any of its bounds. Cells whose reduced cost passes the gap are forbidden, and the
/// node branches on the row or column whose children have the least gap left, with one child for each orbit of symmetric cells.
/// </summary>
internal sealed unsafe class AssignmentSolver : NodeSolver
{
    private const byte OnRow = 1;
    private const byte OnColumn = 2;

    private readonly SolveMonitor _monitor;
    private readonly Structure.Assignment _square;
    private readonly AssignmentBound _bound;
    private readonly Symmetries _symmetries;
    private readonly int _n;
    private readonly int _width;
    private readonly double _scale;
    private readonly double _error;
    private readonly int[] _cellOf;
    private readonly int[] _ones;
    private readonly int[] _orbitSizes;
    private readonly Arena _arena = new();
    private readonly List<AssignmentNode> _nodes = [];
    private readonly LaneAssignment _assignment;
    private readonly float* _rowWeights;
    private readonly float* _columnWeights;
    private readonly float* _columnScores;
    private (double Cutoff, long Limit) _limit = (double.NaN, 0);
    private long _rootBound;

    public AssignmentSolver(SolveMonitor monitor, Structure.Assignment square, AssignmentBound bound, Symmetries symmetries)
    {
        (_monitor, _square, _bound, _symmetries, _n, _width) = (monitor, square, bound, symmetries, square.Size, Padded<int>(square.Size));
        (_cellOf, _ones, _orbitSizes, _assignment) = (new int[_n * _n], new int[_n], new int[_n], new LaneAssignment(_arena, _n, _width));
        (_scale, _error) = (bound.Scale, bound.Error);
        foreach (var (cell, variable) in square.Variables.Index())
            _cellOf[variable] = cell;
        _rowWeights = _arena.Take<float>(_width);
        _columnWeights = _arena.Take<float>(_width);
        _columnScores = _arena.Take<float>(_width);
    }

    public override int NodesPerMillisecond => _bound.NodesPerMillisecond;

    public override double? Work => _bound.Work;

    /// <summary>The largest integer bound that does not prune.</summary>
    private long Limit => _limit.Cutoff == _monitor.Cutoff
        ? _limit.Limit
        : (_limit = (_monitor.Cutoff, (long)Math.Min(IntegerQap.Range, Math.Floor(((_monitor.Cutoff + _bound.Error) * _bound.Scale) + 1e-6)))).Limit;

    public AssignmentNode Node(int depth)
    {
        while (_nodes.Count <= depth)
            _nodes.Add(new AssignmentNode(_arena, _n, _width, _bound.OwnData, _symmetries.Rows.MapCount, _symmetries.Columns.MapCount));
        return _nodes[depth];
    }

    public override void Reset()
    {
        var root = Node(0);
        (root.Free, root.Fixed) = (_n, 0);
        for (var i = 0; i < _n; i++)
            root.Rows[i] = root.Columns[i] = i;
        for (var k = 0; k < _width; k++)
            (root.IsTaken[k], root.ColumnDuals[k]) = (k < _n ? 0 : -1, 0);
        for (var i = 0; i < _n; i++)
            Copy(root.IsTaken, root.IsForbidden + (i * _width), _width);
        root.RowSymmetry.Reset(_symmetries.Rows);
        root.ColumnSymmetry.Reset(_symmetries.Columns);
        _bound.Start(root);
    }

    [MethodImpl(Hot)]
    public override bool Enter(int depth, Decision decision)
    {
        var (parent, child) = (_nodes[depth], Node(depth + 1));
        var (row, column) = Math.DivRem(_cellOf[decision.Variable], _n);
        var isFree = decision.Tag != 0 || (new Span<int>(parent.Rows, parent.Free).Contains(row) && parent.IsTaken[column] == 0);
        if (!decision.Value || !isFree)
        {
            // Only a subtree from outside has such steps.
            var isMade = IsOnPath(depth, row, column);
            Repeat(parent, child);
            child.IsForbidden[(row * _width) + column] = -1;
            return decision.Value == isMade;
        }
        if (parent.IsForbidden[(row * _width) + column] != 0)
            return false;
        Assign(parent, child, row, column);
        child.RowSymmetry.Inherit(parent.RowSymmetry, _symmetries.Rows, row);
        child.ColumnSymmetry.Inherit(parent.ColumnSymmetry, _symmetries.Columns, column);
        if (decision.Tag == OnRow ? parent.RowSymmetry.IsActive : decision.Tag == OnColumn && parent.ColumnSymmetry.IsActive)
            LeaveToSiblings(parent, child, decision.Tag);
        return true;
    }

    [MethodImpl(Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        var bound = node.Free == 0 ? node.Fixed : _bound.Compute(node, _assignment, Limit, glance: false);
        if (bound <= Limit && (node.Free <= 2 || (depth == 0 && _monitor.Best is null)))
            Offer(depth);
        if (depth == 0)
            _rootBound = bound;
        if (bound > Limit || node.Free <= 1)
            return ToForm(bound);

        var looksAhead = node.Free > 6 && Limit - bound >= _bound.LookAheadShare * (Limit - _rootBound) && _monitor.Best is not null && (depth > 0 || _n <= PairTable.MaxSize);
        if (looksAhead)
            LookAhead(node, Node(depth + 1), bound);
        Branch(node, bound, children);
        return ToForm(node.HasFloors ? Math.Max(bound, node.Floor) : bound);
    }

    private bool IsOnPath(int depth, int row, int column) => _nodes.Skip(1).Take(depth).Any(node => node.Last == (row, column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ToForm(long bound) => (bound / _scale) - _error;

    [MethodImpl(Hot)]
    private void Assign(AssignmentNode parent, AssignmentNode child, int row, int column)
    {
        var width = _width;
        (child.Free, child.Last, child.Fixed) = (parent.Free - 1, (row, column), parent.Fixed + parent.Linear[(row * width) + column]);
        for (int r = 0, rows = 0, columns = 0; r < parent.Free; r++)
        {
            (child.Rows[rows], child.Columns[columns]) = (parent.Rows[r], parent.Columns[r]);
            rows += parent.Rows[r] != row ? 1 : 0;
            columns += parent.Columns[r] != column ? 1 : 0;
        }
        for (var k = 0; k < width; k += Vector<int>.Count)
        {
            var isTaken = At(child.IsTaken + k) = At(parent.IsTaken + k) | Vector.Equals(Vector<int>.Indices, new Vector<int>(column - k));
            At(child.ColumnDuals + k) = Vector.AndNot(At(parent.ColumnDuals + k), isTaken);
            for (var r = 0; r < child.Free; r++)
                At(child.IsForbidden + (child.Rows[r] * width) + k) = At(parent.IsForbidden + (child.Rows[r] * width) + k) | isTaken;
        }
        _bound.Assign(parent, child, row, column);
    }

    private void Repeat(AssignmentNode parent, AssignmentNode child)
    {
        (child.Free, child.Last, child.Fixed) = (parent.Free, (-1, -1), parent.Fixed);
        new Span<int>(parent.Rows, _n).CopyTo(new Span<int>(child.Rows, _n));
        new Span<int>(parent.Columns, _n).CopyTo(new Span<int>(child.Columns, _n));
        Copy(parent.IsTaken, child.IsTaken, _width);
        Copy(parent.ColumnDuals, child.ColumnDuals, _width);
        Copy(parent.Linear, child.Linear, _n * _width);
        Copy(parent.IsForbidden, child.IsForbidden, _n * _width);
        Copy(parent.Own, child.Own, _bound.OwnData);
        child.RowSymmetry.Inherit(parent.RowSymmetry, _symmetries.Rows, null);
        child.ColumnSymmetry.Inherit(parent.ColumnSymmetry, _symmetries.Columns, null);
    }

    /// <summary>A solution that has a row of the branching row's orbit in an earlier orbit of columns is, up to symmetry, that sibling's.</summary>
    [MethodImpl(Hot)]
    private void LeaveToSiblings(AssignmentNode parent, AssignmentNode child, byte tag)
    {
        var (rowOrbit, columnOrbit) = (parent.RowSymmetry.OrbitOf(child.Last.Row), parent.ColumnSymmetry.OrbitOf(child.Last.Column));
        for (var r = 0; r < child.Free; r++)
        {
            var ownRow = parent.RowSymmetry.OrbitOf(child.Rows[r]);
            for (var c = 0; c < child.Free && (tag == OnRow ? ownRow == rowOrbit : ownRow < rowOrbit); c++)
            {
                var ownColumn = parent.ColumnSymmetry.OrbitOf(child.Columns[c]);
                if (tag == OnRow ? ownColumn < columnOrbit : ownColumn == columnOrbit)
                    child.IsForbidden[(child.Rows[r] * _width) + child.Columns[c]] = -1;
            }
        }
    }

    /// <summary>Strong branching: each cell's reduced cost is raised to what its child's own bound shows.</summary>
    [MethodImpl(Hot)]
    private void LookAhead(AssignmentNode node, AssignmentNode child, long bound)
    {
        Weigh(node);
        for (var r = 0; r < node.Free && !_monitor.ShouldStop; r++)
        {
            _monitor.Interlude?.Invoke();
            for (var c = 0; c < node.Free; c++)
            {
                var (row, column) = (node.Rows[r], node.Columns[c]);
                var cell = (row * _width) + column;
                if (bound + node.Reduced[cell] > Limit || (node.HasFloors && node.IsForbidden[cell] != 0) || _rowWeights[row] * _columnWeights[column] == 0)
                    continue;
                Assign(node, child, row, column);
                node.Reduced[cell] = (int)Math.Clamp(_bound.Compute(child, _assignment, Limit, glance: true) - bound, node.Reduced[cell], LaneAssignment.Forbidden);
                if (bound + node.Reduced[cell] > Limit)
                    node.IsForbidden[cell] = -1;
            }
        }
    }

    /// <summary>Gives the first free point of each orbit the weight 1, and all others 0.</summary>
    [MethodImpl(Hot)]
    private void Weigh(AssignmentNode node)
    {
        for (var k = 0; k < _width; k += Vector<int>.Count)
            At(_rowWeights + k) = At(_columnWeights + k) = Vector<float>.One;
        Weigh(node.RowSymmetry, node.Rows, node.Free, _rowWeights);
        Weigh(node.ColumnSymmetry, node.Columns, node.Free, _columnWeights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh(NodeSymmetry symmetry, int* points, int free, float* weights)
    {
        if (!symmetry.IsActive)
            return;
        Array.Clear(_orbitSizes);
        for (var p = 0; p < free; p++)
            weights[points[p]] = _orbitSizes[symmetry.Orbit[points[p]]]++ == 0 ? 1 : 0;
    }

    [MethodImpl(Hot)]
    private void Branch(AssignmentNode node, long bound, Branches children)
    {
        var (width, gap) = (_width, (int)(Limit - bound + 1));
        var (best, line, tag) = (float.MaxValue, 0, OnRow);
        Weigh(node);
        for (var k = 0; k < width; k += Vector<int>.Count)
            At(_columnScores + k) = Vector<float>.Zero;
        for (var r = 0; r < node.Free; r++)
        {
            var (row, sum) = (node.Rows[r], Vector<float>.Zero);
            for (var k = 0; k < width; k += Vector<int>.Count)
            {
                var left = new Vector<int>(gap) - At(node.Reduced + (row * width) + k);
                var isForbidden = At(node.IsForbidden + (row * width) + k) |= Vector.LessThanOrEqual(left, Vector<int>.Zero);
                var size = Vector.ConvertToSingle(Vector.AndNot(left, isForbidden));
                size *= size;
                sum += size * At(_columnWeights + k);
                At(_columnScores + k) += size * _rowWeights[row];
            }
            if (_rowWeights[row] > 0 && Vector.Sum(sum) < best)
                (best, line) = (Vector.Sum(sum), row);
        }
        for (var c = 0; c < node.Free; c++)
        {
            if (_columnWeights[node.Columns[c]] > 0 && _columnScores[node.Columns[c]] < best)
                (best, line, tag) = (_columnScores[node.Columns[c]], node.Columns[c], OnColumn);
        }
        for (var p = 0; p < node.Free; p++)
        {
            var (row, column) = tag == OnRow ? (line, node.Columns[p]) : (node.Rows[p], line);
            var cell = (row * width) + column;
            if (node.IsForbidden[cell] != 0 || _rowWeights[row] * _columnWeights[column] == 0)
                continue;
            var least = Math.Max(bound + node.Reduced[cell], node.HasFloors ? node.Floors[cell] : long.MinValue);
            children.Add(new Decision(_square.Variables[(row * _n) + column], true, tag), ToForm(least));
        }
    }

    /// <summary>The assignments on the path, completed by the bound's own assignment.</summary>
    private void Offer(int depth)
    {
        var (node, count) = (_nodes[depth], 0);
        for (var level = 1; level <= depth; level++)
        {
            if (_nodes[level].Last is ( >= 0 and var row, var column))
                _ones[count++] = _square.Variables[(row * _n) + column];
        }
        for (var r = 0; r < node.Free; r++)
            _ones[count++] = _square.Variables[(node.Rows[r] * _n) + _assignment.ColumnOf[node.Rows[r]]];
        _monitor.Offer([.. _ones.Order()]);
    }
}
