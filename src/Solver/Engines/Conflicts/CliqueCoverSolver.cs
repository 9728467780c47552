using System.Numerics;
using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Conflicts;

/// <summary>
/// The nodes of a weighted independent set. A solution has at most one vertex of a clique, so cliques with weights that cover every
/// candidate's gain bound what is left (Warren and Hicks). They are grown greedily on sets of bits, as in San Segundo's clique
/// search. A node takes or drops the vertex that was covered last. A decision's variable is a vertex.
/// </summary>
internal sealed class CliqueCoverSolver(SolveMonitor monitor, ConflictGraph graph) : NodeSolver
{
    private const double WorkPerStep = 2.5e-6;

    private readonly List<Node> _nodes = [];
    private readonly ulong[] _uncovered = new ulong[graph.Words];
    private readonly ulong[] _joinable = new ulong[graph.Words];
    private readonly double[] _left = new double[graph.Gains.Length];
    private readonly int[] _clique = new int[graph.Gains.Length];
    private readonly double _margin = monitor.Form.Rounding * graph.Gains.Length;
    private long _steps;

    public override int NodesPerMillisecond => Math.Max(1, 100_000 / (1 + (graph.Gains.Length * graph.Words)));

    public override double? Work => WorkPerStep * _steps * (2 + graph.Words);

    public override void Reset()
    {
        var root = NodeAt(0);
        for (var vertex = 0; vertex < graph.Gains.Length; vertex++)
            root.Candidates[vertex / 64] |= 1UL << vertex;
    }

    [MethodImpl(Lanes.Hot)]
    public override bool Enter(int depth, Decision decision)
    {
        var parent = _nodes[depth];
        var child = NodeAt(depth + 1);
        var vertex = decision.Variable;
        var neighbours = graph.Neighbours(vertex);
        for (var w = 0; w < graph.Words; w++)
            child.Candidates[w] = parent.Candidates[w] & (decision.Value ? ~neighbours[w] : ulong.MaxValue);
        child.Candidates[vertex / 64] &= ~(1UL << vertex);
        child.Taken = decision.Value ? vertex : -1;
        child.Gain = parent.Gain + (decision.Value ? graph.Gains[vertex] : 0);
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        var cover = Cover(node.Candidates);
        var bound = -(node.Gain + cover.Weight + _margin);
        if (bound > monitor.Cutoff)
            return bound;
        if (cover.Vertices == 0)
        {
            Offer(depth);
            return bound;
        }
        // About this share of the good solutions has any one candidate.
        var share = Math.Min(0.5, 0.5 * cover.Cliques / cover.Vertices);
        children.Add(new Decision(cover.Last, true), bound, share);
        if (graph.HasNeighbourIn(cover.Last, node.Candidates))
            children.Add(new Decision(cover.Last, false), bound, 1 - share);
        return bound;
    }

    [MethodImpl(Lanes.Hot)]
    private (double Weight, int Cliques, int Vertices, int Last) Cover(ulong[] candidates)
    {
        var vertices = 0;
        for (var w = 0; w < candidates.Length; w++)
        {
            _uncovered[w] = candidates[w];
            for (var bits = candidates[w]; bits != 0; bits &= bits - 1, vertices++)
                _left[(64 * w) + BitOperations.TrailingZeroCount(bits)] = graph.Gains[(64 * w) + BitOperations.TrailingZeroCount(bits)];
        }
        var weight = 0.0;
        var cliques = 0;
        var last = -1;
        for (var size = Grow(); size > 0; size = Grow(), cliques++)
        {
            var least = double.PositiveInfinity;
            foreach (var member in _clique.AsSpan(0, size))
                least = double.MinNative(least, _left[member]);
            foreach (var member in _clique.AsSpan(0, size))
            {
                _left[member] -= least;
                _uncovered[member / 64] &= _left[member] > 0 ? ulong.MaxValue : ~(1UL << member);
            }
            weight += least;
            last = _clique[size - 1];
        }
        return (weight, cliques, vertices, last);
    }

    /// <summary>A maximal clique of vertices that are not yet covered, from the first of them. Returns its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Grow()
    {
        var joinable = _joinable;
        for (var w = 0; w < joinable.Length; w++)
            joinable[w] = _uncovered[w];
        var size = 0;
        for (var w = 0; w < joinable.Length; w++)
        {
            while (joinable[w] != 0)
            {
                var vertex = _clique[size++] = (64 * w) + BitOperations.TrailingZeroCount(joinable[w]);
                var neighbours = graph.Neighbours(vertex);
                for (var later = w; later < joinable.Length; later++)
                    joinable[later] &= neighbours[later];
            }
        }
        _steps += size + 1;
        return size;
    }

    private void Offer(int depth) =>
        monitor.Offer([.. _nodes.Take(depth + 1).Where(node => node.Taken >= 0).Select(node => graph.Variables[node.Taken]).Order()]);

    private Node NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new Node(new ulong[graph.Words]));
        return _nodes[depth];
    }

    private sealed class Node(ulong[] candidates)
    {
        public ulong[] Candidates { get; } = candidates;

        /// <summary>The vertex that the step to this node took, or -1.</summary>
        public int Taken { get; set; } = -1;

        public double Gain { get; set; }
    }
}
