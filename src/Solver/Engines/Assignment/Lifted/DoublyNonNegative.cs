namespace Quadrille.Solver.Engines.Assignment.Lifted;

/// <summary>
/// <see cref="DualAscent"/> at every node, and the doubly non-negative bound where that leaves so wide a gap that its subtree would take
/// longer. The stronger bound prunes, forbids cells and gives the children their floors. The branching stays the weaker one's.
/// </summary>
internal sealed unsafe class DoublyNonNegative(SolveMonitor monitor, PairTable table) : AssignmentBound
{
    /// <summary>The steps between two looks at the bound.</summary>
    private const int Period = 5;

    private const int MostSteps = 3000;

    /// <summary>A node is left to dual ascent alone once that has closed all but this share of its gap at the root.</summary>
    private const double NarrowShare = 0.2;

    private const int FewestRows = 4;

    /// <summary>A node branches when this many more periods at its present pace would not prune it.</summary>
    private const double Patience = 15;

    /// <summary>The root's bound is the one that is reported for long, and all nodes start from its split.</summary>
    private const double PatienceAtRoot = 400;

    /// <summary>The root reports its bound this often. With no solution to prune by, a node ends after as many steps as these.</summary>
    private const int ReportPeriod = 10 * Period;
    private const int StepsWithoutSolution = 200;

    // The work of dual ascent for each pair of cells.
    private const double WorkOfAscent = 3e-6;
    private const double WorkOfGlance = 1.2e-6;

    private readonly DualAscent _ascent = new(table);
    private readonly Admm _admm = new(table.Size);
    private readonly SplitBound _bound = new(table.Size);
    private readonly Dictionary<AssignmentNode, LiftedNode> _lifted = [];
    private AssignmentNode? _root;
    private AssignmentNode? _parent;
    private long _rootBound;
    private double _work;

    public override double Scale => _ascent.Scale;

    public override double Error => _ascent.Error;

    public override int OwnData => _ascent.OwnData;

    public override int NodesPerMillisecond => 0;

    public override double? Work => _work;

    public override double LookAheadShare => _ascent.LookAheadShare;

    public override void Start(AssignmentNode root)
    {
        _ascent.Start(root);
        _root = root;
    }

    public override void Assign(AssignmentNode parent, AssignmentNode child, int row, int column)
    {
        _ascent.Assign(parent, child, row, column);
        _parent = parent;
    }

    public override long Compute(AssignmentNode node, LaneAssignment solver, long limit, bool glance)
    {
        var bound = _ascent.Compute(node, solver, limit, glance);
        _work += (glance ? WorkOfGlance : WorkOfAscent) * Math.Pow(node.Free, 3) * table.Size;
        node.HasFloors = false;
        var isRoot = node == _root;
        if (isRoot)
            _rootBound = bound;
        var hasSplit = isRoot || (_parent is { HasFloors: true } && node.Last.Row >= 0);
        if (glance || bound > limit || !hasSplit || node.Free < FewestRows || limit - bound < NarrowShare * (limit - _rootBound))
            return bound;

        if (!_lifted.TryGetValue(node, out var lifted) || lifted.Size != node.Free)
            lifted = _lifted[node] = new LiftedNode(table, node, node.Free);
        if (isRoot)
            Report(bound);
        else
            lifted.Inherit(_lifted[_parent!]);
        _admm.Load(lifted, isWarm: !isRoot);
        var floor = Tighten(lifted, limit - node.Fixed, isRoot) + node.Fixed;
        if (floor > limit)
            return limit + 1;
        if (double.IsFinite(floor))
            SetFloors(node, lifted, floor, limit);
        return bound;
    }

    /// <summary>Steps until the bound prunes, or rises too slowly to get there. Returns it certified.</summary>
    private double Tighten(LiftedNode node, long limit, bool isRoot)
    {
        var best = double.NegativeInfinity;
        var pace = double.PositiveInfinity;
        var patience = isRoot ? PatienceAtRoot : Patience;
        for (var step = 1; ; step++)
        {
            var mustEnd = step == MostSteps || monitor.ShouldStop;
            _admm.Step(precise: step % Period == 0 || mustEnd);
            _work += Admm.WorkOfStep(node.Size);
            monitor.Interlude?.Invoke();
            if (step % Period != 0 && !mustEnd)
                continue;
            var estimate = _bound.Estimate(node, _admm.Proposal);
            var gain = Math.Max(0, estimate - best);
            pace = double.IsFinite(pace) ? pace + ((gain - pace) * (isRoot ? 0.1 : 0.3)) : gain;
            best = Math.Max(best, estimate);
            mustEnd |= !(patience * pace >= limit - best) && (monitor.Best is not null || step > StepsWithoutSolution);
            if (!mustEnd && estimate <= limit && !(isRoot && step % ReportPeriod == 0))
                continue;
            var certified = _bound.Certify(node, _admm.Proposal);
            if (isRoot)
                Report(certified);
            if (mustEnd || certified > limit || (estimate > limit && pace * patience < estimate - certified))
                return certified;
        }
    }

    private void Report(double bound) => monitor.RaiseBound(Math.Min((bound / Scale) - Error, monitor.PrunedBound));

    private void SetFloors(AssignmentNode node, LiftedNode lifted, double floor, long limit)
    {
        node.HasFloors = true;
        node.Floor = (long)Math.Max(-IntegerQap.Range, Math.Ceiling(floor));
        for (var cell = 0; cell < lifted.Cells; cell++)
        {
            var own = Math.Clamp(floor + _bound.ReducedCost(cell), -IntegerQap.Range, limit + 1);
            node.Floors[lifted.IndexInNode(cell)] = (int)Math.Ceiling(own);
            if (own > limit)
                node.IsForbidden[lifted.IndexInNode(cell)] = -1;
        }
    }
}
