using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Convex;

/// <summary>
/// Branch and bound on convex quadratic programs, after Billionnet, Elloumi and Plateau's reformulation. A node is a few steps of the
/// <see cref="ActiveSet"/> method from its parent's point. It is all in double precision, so it closes gaps that a bound which is tuned in
/// single precision cannot, as those at an optimum of 0.
/// </summary>
internal sealed unsafe class ConvexSolver : NodeSolver
{
    /// <summary>A variable that is farther than this from 0 and 1 is fractional.</summary>
    private const double Fractional = 1e-3;

    /// <summary>The weight of a variable's diagonal beside its pseudo-costs, which say nothing while the relaxation is level.</summary>
    private const double TieBreak = 1e-9;

    private readonly SolveMonitor _monitor;
    private readonly Relaxation _relaxation;
    private readonly ActiveSet _activeSet;
    private readonly PseudoCosts _pseudoCosts;
    private readonly List<Node> _nodes = [];
    private readonly Arena _arena = new();
    private readonly double* _slopes;

    public ConvexSolver(SolveMonitor monitor, Relaxation relaxation)
    {
        _monitor = monitor;
        _relaxation = relaxation;
        _activeSet = new ActiveSet(relaxation);
        _pseudoCosts = new PseudoCosts(relaxation.Size);
        _slopes = _arena.Take<double>(relaxation.Width);
    }

    public override int NodesPerMillisecond => 1;

    public override double? Work => DiagonalSearch.TypicalWork(_relaxation.Size) + _activeSet.Work;

    /// <summary>The scaled bound that prunes. With no solution yet, it is above every point's value.</summary>
    private double Needed => (Math.Min(_monitor.Cutoff, _monitor.Form.Magnitude + 1) + _monitor.Form.Rounding) * _relaxation.Scale;

    public override void Reset()
    {
        var root = NodeAt(0);
        Array.Fill(root.States, Relaxation.Free);
        root.Bound = double.NegativeInfinity;
        _activeSet.Start();
    }

    [MethodImpl(Lanes.Hot)]
    public override bool Enter(int depth, Decision decision)
    {
        var parent = _nodes[depth];
        var child = NodeAt(depth + 1);
        var value = (sbyte)(decision.Value ? 1 : 0);
        if (parent.States[decision.Variable] == 1 - value)
            return false;
        parent.States.CopyTo(child.States, 0);
        child.States[decision.Variable] = value;
        child.Bound = parent.Bound;
        _activeSet.Restore(parent.Snapshot);
        child.Step = (decision, Math.Abs(value - _activeSet.X[decision.Variable]));
        _activeSet.Fix(decision.Variable, value);
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        node.Value = Minimum(node);
        node.Bound = node.Value > node.Bound ? node.Value : node.Bound;
        if (node.Step.Distance > Fractional)
            _pseudoCosts.Observe(node.Step.Decision, node.Step.Distance, node.Value - _nodes[depth - 1].Value);
        if (node.Bound > Needed || !FixBySlopes(node))
            return _monitor.PrunedBound;

        _activeSet.Save(node.Snapshot);
        var variable = BranchingVariable(node);
        if (variable < 0 || depth == 0 || _activeSet.X[variable] is 0 or 1)
            OfferRounded();
        if (variable < 0)
            return _monitor.PrunedBound;
        var bound = (node.Bound / _relaxation.Scale) - _monitor.Form.Rounding;
        var nearest = _activeSet.X[variable] > 0.5;
        children.Add(new Decision(variable, nearest), bound);
        children.Add(new Decision(variable, !nearest), bound);
        return bound;
    }

    /// <summary>Certified. It may end early, with a bound that prunes.</summary>
    private double Minimum(Node node)
    {
        _activeSet.Minimise(node.States, Needed + 1e-9);
        return _relaxation.Certify(_activeSet.X, _activeSet.Multipliers, node.States, _slopes);
    }

    /// <summary>Fixes the variables whose slopes pass the gap. Returns whether the rows can still be met.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool FixBySlopes(Node node)
    {
        var gap = Needed - node.Value;
        for (var i = 0; i < node.States.Length; i++)
        {
            if (node.States[i] != Relaxation.Free || !(Math.Abs(_slopes[i]) > gap))
                continue;
            node.States[i] = (sbyte)(_slopes[i] > 0 ? 0 : 1);
            _activeSet.Fix(i, node.States[i]);
        }
        return _relaxation.CanMeetRows(node.States);
    }

    /// <summary>The free variable with the best pseudo-costs; -1 if none is free.</summary>
    [MethodImpl(Lanes.Hot)]
    private int BranchingVariable(Node node)
    {
        var best = -1;
        var bestScore = double.NegativeInfinity;
        for (var i = 0; i < node.States.Length; i++)
        {
            if (node.States[i] != Relaxation.Free)
                continue;
            var x = _activeSet.X[i];
            if (x is > Fractional and < 1 - Fractional && !_pseudoCosts.IsKnown(i) && !_monitor.ShouldStop)
                TryBothWays(node, i);
            var score = _pseudoCosts.Score(i, x) + (TieBreak * _relaxation.Diagonal[i] * (TieBreak + Math.Sqrt(x * (1 - x))));
            if (score <= bestScore)
                continue;
            best = i;
            bestScore = score;
        }
        return best;
    }

    /// <summary>Strong branching, for a variable's first pseudo-costs.</summary>
    private void TryBothWays(Node node, int variable)
    {
        for (sbyte value = 0; value < 2; value++)
        {
            var distance = Math.Abs(value - _activeSet.X[variable]);
            node.States[variable] = value;
            _activeSet.Fix(variable, value);
            _pseudoCosts.Observe(new Decision(variable, value == 1), distance, Minimum(node) - node.Value);
            _activeSet.Restore(node.Snapshot);
        }
        node.States[variable] = Relaxation.Free;
    }

    private void OfferRounded() => _monitor.Offer([.. Enumerable.Range(0, _relaxation.Size).Where(i => _activeSet.X[i] > 0.5)]);

    private Node NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new Node(_relaxation));
        return _nodes[depth];
    }

    private sealed class Node(Relaxation relaxation)
    {
        /// <summary>Each variable's value, or <see cref="Relaxation.Free"/>.</summary>
        public sbyte[] States { get; } = new sbyte[relaxation.Size];

        public ActiveSet.Snapshot Snapshot { get; } = new(relaxation.Size + relaxation.RowCount);

        /// <summary>The scaled bound of its own tangent plane.</summary>
        public double Value { get; set; }

        /// <summary>The best of those on its path.</summary>
        public double Bound { get; set; }

        /// <summary>The decision that made it, and how far that moved the variable.</summary>
        public (Decision Decision, double Distance) Step { get; set; }
    }
}
