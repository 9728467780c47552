using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.OddCycles;

/// <summary>
/// Branch and cut for sparse graphs, on the <see cref="CycleRelaxation"/>. A decision's variable is an edge of the whole graph. It is
/// contracted, as are the edges that their reduced costs decide, so the graph shrinks as the gap does.
/// </summary>
internal sealed class CycleSolver : NodeSolver
{
    /// <summary>A node branches when this many more rounds at its present pace would not prune it.</summary>
    private const double Patience = 5;

    private const int LeastRounds = 3;
    private const int StepsPerRound = 20;

    /// <summary>The edges that a round's search for cycles may look at, for each literal that its sweeps have.</summary>
    private const double ShareOfSearch = 0.25;

    /// <summary>The resolution doubles when a search finds fewer cycles than this for each vertex.</summary>
    private const double FewCycles = 0.25;
    private const int FirstResolution = 8;

    /// <summary>It ends at this many times the side of a square grid with as many vertices.</summary>
    private const double FinestResolution = 16;

    /// <summary>A contraction copies the LP, so it waits until this share of the edges is decided.</summary>
    private const double LeastDecided = 0.02;

    private const double WorkPerLiteral = 3e-6;
    private const double WorkPerStepOfSearch = 1.2e-5;

    private readonly SolveMonitor _monitor;
    private readonly CutGraph _whole;
    private readonly CycleSeparator _separator;
    private readonly TreeRounding _rounding;
    private readonly List<Node> _nodes = [];
    private double _work;

    public CycleSolver(SolveMonitor monitor, CutGraph whole)
    {
        _monitor = monitor;
        _whole = whole;
        _separator = new CycleSeparator(whole.Size, whole.Edges.Length);
        _rounding = new TreeRounding(monitor);
    }

    public override int NodesPerMillisecond => 0;

    public override double? Work => _work + (WorkPerStepOfSearch * _separator.Steps);

    public override void Reset()
    {
        _nodes.Clear();
        _nodes.Add(new Node(new CycleRelaxation(_whole)));
    }

    public override bool Enter(int depth, Decision decision)
    {
        _nodes.RemoveRange(depth + 1, _nodes.Count - depth - 1);
        var parent = _nodes[depth];
        var literal = parent.Lp.Graph.LiteralOf(_whole.Edges[decision.Variable]) ^ (decision.Value ? 0 : 1);
        if (literal == CutGraph.False)
            return false;
        _nodes.Add(parent with { Lp = parent.Lp.With(literal == CutGraph.True ? [] : [literal])! });
        return true;
    }

    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        var pace = 0.0;
        node.Lp.Bound();
        for (var round = 1; node.Lp.Centre.Length > 0 && !_monitor.ShouldStop; round++)
        {
            var value = Ascend(node.Lp);
            var gain = Math.Max(0, value - node.Bound);
            pace = round < LeastRounds ? gain : (pace + gain) / 2;
            node.Bound = Math.Max(node.Bound, value);
            if (node.Bound <= _monitor.Cutoff)
                _rounding.Offer(node.Lp);
            if (node.Bound > _monitor.Cutoff)
                return node.Bound;
            if (depth == 0 && _monitor.Settings.Threads == 1)
                _monitor.RaiseBound(node.Bound);
            if (!ContractDecided(node, value))
                return _monitor.PrunedBound;
            var isStalled = round >= LeastRounds && Patience * pace < _monitor.Cutoff - node.Bound;
            if (!AddCycles(node, isStalled, isRoot: depth == 0))
                break;
        }
        if (node.Lp.Centre.Length == 0)
        {
            _rounding.Offer(node.Lp);
            return _monitor.PrunedBound;
        }
        Branch(node, children);
        return node.Bound;
    }

    private static long LiteralsOfRound(CycleRelaxation lp) =>
        (long)StepsPerRound * CycleRelaxation.SweepsPerStep * (lp.Length + (4 * lp.Centre.Length));

    private double Ascend(CycleRelaxation lp)
    {
        _monitor.Interlude?.Invoke();
        lp.Improve(StepsPerRound);
        _work += WorkPerLiteral * LiteralsOfRound(lp);
        return lp.Bound() - _monitor.Form.Rounding;
    }

    /// <summary>Returns false if no better solution is left.</summary>
    private bool ContractDecided(Node node, double value)
    {
        var decided = Decided(node.Lp, value);
        if (decided.Count <= LeastDecided * node.Lp.Centre.Length)
            return true;
        if (node.Lp.With(decided) is not { } smaller)
            return false;
        node.Lp = smaller;
        smaller.Bound();
        return true;
    }

    /// <summary>Returns whether another round is worth its time.</summary>
    private bool AddCycles(Node node, bool isStalled, bool isRoot)
    {
        node.Lp.DropIdle();
        var found = _separator.Separate(node.Lp, node.Resolution, (long)(ShareOfSearch * LiteralsOfRound(node.Lp)));
        var isFinest = node.Resolution >= FinestResolution * Math.Sqrt(node.Lp.Graph.Size);
        if (!isFinest && (isStalled || found < FewCycles))
            node.Resolution *= 2;
        return !isStalled || !isFinest || (isRoot && found >= 2 * FewCycles);
    }

    private void Branch(Node node, Branches children)
    {
        var z = node.Lp.Centre;
        var graph = node.Lp.Graph;
        var edge = Enumerable.Range(0, z.Length).MaxBy(e => Math.Abs(graph.Edges[e].Value) * (1e-6 + (z[e] * (1 - z[e]))));
        var origin = graph.Origins[edge];
        var isFlipped = (graph.LiteralOf(_whole.Edges[origin]) & 1) == 1;
        var isCut = z[edge] > 0.5 != isFlipped;
        children.Add(new Decision(origin, isCut), node.Bound);
        children.Add(new Decision(origin, !isCut), node.Bound);
    }

    /// <summary>The literals that every better solution makes true.</summary>
    private List<int> Decided(CycleRelaxation lp, double value)
    {
        var literals = new List<int>();
        var costs = lp.ReducedCosts;
        for (var e = 0; e < costs.Length; e++)
        {
            if (value + Math.Abs(costs[e]) > _monitor.Cutoff)
                literals.Add((2 * e) + (costs[e] > 0 ? 1 : 0));
        }
        return literals;
    }

    private sealed record Node(CycleRelaxation Lp)
    {
        public CycleRelaxation Lp { get; set; } = Lp;

        public double Bound { get; set; } = double.NegativeInfinity;

        public int Resolution { get; set; } = FirstResolution;
    }
}
