using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Assignment;

/// <summary>
/// The linear assignment of a search node, by shortest augmenting paths, in integers and a vector of columns at a time.
/// It starts from given column duals, and gives up as soon as its dual value passes a limit.
/// </summary>
internal sealed unsafe class LaneAssignment(Arena arena, int size, int width)
{
    /// <summary>The cost of a cell that is forbidden, or whose column is taken.</summary>
    public const int Forbidden = 1 << 30;

    private readonly int* _distance = arena.Take<int>(width);
    private readonly int* _key = arena.Take<int>(width);
    private readonly int* _from = arena.Take<int>(width);
    private readonly int* _closed = arena.Take<int>(width);
    private readonly int* _rowOf = arena.Take<int>(width);
    private readonly int* _scanned = arena.Take<int>(size);
    private readonly int* _u = arena.Take<int>(size);

    /// <summary>The column of each row, after a solve that stayed within its limit.</summary>
    public int* ColumnOf { get; } = arena.Take<int>(size);

    /// <summary>
    /// Returns the optimal value, and leaves the reduced costs in <paramref name="costs"/>; or returns a lower bound above the limit.
    /// The node's <see cref="AssignmentNode.ColumnDuals"/> are updated.
    /// </summary>
    [MethodImpl(Hot)]
    public long Solve(AssignmentNode node, int* costs, long limit)
    {
        var value = Reduce(node, costs, limit);
        for (var r = 0; r < node.Free && value <= limit; r++)
        {
            if (ColumnOf[node.Rows[r]] < 0)
                value += Augment(node, costs, node.Rows[r], limit - value);
        }
        if (value > limit)
            return value;
        for (var r = 0; r < node.Free; r++)
        {
            var row = costs + (node.Rows[r] * width);
            var u = new Vector<int>(_u[node.Rows[r]]);
            for (var k = 0; k < width; k += Vector<int>.Count)
                At(row + k) = Vector.Min(At(row + k) - u - At(node.ColumnDuals + k), new Vector<int>(Forbidden));
        }
        return value;
    }

    /// <summary>Row minima, then column minima, with each column given to its cheapest row if that has none yet.</summary>
    [MethodImpl(Hot)]
    private long Reduce(AssignmentNode node, int* costs, long limit)
    {
        var v = node.ColumnDuals;
        var value = 0L;
        for (var r = 0; r < node.Free; r++)
        {
            var i = node.Rows[r];
            var least = new Vector<int>(int.MaxValue);
            for (var k = 0; k < width; k += Vector<int>.Count)
                least = Vector.Min(least, At(costs + (i * width) + k) - At(v + k));
            value += _u[i] = Least(least);
            ColumnOf[i] = -1;
        }
        for (var k = 0; k < width; k += Vector<int>.Count)
        {
            var (least, owner) = (new Vector<int>(int.MaxValue), Vector<int>.Zero);
            for (var r = 0; r < node.Free; r++)
            {
                var i = node.Rows[r];
                var reduced = At(costs + (i * width) + k) - new Vector<int>(_u[i]);
                owner = Vector.ConditionalSelect(Vector.LessThan(reduced, least), new Vector<int>(i), owner);
                least = Vector.Min(least, reduced);
            }
            At(v + k) = Vector.AndNot(least, At(node.IsTaken + k));
            At(_rowOf + k) = owner;
        }
        for (var c = 0; c < node.Free; c++)
            value += v[node.Columns[c]];
        for (var c = 0; c < node.Free && value <= limit; c++)
        {
            var k = node.Columns[c];
            // A branch here would be mispredicted half of the time. The mask has all bits set if the row is free.
            var (row, isFree) = (_rowOf[k], ColumnOf[_rowOf[k]] >> 31);
            (ColumnOf[row], _rowOf[k]) = (ColumnOf[row] + (isFree & (k + 1)), row | ~isFree);
        }
        return value;
    }

    /// <summary>Dijkstra's method from one unassigned row. Returns what the dual value gains, which is the path's length.</summary>
    [MethodImpl(Hot)]
    private long Augment(AssignmentNode node, int* costs, int start, long room)
    {
        var v = node.ColumnDuals;
        var far = new Vector<int>(int.MaxValue);
        for (var k = 0; k < width; k += Vector<int>.Count)
            (At(_distance + k), At(_closed + k)) = (far, At(node.IsTaken + k));

        var (column, length, count) = (-1, 0, 0);
        for (var row = start; row >= 0; row = _rowOf[column])
        {
            var (shift, nearest) = (new Vector<int>(length - _u[row]), far);
            for (var k = 0; k < width; k += Vector<int>.Count)
            {
                var closed = Vector.ShiftRightLogical(At(_closed + k) | Vector.Equals(Vector<int>.Indices + new Vector<int>(k), new Vector<int>(column)), 1);
                var through = Vector.Max(At(costs + (row * width) + k) - At(v + k) + shift, closed);
                At(_closed + k) = Vector.Equals(closed, far);
                At(_from + k) = Vector.ConditionalSelect(Vector.LessThan(through, At(_distance + k)), new Vector<int>(row), At(_from + k));
                var distance = At(_distance + k) = Vector.Min(At(_distance + k), through);
                nearest = Vector.Min(nearest, At(_key + k) = Vector.Max(distance, closed));
            }
            if ((length = Least(nearest)) > room)
                return length;
            var where = far;
            for (var k = 0; k < width; k += Vector<int>.Count)
                where = Vector.Min(where, Vector.ConditionalSelect(Vector.Equals(At(_key + k), new Vector<int>(length)), Vector<int>.Indices + new Vector<int>(k), far));
            _scanned[count++] = column = Least(where);
        }

        _u[start] += length;
        for (var s = 0; s < count - 1; s++)
            _u[_rowOf[_scanned[s]]] += length - _distance[_scanned[s]];
        for (var k = 0; k < width; k += Vector<int>.Count)
            At(v + k) -= Vector.AndNot(Vector.Max(new Vector<int>(length) - At(_distance + k), Vector<int>.Zero), At(node.IsTaken + k));
        while (column >= 0)
        {
            var row = _rowOf[column] = _from[column];
            (ColumnOf[row], column) = (column, ColumnOf[row]);
        }
        return length;
    }
}
