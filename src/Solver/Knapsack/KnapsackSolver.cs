using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Knapsack;

/// <summary>
/// The nodes of a quadratic knapsack problem. Each tightens the split of <see cref="KnapsackPlanes"/> from where it was left,
/// fixes the items that the bound allows, and repeats while that shrinks the problem. Profits are the form's costs negated.
/// </summary>
internal sealed class KnapsackSolver : NodeSolver
{
    public const int MaxItems = 3000;

    private const sbyte Free = -1;

    private const int NodeSteps = 60;

    private readonly SolveMonitor _monitor;
    private readonly Structure.Knapsack _knapsack;
    private readonly int _n;
    private readonly double[] _profits;
    private readonly double _margin;
    private readonly List<Node> _nodes = [];
    private readonly List<(int Item, bool Value)> _fixings = [];

    public KnapsackSolver(SolveMonitor monitor, Structure.Knapsack knapsack)
    {
        var form = monitor.Form;
        (_monitor, _knapsack, _n, _profits) = (monitor, knapsack, form.N, new double[form.N * form.N]);
        for (var i = 0; i < _n; i++)
        {
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
                _profits[(i * _n) + form.Pairs.Columns[k]] = -form.Pairs.Values[k];
        }
        // Far more than the rounding of the sums in a bound.
        _margin = 1e-15 * (_n + 100) * form.Magnitude;
        Planes = new KnapsackPlanes(_profits, _n);
    }

    public KnapsackPlanes Planes { get; }

    public override int NodesPerMillisecond => 2;

    /// <summary>The planes of the whole problem, with no item fixed by its bound.</summary>
    public KnapsackPlanes TunedAtRoot()
    {
        Reset();
        Planes.Load(ListFree(_nodes[0]), _nodes[0].Linear, _knapsack.Weights, _knapsack.Capacity);
        Planes.Tighten(-_monitor.Incumbent, 1000, 1e6, _monitor.Token);
        return Planes;
    }

    public override void Reset()
    {
        var root = NodeAt(0);
        (root.Profit, root.Room, root.Bound) = (0, _knapsack.Capacity, double.PositiveInfinity);
        for (var i = 0; i < _n; i++)
            (root.States[i], root.Linear[i]) = (Free, -_monitor.Form.C[i]);
    }

    public override bool Enter(int depth, Decision decision)
    {
        var (parent, child) = (_nodes[depth], NodeAt(depth + 1));
        (child.Profit, child.Room, child.Bound) = (parent.Profit, parent.Room, parent.Bound);
        parent.States.CopyTo(child.States, 0);
        parent.Linear.CopyTo(child.Linear, 0);
        return child.States[decision.Variable] == Free ? Fix(child, decision.Variable, decision.Value) : child.States[decision.Variable] == 1 == decision.Value;
    }

    [MethodImpl(Lanes.Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        while (true)
        {
            var count = ListFree(node);
            if (-node.Profit <= _monitor.Cutoff + _margin)
                _monitor.Offer([.. Enumerable.Range(0, _n).Where(i => node.States[i] == 1)]);
            if (count == 0)
                return -node.Profit;

            // What the free items must add for a better solution.
            var needed = -_monitor.Cutoff - node.Profit - _margin;
            Planes.Load(count, node.Linear, _knapsack.Weights, node.Room);
            Planes.Tighten(needed, depth == 0 ? 1000 : NodeSteps, depth == 0 ? 10 : 1, _monitor.Token);
            var bound = Planes.Certify(node.Linear, _knapsack.Weights);
            node.Bound = Math.Min(node.Bound, node.Profit + bound + _margin);
            if (bound < needed || !FixByLosses(node, bound - needed, out var branch))
                return Math.Max(-node.Bound, Math.BitIncrement(_monitor.Cutoff));
            if (branch >= 0 && (_fixings.Count <= count / 8 || _monitor.ShouldStop))
            {
                var first = Planes.Average[branch] >= 0.5;
                children.Add(new Decision(Planes.Items[branch], first), -node.Bound);
                children.Add(new Decision(Planes.Items[branch], !first), -node.Bound);
                return -node.Bound;
            }
        }
    }

    private Node NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new Node(_n));
        return _nodes[depth];
    }

    private int ListFree(Node node)
    {
        var count = 0;
        for (var i = 0; i < _n; i++)
        {
            if (node.States[i] == Free && _knapsack.Weights[i] > node.Room)
                node.States[i] = 0;
            if (node.States[i] == Free)
                Planes.Items[count++] = i;
        }
        return count;
    }

    /// <summary>Fixes each item one of whose values loses more than the gap, and picks the item to branch on. Returns false if nothing is left.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool FixByLosses(Node node, double gap, out int branch)
    {
        var best = 0.0;
        branch = -1;
        _fixings.Clear();
        for (var k = 0; k < Planes.Count; k++)
        {
            var (without, with) = Planes.Losses(k, _knapsack.Weights);
            if (without > gap && with > gap)
                return false;
            var score = LikelyProfit(node, k) / (_knapsack.Weights[Planes.Items[k]] + 1.0);
            if (without > gap || with > gap)
                _fixings.Add((Planes.Items[k], without > gap));
            else if (branch < 0 || score > best)
                (best, branch) = (score, k);
        }
        foreach (var (item, value) in _fixings)
        {
            if (!Fix(node, item, value))
                return false;
        }
        return true;
    }

    /// <summary>What an item earns beside the others, each taken as far as the relaxation takes it.</summary>
    private double LikelyProfit(Node node, int k)
    {
        var s = node.Linear[Planes.Items[k]];
        for (var j = 0; j < Planes.Count; j++)
            s += Planes.Average[j] * _profits[(Planes.Items[k] * _n) + Planes.Items[j]];
        return s;
    }

    private bool Fix(Node node, int item, bool value)
    {
        node.States[item] = (sbyte)(value ? 1 : 0);
        if (!value)
            return true;
        (node.Profit, node.Room) = (node.Profit + node.Linear[item], node.Room - _knapsack.Weights[item]);
        for (var j = 0; j < _n; j++)
            node.Linear[j] += _profits[(item * _n) + j];
        return node.Room >= 0;
    }

    private sealed class Node(int n)
    {
        public sbyte[] States { get; } = new sbyte[n];

        /// <summary>Each item's own profit and that of its pairs with the items taken.</summary>
        public double[] Linear { get; } = new double[n];

        public double Profit { get; set; }

        public long Room { get; set; }

        /// <summary>No solution below this node has more profit.</summary>
        public double Bound { get; set; }
    }
}
