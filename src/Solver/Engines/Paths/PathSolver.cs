using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Paths;

/// <summary>
/// The nodes of a quadratic shortest path, which grows from the source. The flow rows times an arc's variable say that the arcs after
/// it are a path too, so its pairs with them cost at least a shortest path. With that added to each arc, one more shortest path is
/// a bound: the first step of level-1 RLT, as in Rostami and others. A decision takes the next arc.
/// </summary>
internal sealed class PathSolver(SolveMonitor monitor, AcyclicNetwork network, double[] leastPairs) : NodeSolver
{
    private readonly List<Node> _nodes = [];
    private readonly double[] _lengths = new double[leastPairs.Length];
    private readonly double[] _distances = new double[network.Leaving.Length];
    private readonly double _margin = monitor.Form.Rounding * network.Leaving.Length;

    public override int NodesPerMillisecond => Math.Max(1, 500_000 / (50 + leastPairs.Length));

    /// <summary>For each arc, the least that its pairs with the rest of a path cost.</summary>
    public static double[] LeastPairs(MinForm form, AcyclicNetwork network)
    {
        var least = new double[form.N];
        var lengths = new double[form.N];
        var distances = new double[network.Leaving.Length];
        for (var arc = 0; arc < form.N; arc++)
        {
            Array.Clear(lengths);
            AddPairs(form.Pairs, arc, lengths);
            least[arc] = network.Distances(network.Heads[arc], lengths, distances);
        }
        return least;
    }

    public override void Reset()
    {
        var root = NodeAt(0);
        root.End = network.Source;
        monitor.Form.C.CopyTo(root.Linear, 0);
    }

    [MethodImpl(Lanes.Hot)]
    public override bool Enter(int depth, Decision decision)
    {
        var parent = _nodes[depth];
        var child = NodeAt(depth + 1);
        child.Arc = decision.Variable;
        child.End = network.Heads[child.Arc];
        child.Cost = parent.Cost + parent.Linear[child.Arc];
        parent.Linear.CopyTo(child.Linear, 0);
        AddPairs(monitor.Form.Pairs, child.Arc, child.Linear);
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        var paid = node.Cost - _margin;
        if (node.End == network.Sink)
        {
            Offer(depth);
            return paid;
        }
        for (var arc = 0; arc < _lengths.Length; arc++)
            _lengths[arc] = node.Linear[arc] + leastPairs[arc];
        var bound = paid + network.Distances(node.End, _lengths, _distances);
        foreach (var arc in network.Leaving[node.End])
        {
            if (paid + _lengths[arc] + _distances[network.Heads[arc]] is var through && through <= monitor.Cutoff)
                children.Add(new Decision(arc, true), through);
        }
        return bound;
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddPairs(SparseMatrix pairs, int arc, double[] costs)
    {
        for (var k = pairs.Starts[arc]; k < pairs.Starts[arc + 1]; k++)
            costs[pairs.Columns[k]] += pairs.Values[k];
    }

    private void Offer(int depth) => monitor.Offer([.. _nodes.Skip(1).Take(depth).Select(node => node.Arc).Order()]);

    private Node NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new Node(new double[leastPairs.Length]));
        return _nodes[depth];
    }

    private sealed class Node(double[] linear)
    {
        /// <summary>What each arc costs by itself and with the path so far.</summary>
        public double[] Linear { get; } = linear;

        /// <summary>The path's last arc, and where that leads.</summary>
        public int Arc { get; set; }

        public int End { get; set; }

        public double Cost { get; set; }
    }
}
