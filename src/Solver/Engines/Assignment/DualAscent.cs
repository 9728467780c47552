using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Assignment;

/// <summary>
/// The paper's l under the best split that dual ascent finds, after Hahn and Grant; its limit is Adams and Johnson's level-1 bound.
/// The split is never stored. A cell (i, k) claims alpha[i, j][k] of its pairs with row j and beta[i, l][k] of those with column l,
/// and the claims of two cells on their pair never pass its coefficient. So a node keeps n^3 numbers, which its children start from,
/// and all cells of a row are updated at once, one to a lane. It is all in integers, so every bound is exact.
/// </summary>
internal sealed unsafe class DualAscent : AssignmentBound
{
    /// <summary>A pair that cannot occur may be claimed up to this, which is beyond any gap.</summary>
    private const int Unbounded = 1 << 24;

    /// <summary>The most that a claim may go past the least entry, about a two-thousandth of the data's range.</summary>
    private const int MaxOvershoot = 4000;

    private readonly PairTable _table;
    private readonly int _n;
    private readonly int _width;
    private readonly Arena _arena = new();
    private readonly int* _room;
    private readonly int* _theirs;
    private readonly int* _alpha;
    private readonly int* _beta;

    public DualAscent(PairTable table)
    {
        (_table, _n, _width) = (table, table.Size, table.Width);
        _room = _arena.Take<int>(_n * _n * Vector<int>.Count);
        _theirs = _arena.Take<int>(_n * _n * _width);
        _alpha = _arena.Take<int>(_n * Vector<int>.Count);
        _beta = _arena.Take<int>(_n * Vector<int>.Count);
    }

    public override double Scale => _table.Scale;

    public override double Error => _table.Error;

    public override int OwnData => 2 * _n * _n * _width;

    public override int NodesPerMillisecond => Math.Max(1, 20_000 / (_n * _n * _n));

    public override double LookAheadShare => 0.6;

    public int* Alpha(AssignmentNode node, int i, int j) => node.Own + (((i * _n) + j) * _width);

    public int* Beta(AssignmentNode node, int i, int l) => node.Own + ((((_n + i) * _n) + l) * _width);

    public override void Start(AssignmentNode root)
    {
        new Span<int>(root.Own, OwnData).Clear();
        for (var cell = 0; cell < _n * _n; cell++)
        {
            var (i, k) = Math.DivRem(cell, _n);
            root.Linear[(i * _width) + k] = _table.Linear[cell];
            for (var j = 0; j < _n; j++)
            {
                var least = 0;
                for (var l = 0; l < _n; l++)
                    least = Math.Min(least, _table.With(i, j, l)[k]);
                Alpha(root, i, j)[k] = least;
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Assign(AssignmentNode parent, AssignmentNode child, int row, int column)
    {
        var width = _width;
        for (var r = 0; r < child.Free; r++)
        {
            var i = child.Rows[r];
            for (var k = 0; k < width; k += Vector<int>.Count)
                At(child.Linear + (i * width) + k) = At(parent.Linear + (i * width) + k) + At(_table.With(i, row, column) + k);
            Copy(Alpha(parent, i, 0), Alpha(child, i, 0), _n * width);
            Copy(Beta(parent, i, 0), Beta(child, i, 0), _n * width);
        }
    }

    public override long Compute(AssignmentNode node, LaneAssignment solver, long limit, bool glance) =>
        node.Free < 2 ? Settle(node, solver, limit) : glance ? Ascend(node, solver, limit, 2, 2) : Ascend(node, solver, limit, node.Free == _n ? 30 : 3, 60);

    /// <summary>Rounds of ascent. After the least number, it stops when the gap would not close soon at the present pace.</summary>
    [MethodImpl(Hot)]
    public long Ascend(AssignmentNode node, LaneAssignment solver, long limit, int leastRounds, int mostRounds)
    {
        var (bound, gain) = (Settle(node, solver, limit), 0.0);
        for (var r = 0; r < node.Free && bound <= limit; r++)
            Publish(node, node.Rows[r]);
        for (var round = 0; round < mostRounds && bound <= limit && (round < leastRounds || 30 * gain >= limit - bound); round++)
        {
            for (var r = 0; r < node.Free; r++)
                Release(node, node.Rows[r], (int)(limit - bound + 1), share: 0.5f);
            for (var r = 0; r < node.Free; r++)
            {
                // A row passes on at once what it cannot use, so that the rows after it can.
                var i = node.Rows[round % 2 == 0 ? r : node.Free - 1 - r];
                Claim(node, i);
                Price(node, i);
                ReduceRow(node, i);
                Release(node, i, int.MaxValue, share: 0.9f);
            }
            var next = Settle(node, solver, limit);
            (gain, bound) = (round == 0 ? next - bound : (gain + next - bound) / 2, next);
        }
        return bound;
    }

    /// <summary>The assignment over the cells' prices is the bound.</summary>
    [MethodImpl(Hot)]
    private long Settle(AssignmentNode node, LaneAssignment solver, long limit)
    {
        for (var r = 0; r < node.Free; r++)
            Price(node, node.Rows[r]);
        return node.Fixed + solver.Solve(node, node.Reduced, limit - node.Fixed);
    }

    /// <summary>Each cell of a row costs its linear part and all its claims.</summary>
    [MethodImpl(Hot)]
    private void Price(AssignmentNode node, int i)
    {
        var width = _width;
        int* alpha = Alpha(node, i, 0), beta = Beta(node, i, 0);
        for (var k = 0; k < width; k += Vector<int>.Count)
        {
            var sum = At(node.Linear + (i * width) + k) - At(alpha + (i * width) + k);
            for (var s = 0; s < node.Free; s++)
            {
                var l = node.Columns[s];
                sum += At(alpha + (node.Rows[s] * width) + k) + Vector.AndNot(At(beta + (l * width) + k), IsColumn(k, l));
            }
            At(node.Reduced + (i * width) + k) = Vector.ConditionalSelect(At(node.IsForbidden + (i * width) + k), new Vector<int>(LaneAssignment.Forbidden), sum);
        }
    }

    [MethodImpl(Hot)]
    private void ReduceRow(AssignmentNode node, int i)
    {
        var row = node.Reduced + (i * _width);
        var least = new Vector<int>(int.MaxValue);
        for (var k = 0; k < _width; k += Vector<int>.Count)
            least = Vector.Min(least, At(row + k) -= At(node.ColumnDuals + k));
        least = new Vector<int>(Least(least));
        for (var k = 0; k < _width; k += Vector<int>.Count)
            At(row + k) -= least;
    }

    /// <summary>A cell gives up a share of what it does not need for the bound, evenly over its rows. One that is beyond the gap is forbidden.</summary>
    [MethodImpl(Hot)]
    private void Release(AssignmentNode node, int i, int gap, float share)
    {
        share /= node.Free - 1;
        for (var k = 0; k < _width; k += Vector<int>.Count)
        {
            var reduced = At(node.Reduced + (i * _width) + k);
            var isForbidden = At(node.IsForbidden + (i * _width) + k) |= Vector.GreaterThanOrEqual(reduced, new Vector<int>(gap));
            var part = Vector.ConvertToInt32Native(Vector.ConvertToSingle(reduced) * share);
            for (var s = 0; s < node.Free; s++)
            {
                ref var alpha = ref At(Alpha(node, i, node.Rows[s]) + k);
                alpha = Vector.ConditionalSelect(isForbidden, new Vector<int>(-Unbounded), alpha - part);
            }
        }
    }

    /// <summary>
    /// The cells of row i claim what the other cells leave of their pairs. That is a small assignment for each, whose dual is improved by a
    /// sweep over rows and columns. Going halfway to the second-least entry, as an auction does, keeps such sweeps from stalling.
    /// </summary>
    [MethodImpl(Hot)]
    private void Claim(AssignmentNode node, int i)
    {
        var (width, free, lanes) = (_width, node.Free, Vector<int>.Count);
        var cap = new Vector<int>(Unbounded);
        Vector<int>* alpha = (Vector<int>*)_alpha, beta = (Vector<int>*)_beta, room = (Vector<int>*)_room;
        for (var k = 0; k < width; k += lanes)
        {
            var isForbidden = At(node.IsForbidden + (i * width) + k);
            if (Vector.AllWhereAllBitsSet(isForbidden))
                continue;
            for (var c = 0; c < free; c++)
                beta[c] = Vector.ConditionalSelect(IsColumn(k, node.Columns[c]), -cap * 8, At(Beta(node, i, node.Columns[c]) + k));
            var rows = 0;
            for (var s = 0; s < free; s++)
            {
                var j = node.Rows[s];
                if (j == i)
                    continue;
                int* pairs = _table.With(i, j, 0) + k, theirs = _theirs + (j * _n * width) + k, claimed = Alpha(node, j, i);
                var (first, second) = (cap, cap);
                for (var c = 0; c < free; c++)
                {
                    var l = node.Columns[c];
                    var left = room[(rows * free) + c] = At(pairs + (l * width)) - At(theirs + (l * width)) - new Vector<int>(claimed[l]);
                    left -= beta[c];
                    (first, second) = (Vector.Min(first, left), Vector.Min(second, Vector.Max(first, left)));
                }
                alpha[rows++] = Between(first, second);
            }
            for (var c = 0; c < free; c++)
                beta[c] = Vector.ConditionalSelect(IsColumn(k, node.Columns[c]), -cap * 8, Vector.Clamp(Between(room + c, free, alpha, rows, goesHalfway: true), -cap, cap));
            // The last step takes the least entry itself, which makes the claims valid.
            for (var s = 0; s < rows; s++)
                alpha[s] = Between(room + (s * free), 1, beta, free, goesHalfway: false);
            rows = 0;
            for (var s = 0; s < free; s++)
            {
                if (node.Rows[s] != i)
                    At(Alpha(node, i, node.Rows[s]) + k) = Vector.ConditionalSelect(isForbidden, -cap, alpha[rows++]);
                At(Beta(node, i, node.Columns[s]) + k) = Vector.AndNot(beta[s], isForbidden | IsColumn(k, node.Columns[s]));
            }
        }
        Publish(node, i);
    }

    /// <summary>The other rows read row i's beta across the lanes, so they get it transposed.</summary>
    [MethodImpl(Hot)]
    private void Publish(AssignmentNode node, int i)
    {
        int* beta = Beta(node, i, 0), theirs = _theirs + (i * _n * _width);
        for (var c = 0; c < node.Free; c++)
        {
            var k = node.Columns[c];
            for (var d = 0; d < node.Free; d++)
                theirs[(k * _width) + node.Columns[d]] = beta[(node.Columns[d] * _width) + k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Between(Vector<int>* room, int stride, Vector<int>* others, int count, bool goesHalfway)
    {
        var (first, second) = (new Vector<int>(Unbounded), new Vector<int>(Unbounded));
        for (var s = 0; s < count; s++, room += stride)
        {
            var left = *room - others[s];
            (first, second) = (Vector.Min(first, left), Vector.Min(second, Vector.Max(first, left)));
        }
        return goesHalfway ? Between(first, second) : first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Between(Vector<int> first, Vector<int> second) => first + Vector.Min((second - first) >> 1, new Vector<int>(MaxOvershoot));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> IsColumn(int firstLane, int column) => Vector.Equals(Vector<int>.Indices, new Vector<int>(column - firstLane));
}
