using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Knapsack;

/// <summary>
/// The nodes of a quadratic knapsack problem. Each tightens the split of <see cref="KnapsackPlanes"/> from where it was left,
/// fixes the items that the bound allows, and repeats while that shrinks the problem. A large node with a wide gap goes on to
/// <see cref="SemidefiniteFixing"/>. With several <see cref="Resources"/> the planes are those of their surrogate.
/// Profits are the form's costs negated.
/// </summary>
internal sealed class KnapsackSolver : NodeSolver
{
    public const int MaxItems = 3000;

    private const sbyte Free = -1;

    private const int RootSteps = 1000;
    private const int NodeSteps = 60;

    // With several resources: how often the surrogate is chosen anew, and the steps between.
    private const int RootSurrogates = 30;
    private const int NodeSurrogates = 2;
    private const int SurrogateSteps = 20;

    /// <summary>With more free items than this, and a gap of more than that share of one item's profit, the semidefinite bound pays.</summary>
    private const int ManyItems = 60;
    private const double WideGap = 0.3;

    private const double SemidefiniteWorkPerCube = 1.5e-5;

    private readonly SolveMonitor _monitor;
    private readonly Resources _resources;
    private readonly int _n;
    private readonly double[] _profits;
    private readonly double _margin;
    private readonly List<Node> _nodes = [];
    private readonly List<(int Item, bool Value)> _fixings = [];
    private readonly long[] _weights;
    private readonly int[] _free;
    private readonly bool _hasLosses;
    private readonly int _semidefiniteFrom;
    private SemidefiniteFixing? _semidefinite;
    private double _semidefiniteWork;

    public KnapsackSolver(SolveMonitor monitor, Resources resources, int semidefiniteFrom = ManyItems)
    {
        var form = monitor.Form;
        _monitor = monitor;
        _resources = resources;
        _n = form.N;
        _profits = new double[_n * _n];
        for (var i = 0; i < _n; i++)
        {
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
                _profits[(i * _n) + form.Pairs.Columns[k]] = -form.Pairs.Values[k];
        }
        _weights = new long[_n];
        _free = new int[_n];
        _hasLosses = form.C.Concat(form.Pairs.Values).Any(cost => cost > 0);
        _semidefiniteFrom = semidefiniteFrom;
        // Far more than the rounding of the sums in a bound.
        _margin = 1e-15 * (_n + 100) * form.Magnitude;
        Planes = new KnapsackPlanes(_profits, _n);
    }

    public KnapsackPlanes Planes { get; }

    public override int NodesPerMillisecond => 2;

    public override double? Work => Planes.Work + _semidefiniteWork;

    private bool HasOneResource => _resources.Rows.Length == 1;

    /// <summary>The planes of the whole problem, with no item fixed by its bound and no limit on their number.</summary>
    public KnapsackPlanes TunedAtRoot()
    {
        Reset();
        var free = ListFree(_nodes[0]);
        Planes.Load(new FreeItems(free.Items, free.Linear, free.Room, most: _n), _weights);
        Planes.Tighten(-_monitor.Incumbent, RootSteps, 1e6, _monitor.Token);
        return Planes;
    }

    public override void Reset()
    {
        var root = NodeAt(0);
        root.Profit = 0;
        root.Bound = double.PositiveInfinity;
        Array.Fill(root.Multipliers, 1.0 / root.Multipliers.Length);
        for (var r = 0; r < root.Rooms.Length; r++)
            root.Rooms[r] = _resources.Rows[r].Capacity;
        for (var i = 0; i < _n; i++)
            (root.States[i], root.Linear[i]) = (Free, -_monitor.Form.C[i]);
    }

    public override bool Enter(int depth, Decision decision)
    {
        var (parent, child) = (_nodes[depth], NodeAt(depth + 1));
        child.Profit = parent.Profit;
        child.Bound = parent.Bound;
        parent.Rooms.CopyTo(child.Rooms, 0);
        parent.Multipliers.CopyTo(child.Multipliers, 0);
        parent.States.CopyTo(child.States, 0);
        parent.Linear.CopyTo(child.Linear, 0);
        return child.States[decision.Variable] == Free ? Fix(child, decision.Variable, decision.Value) : child.States[decision.Variable] == 1 == decision.Value;
    }

    [MethodImpl(Lanes.Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        var mayRelax = HasOneResource && _n <= SemidefiniteFixing.MaxItems;
        while (true)
        {
            var free = ListFree(node);
            if (-node.Profit <= _monitor.Cutoff + _margin)
                Offer(node);
            if (free.Items.IsEmpty)
                return -node.Profit;

            _monitor.Interlude?.Invoke();
            Tighten(node, free, isRoot: depth == 0);
            var gap = Gap(node, Planes.Certify(node.Linear, _weights));
            if (gap < 0 || !ListForced(node, gap, out var branch) || !FixForced(node))
                return Pruned(node);
            if (branch < 0 || (_fixings.Count > Planes.Count / 8 && !_monitor.ShouldStop))
                continue;
            if (mayRelax && Planes.Count > _semidefiniteFrom && gap > WideGap * LikelyProfit(node, branch))
            {
                mayRelax = false;
                _semidefinite ??= new SemidefiniteFixing(_profits, _weights, _hasLosses);
                _fixings.Clear();
                _semidefiniteWork += SemidefiniteWorkPerCube * Math.Pow(Planes.Count, 3);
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

    [MethodImpl(Lanes.Hot)]
    private void Tighten(Node node, FreeItems free, bool isRoot)
    {
        for (var round = HasOneResource ? 0 : isRoot ? RootSurrogates : NodeSurrogates; round > 0; round--)
        {
            Planes.Load(free, _weights);
            if (Planes.Tighten(Needed(node), SurrogateSteps, patience: 1, _monitor.Token))
                return;
            _resources.Reweigh(node.Multipliers, node.Rooms, Planes);
            free = ListFree(node);
        }
        Planes.Load(free, _weights);
        Planes.Tighten(Needed(node), isRoot ? RootSteps : HasOneResource ? NodeSteps : SurrogateSteps, isRoot ? 10 : 1, _monitor.Token);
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
            _nodes.Add(new Node(_n, _resources.Rows.Length));
        return _nodes[depth];
    }

    /// <summary>Leaves out the items that no longer fit, and sets the weights of the node's surrogate.</summary>
    [MethodImpl(Lanes.Hot)]
    private FreeItems ListFree(Node node)
    {
        for (var r = 0; r < node.Rooms.Length; r++)
        {
            var weights = _resources.Rows[r].Weights;
            for (var item = 0; item < _n; item++)
            {
                if (weights[item] > node.Rooms[r] && node.States[item] == Free)
                    node.States[item] = 0;
            }
        }
        var count = 0;
        foreach (var item in _resources.ByWeight[0])
        {
            if (node.States[item] == Free)
                _free[count++] = item;
        }
        var most = count;
        for (var r = 0; r < node.Rooms.Length; r++)
            most = Math.Min(most, MostItems(node, r));
        return new FreeItems(_free.AsSpan(0, count), node.Linear, _resources.Combine(node.Multipliers, node.Rooms, _weights), most);
    }

    [MethodImpl(Lanes.Hot)]
    private int MostItems(Node node, int resource)
    {
        var most = 0;
        var room = node.Rooms[resource];
        foreach (var item in _resources.ByWeight[resource])
        {
            if (node.States[item] != Free)
                continue;
            room -= _resources.Rows[resource].Weights[item];
            if (room < 0)
                break;
            most++;
        }
        return most;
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
            var (without, with) = Planes.Losses(k, _weights);
            if (without > gap && with > gap)
                return false;
            var score = LikelyProfit(node, k) / (_weights[Planes.Items[k]] + 1.0);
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
        node.Profit += node.Linear[item];
        for (var j = 0; j < _n; j++)
            node.Linear[j] += _profits[(item * _n) + j];
        var fits = true;
        for (var r = 0; r < node.Rooms.Length; r++)
        {
            node.Rooms[r] -= _resources.Rows[r].Weights[item];
            fits &= node.Rooms[r] >= 0;
        }
        return fits;
    }

    private sealed class Node(int n, int resources)
    {
        public sbyte[] States { get; } = new sbyte[n];

        /// <summary>Each item's own profit and that of its pairs with the items taken.</summary>
        public double[] Linear { get; } = new double[n];

        public double Profit { get; set; }

        public long[] Rooms { get; } = new long[resources];

        public double[] Multipliers { get; } = new double[resources];

        /// <summary>No solution below this node has more profit.</summary>
        public double Bound { get; set; }
    }
}
