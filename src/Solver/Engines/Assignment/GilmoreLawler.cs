using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Assignment;

/// <summary>
/// The Gilmore-Lawler bound, which is the paper's l on a QAP: each cell's row sum is at least the product of one sorted
/// row with the other reversed. Nothing is sorted below the root: a node drops one entry from each of its parent's lists.
/// A node's own data is two tables, with the r-th smallest flow and the r-th largest distance of every point in line r.
/// </summary>
internal sealed unsafe class GilmoreLawler : AssignmentBound
{
    private readonly IntegerQap _qap;
    private readonly int _n;
    private readonly int _width;
    private readonly Arena _arena = new();
    private readonly int* _flowsInto;
    private readonly int* _distancesFrom;
    private readonly int* _distancesInto;

    public GilmoreLawler(IntegerQap qap)
    {
        (_qap, _n, _width) = (qap, qap.Size, Padded<int>(qap.Size));
        _flowsInto = Table((i, j) => qap.A[(j * _n) + i]);
        _distancesFrom = Table((k, l) => qap.B[(k * _n) + l]);
        _distancesInto = Table((k, l) => qap.B[(l * _n) + k]);
    }

    public override double Scale => _qap.Scale;

    public override double Error => _qap.Error;

    public override int OwnData => 2 * _n * _width;

    public override int NodesPerMillisecond => Math.Max(1, 200_000 / (_n * _n * Math.Max(1, _n / 16)));

    public override double LookAheadShare => 0.65;

    public override void Start(AssignmentNode root)
    {
        for (var i = 0; i < _n; i++)
        {
            int[] Others(int[] matrix) => [.. matrix.Skip(i * _n).Take(_n).Where((_, j) => j != i).Order()];
            var (flows, distances) = (Others(_qap.A), Others(_qap.B));
            for (var r = 0; r < _n - 1; r++)
                (root.Own[(r * _width) + i], root.Own[((_n + r) * _width) + i]) = (flows[r], distances[_n - 2 - r]);
            for (var k = 0; k < _n; k++)
                root.Linear[(i * _width) + k] = _qap.C[(i * _n) + k];
        }
    }

    [MethodImpl(Hot)]
    public override void Assign(AssignmentNode parent, AssignmentNode child, int row, int column)
    {
        var (n, width, free) = (_n, _width, child.Free);
        var flows = _qap.A.AsSpan(row * n, n);
        for (var k = 0; k < width; k += Vector<int>.Count)
        {
            var (flow, distance, back) = (At(_flowsInto + (row * width) + k), At(_distancesInto + (column * width) + k), At(_distancesFrom + (column * width) + k));
            int* from = parent.Own + k, to = child.Own + k;
            for (var r = 0; r < free - 1; r++, from += width, to += width)
            {
                At(to) = Vector.ConditionalSelect(Vector.LessThan(At(from), flow), At(from), At(from + width));
                At(to + (n * width)) = Vector.ConditionalSelect(Vector.GreaterThan(At(from + (n * width)), distance), At(from + (n * width)), At(from + ((n + 1) * width)));
            }
            for (var r = 0; r < free; r++)
            {
                var i = child.Rows[r];
                At(child.Linear + (i * width) + k) = At(parent.Linear + (i * width) + k) + (distance * _flowsInto[(row * width) + i]) + (back * flows[i]);
            }
        }
    }

    [MethodImpl(Hot)]
    public override long Compute(AssignmentNode node, LaneAssignment solver, long limit, bool glance)
    {
        var (width, free) = (_width, node.Free);
        var forbidden = new Vector<int>(LaneAssignment.Forbidden);
        for (var k = 0; k < width; k += Vector<int>.Count)
        {
            var distances = node.Own + (_n * width) + k;
            // Two rows at a time share the loads of the distances.
            for (var r = 0; r < free; r += 2)
            {
                var (i, j) = (node.Rows[r], node.Rows[Math.Min(r + 1, free - 1)]);
                var (first, second) = (At(node.Linear + (i * width) + k), At(node.Linear + (j * width) + k));
                for (var at = 0; at < (free - 1) * width; at += width)
                {
                    first += At(distances + at) * node.Own[at + i];
                    second += At(distances + at) * node.Own[at + j];
                }
                At(node.Reduced + (i * width) + k) = Vector.ConditionalSelect(At(node.IsForbidden + (i * width) + k), forbidden, first);
                At(node.Reduced + (j * width) + k) = Vector.ConditionalSelect(At(node.IsForbidden + (j * width) + k), forbidden, second);
            }
        }
        return node.Fixed + solver.Solve(node, node.Reduced, limit - node.Fixed);
    }

    private int* Table(Func<int, int, int> entry)
    {
        var table = _arena.Take<int>(_n * _width);
        for (var cell = 0; cell < _n * _n; cell++)
            table[(cell / _n * _width) + (cell % _n)] = entry(cell / _n, cell % _n);
        return table;
    }
}
