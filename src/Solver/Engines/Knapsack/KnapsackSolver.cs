using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Knapsack;

/// <summary>
/// The nodes of a quadratic knapsack problem. Each tightens the split of <see cref="KnapsackPlanes"/> from where it was left,
/// fixes the items that the bound allows, and repeats while that shrinks the problem. A large node with a wide gap goes on to
/// <see cref="SemidefiniteFixing"/>. Profits are the form's costs negated.
/// </summary>
internal sealed class KnapsackSolver : NodeSolver
{
    public const int MaxItems = 3000;

    private const sbyte Free = -1;

    private const int NodeSteps = 60;

    /// <summary>With more free items than this, and a gap of more than that share of one item's profit, the semidefinite bound pays.</summary>
    private const int ManyItems = 60;
    private const double WideGap = 0.3;

    private readonly SolveMonitor _monitor;
    private readonly Structure.Knapsack _knapsack;
    private readonly int _n;
    private readonly double[] _profits;
    private readonly double _margin;
    private readonly List<Node> _nodes = [];
    private readonly List<(int Item, bool Value)> _fixings = [];
    private readonly int[] _byWeight;
    private readonly int[] _free;
    private readonly bool _hasLosses;
    private readonly int _semidefiniteFrom;
    private SemidefiniteFixing? _semidefinite;

    public KnapsackSolver(SolveMonitor monitor, Structure.Knapsack knapsack, int semidefiniteFrom = ManyItems)
    {
        var form = monitor.Form;
        (_monitor, _knapsack, _n, _profits) = (monitor, knapsack, form.N, new double[form.N * form.N]);
        for (var i = 0; i < _n; i++)
        {
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
                _profits[(i * _n) + form.Pairs.Columns[k]] = -form.Pairs.Values[k];
        }
        (_byWeight, _free) = ([.. Enumerable.Range(0, _n).OrderBy(i => knapsack.Weights[i])], new int[_n]);
        (_hasLosses, _semidefiniteFrom) = (form.C.Concat(form.Pairs.Values).Any(cost => cost > 0), semidefiniteFrom);
        // Far more than the rounding of the sums in a bound.
        _margin = 1e-15 * (_n + 100) * form.Magnitude;
        Planes = new KnapsackPlanes(_profits, _n);
    }

    public KnapsackPlanes Planes { get; }

    public override int NodesPerMillisecond => 2;

    /// <summary>The planes of the whole problem, with no item fixed by its bound and no limit on their number.</summary>
    public KnapsackPlanes TunedAtRoot()
    {
        Reset();
        var free = ListFree(_nodes[0]);
        Planes.Load(new FreeItems(free.Items, free.Linear, free.Room, most: _n), _knapsack.Weights);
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
        var (node, mayRelax) = (_nodes[depth], _n <= SemidefiniteFixing.MaxItems);
        while (true)
        {
            var free = ListFree(node);
            if (-node.Profit <= _monitor.Cutoff + _margin)
                Offer(node);
            if (free.Items.IsEmpty)
                return -node.Profit;

            Planes.Load(free, _knapsack.Weights);
            Planes.Tighten(Needed(node), depth == 0 ? 1000 : NodeSteps, depth == 0 ? 10 : 1, _monitor.Token);
            var gap = Gap(node, Planes.Certify(node.Linear, _knapsack.Weights));
            if (gap < 0 || !ListForced(node, gap, out var branch) || !FixForced(node))
                return Pruned(node);
            if (branch < 0 || (_fixings.Count > Planes.Count / 8 && !_monitor.ShouldStop))
                continue;
            if (mayRelax && Planes.Count > _semidefiniteFrom && gap > WideGap * LikelyProfit(node, branch))
            {
                (mayRelax, _semidefinite) = (false, _semidefinite ?? new SemidefiniteFixing(_profits, _knapsack.Weights, _hasLosses));
                _fixings.Clear();
                if (Gap(node, _semidefinite.Run(ListFree(node), Needed(node), _fixings, _monitor.Token)) < 0 || !FixForced(node))
                    return Pruned(node);
                continue;
            }
            var first = Planes.Average[branch] >= 0.5;
            children.Add(new Decision(Planes.Items[branch], first), -node.Bound);
            children.Add(new Decision(Planes.Items[branch], !first), -node.Bound);
            return -node.Bound;
        }
    }

    private void Offer(Node node) => _monitor.Offer([.. Enumerable.Range(0, _n).Where(i => node.States[i] == 1)]);

    /// <summary>What the free items must add for a better solution.</summary>
    private double Needed(Node node) => -_monitor.Cutoff - node.Profit - _margin;

    /// <summary>Notes a bound on what the free items add, and returns by how much it passes what is needed.</summary>
    private double Gap(Node node, double bound)
    {
        node.Bound = Math.Min(node.Bound, node.Profit + bound + _margin);
        return bound - Needed(node);
    }

    private double Pruned(Node node) => Math.Max(-node.Bound, Math.BitIncrement(_monitor.Cutoff));

    private Node NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new Node(_n));
        return _nodes[depth];
    }

    [MethodImpl(Lanes.Hot)]
    private FreeItems ListFree(Node node)
    {
        var (count, most, room) = (0, 0, node.Room);
        foreach (var item in _byWeight)
        {
            if (node.States[item] == Free && _knapsack.Weights[item] > node.Room)
                node.States[item] = 0;
            if (node.States[item] != Free)
                continue;
            _free[count++] = item;
            most += (room -= _knapsack.Weights[item]) >= 0 ? 1 : 0;
        }
        return new FreeItems(_free.AsSpan(0, count), node.Linear, node.Room, most);
    }

    /// <summary>Lists each item one of whose values loses more than the gap, and picks the item to branch on. Returns false if nothing is left.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool ListForced(Node node, double gap, out int branch)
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
        return true;
    }

    private bool FixForced(Node node)
    {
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
