using System.Numerics;
using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Conflicts;

/// <summary>
/// The nodes of an independent set with gains on pairs. The candidates are split into cliques. A clique's row times a vertex says that
/// the vertex pairs with at most one member, so it is credited with its best pair in each earlier clique, and the cliques' best credits
/// add up to a bound (Shimizu, Yamaguchi and Masuda). A child takes one vertex, and leaves the later ones to its siblings.
/// That order depends on the path alone.
/// </summary>
internal sealed unsafe class PairCoverSolver : NodeSolver
{
    private const double WorkPerEntry = 3.5e-7;

    private readonly SolveMonitor _monitor;
    private readonly ConflictGraph _graph;
    private readonly Arena _arena = new();
    private readonly List<Node> _nodes = [];
    private readonly int _n;
    private readonly int _width;
    private readonly double _margin;
    private readonly double* _pairs;
    private readonly double* _credits;
    private readonly ulong[] _uncovered;
    private readonly ulong[] _joinable;
    private long _rowsRead;

    public PairCoverSolver(SolveMonitor monitor, ConflictGraph graph)
    {
        _monitor = monitor;
        _graph = graph;
        _n = graph.Gains.Length;
        _width = Padded<double>(_n);
        _margin = monitor.Form.Rounding * _n;
        _credits = _arena.Take<double>(_width);
        _pairs = _arena.Take<double>(_n * _width);
        _uncovered = new ulong[graph.Words];
        _joinable = new ulong[graph.Words];
        for (var vertex = 0; vertex < _n; vertex++)
            graph.FillPairGains(vertex, new Span<double>(_pairs + (vertex * _width), _n));
    }

    public override int NodesPerMillisecond => Math.Max(1, 1_000_000 / (100 + (_n * _n)));

    public override double? Work => WorkPerEntry * _rowsRead * (_width + 100);

    public override void Reset()
    {
        var root = NodeAt(0);
        _graph.Gains.CopyTo(new Span<double>(root.Gains, _n));
        for (var vertex = 0; vertex < _n; vertex++)
            root.Candidates[vertex / 64] |= 1UL << vertex;
    }

    [MethodImpl(Hot)]
    public override bool Enter(int depth, Decision decision)
    {
        var parent = _nodes[depth];
        var child = NodeAt(depth + 1);
        var vertex = child.Taken = decision.Variable;
        Array.Clear(child.Candidates);
        for (var k = 0; parent.Order[k] != vertex; k++)
            child.Candidates[parent.Order[k] / 64] |= 1UL << parent.Order[k];
        var neighbours = _graph.Neighbours(vertex);
        for (var w = 0; w < neighbours.Length; w++)
            child.Candidates[w] &= ~neighbours[w];
        child.Gain = parent.Gain + parent.Gains[vertex];
        for (var k = 0; k < _width; k += Vector<double>.Count)
            At(child.Gains + k) = At(parent.Gains + k) + At(_pairs + (vertex * _width) + k);
        return true;
    }

    [MethodImpl(Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        if (-(node.Gain + _margin) <= _monitor.Cutoff)
            Offer(depth);
        node.Candidates.CopyTo(_uncovered, 0);
        Copy(node.Gains, _credits, _width);
        var most = node.Gain + _margin;
        for (int start = 0, end; (end = Grow(node.Order, start)) > start; start = end)
        {
            // A child's gain is its vertex's credit at most, beside the best of the earlier cliques.
            for (var k = start; k < end; k++)
            {
                if (-(most + _credits[node.Order[k]]) is var bound && bound <= _monitor.Cutoff)
                    children.Add(new Decision(node.Order[k], true), bound);
            }
            most += Math.Max(0, _credits[node.Order[end - 1]]);
            Credit(node.Order.AsSpan(start, end - start));
        }
        return -most;
    }

    /// <summary>Lists a maximal clique of uncovered vertices, the least credit first, so that its members are alike. Returns its end.</summary>
    [MethodImpl(Hot)]
    private int Grow(int[] order, int end)
    {
        var joinable = _joinable;
        for (var w = 0; w < joinable.Length; w++)
            joinable[w] = _uncovered[w];
        while (LeastCredited(joinable) is >= 0 and var vertex)
        {
            order[end++] = vertex;
            _uncovered[vertex / 64] &= ~(1UL << vertex);
            var neighbours = _graph.Neighbours(vertex);
            for (var w = 0; w < joinable.Length; w++)
                joinable[w] &= neighbours[w];
        }
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LeastCredited(ulong[] set)
    {
        var best = -1;
        var least = double.PositiveInfinity;
        for (var w = 0; w < set.Length; w++)
        {
            for (var bits = set[w]; bits != 0; bits &= bits - 1)
            {
                var vertex = (64 * w) + BitOperations.TrailingZeroCount(bits);
                best = _credits[vertex] < least ? vertex : best;
                least = double.MinNative(least, _credits[vertex]);
            }
        }
        return best;
    }

    [MethodImpl(Hot)]
    private void Credit(ReadOnlySpan<int> clique)
    {
        _rowsRead += clique.Length + 1;
        for (var k = 0; k < _width; k += Vector<double>.Count)
        {
            var best = Vector<double>.Zero;
            foreach (var member in clique)
                best = Vector.MaxNative(best, At(_pairs + (member * _width) + k));
            At(_credits + k) += best;
        }
    }

    private void Offer(int depth) => _monitor.Offer([.. _nodes.Skip(1).Take(depth).Select(node => _graph.Variables[node.Taken]).Order()]);

    private Node NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new Node(new ulong[_graph.Words], new int[_n], _arena.Take<double>(_width)));
        return _nodes[depth];
    }

    private sealed class Node(ulong[] candidates, int[] order, double* gains)
    {
        public ulong[] Candidates { get; } = candidates;

        /// <summary>The candidates, clique by clique.</summary>
        public int[] Order { get; } = order;

        /// <summary>What each vertex gains by itself and with those taken.</summary>
        public double* Gains { get; } = gains;

        public int Taken { get; set; }

        public double Gain { get; set; }
    }
}
