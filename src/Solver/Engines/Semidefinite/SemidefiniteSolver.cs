using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>Chooses the rank of a <see cref="SemidefiniteSolver{TRank}"/>.</summary>
internal static class SemidefiniteSolver
{
    /// <summary>Past this, the dense matrices of a node take too long to be of use.</summary>
    public const int MaxVariables = 1200;

    // Each cut may raise the rank of the optimum. Below that rank the estimate runs ahead of what the multipliers prove.
    private const int SpinsOfRank16 = 40;
    private const int SpinsOfRank32 = 70;

    public static NodeSolver For(SolveMonitor monitor, SpinProblem problem, bool usesCuts = true)
    {
        if (problem.Size <= SpinsOfRank16 || !usesCuts)
            return new SemidefiniteSolver<Rank16>(monitor, problem, usesCuts);
        return problem.Size <= SpinsOfRank32
            ? new SemidefiniteSolver<Rank32>(monitor, problem, usesCuts)
            : new SemidefiniteSolver<Rank64>(monitor, problem, usesCuts);
    }
}

/// <summary>
/// The nodes of the semidefinite search. A node runs rounds of the <see cref="Lagrangian{TRank}"/> with fresh cuts until a
/// <see cref="Certificate"/> prunes it, or its estimate rises too slowly to get there. Then it fixes what its duals allow, and branches.
/// </summary>
internal sealed class SemidefiniteSolver<TRank> : NodeSolver where TRank : IRank
{
    // V is shaken in each cycle, since it cannot by itself regain a rank that it has lost.
    private const float Noise = 0.02f;
    private const float NoiseWithoutCuts = 0.003f;

    private const int TrianglesPerSpin = 3;
    private const int ColdSteps = 100;
    private const int CyclesPerRounding = 4;

    /// <summary>A certificate is tried once the estimate is within this of what is needed, for each spin.</summary>
    private const double NearlyNeeded = 1e-5;

    /// <summary>A node branches once more certificates than this have failed.</summary>
    private const int MostFailures = 30;

    /// <summary>An estimate beyond this for each pair of spins shows that single precision has broken down.</summary>
    private const double LargestEstimate = 100;

    /// <summary>A node branches when this many more cycles at its present pace would not prune it.</summary>
    private const double Patience = 8;
    private const double PatienceWithoutCuts = 3;

    /// <summary>Without cuts a certificate costs as much as the node, so deeper nodes that branch keep their parent's bound.</summary>
    private const int CertifiedDepthWithoutCuts = 8;

    /// <summary>Without cuts most nodes end within this many cycles, and only those that last longer are shaken.</summary>
    private const int UnshakenCyclesWithoutCuts = 4;

    /// <summary>The bounds down to this depth are those reported for long, and are certified with care.</summary>
    private const int ReportedDepth = 3;

    /// <summary>Only vectors that are this nearly parallel are tested for being tied.</summary>
    private const float NearlyTied = 0.8f;

    // The cycles that a node runs before it may branch, and after which it must.
    private const int LeastColdCycles = 12;
    private const int MostCycles = 400;

    /// <summary>Larger cuts are sought once no triangle is violated by more than this.</summary>
    private const double SmallViolation = 0.3;

    private readonly SolveMonitor _monitor;
    private readonly SpinProblem _problem;
    private readonly NodeProblem _local;
    private readonly Lagrangian<TRank> _lagrangian;
    private readonly Certificate _certificate;
    private readonly CutSeparator _separator;
    private readonly SpinRounding _rounding;
    private readonly List<SpinNode> _nodes = [];
    private readonly Polish<TRank> _polish;
    private readonly Contraction _contraction;
    private readonly double[] _signs;
    private readonly SpinBranching<TRank> _branching;
    private readonly bool _usesCuts;

    public SemidefiniteSolver(SolveMonitor monitor, SpinProblem problem, bool usesCuts)
    {
        _usesCuts = usesCuts;
        _monitor = monitor;
        _problem = problem;
        _local = new NodeProblem(problem);
        _polish = new Polish<TRank>(problem.Size);
        _contraction = new Contraction(problem, Rank);
        _lagrangian = new Lagrangian<TRank>(problem, _local);
        _certificate = new Certificate(problem.Size);
        _separator = new CutSeparator(problem.Size);
        _rounding = new SpinRounding(monitor, problem, Rank);
        _branching = new SpinBranching<TRank>(problem, _local);
        _signs = new double[problem.Size];
    }

    private static int Rank => Point<TRank>.Rank;

    public override int NodesPerMillisecond => 0;

    public override double? Work => _lagrangian.Work;

    private bool HasRows => _problem.Rows.Length > 0;

    /// <summary>The scaled value that a certificate must reach to prune. With no solution yet, it is above every point's.</summary>
    private double Needed => (Math.Min(_monitor.Cutoff - _local.Constant, _problem.Reach + 1) + (2 * _problem.Margin)) * _problem.Scale;

    public override void Reset()
    {
        var whole = new SpinNode(_problem, Rank) { Size = _problem.Size, Bound = double.NegativeInfinity, IsCold = true };
        for (var p = 0; p < whole.Size; p++)
        {
            whole.Spins[p] = p;
            whole.Places[p] = 2 * p;
        }
        if (!_contraction.Derive(whole, NodeAt(0), default))
            _nodes[0].Bound = double.PositiveInfinity;
    }

    public override bool Enter(int depth, Decision decision) => _contraction.Derive(_nodes[depth], NodeAt(depth + 1), Tie.From(decision, _problem.Size));

    [MethodImpl(Lanes.Hot)]
    public override double Solve(int depth, Branches children)
    {
        var node = _nodes[depth];
        if (node.Bound > _monitor.Cutoff)
            return node.Bound;
        if (node.Size == 1)
        {
            _rounding.Offer(node);
            return double.PositiveInfinity;
        }
        _local.Load(node);
        _lagrangian.Load(node);
        if (Tighten(node))
            return _monitor.Best is null ? double.PositiveInfinity : _monitor.Form.BoundAbove(_monitor.Cutoff);
        if (_usesCuts || depth < CertifiedDepthWithoutCuts)
            Certify(node, precisely: depth == 0 || (_usesCuts && (depth <= ReportedDepth || _monitor.WantsBoundOnly)));
        if (_usesCuts)
            Force(node);

        // The rows are kept for spins that are free or fixed, so under rows a pair has the reference in it.
        var (first, second) = !HasRows ? _branching.Pair(node) : (0, _usesCuts ? _branching.MostTied(node) : _branching.Heaviest(node));
        var likely = new Tie(node.Spins[first], node.Spins[second], node.Product<TRank>(first, second) < 0);
        children.Add(likely.ToDecision(_problem.Size), node.Bound);
        children.Add((likely with { AreOpposite = !likely.AreOpposite }).ToDecision(_problem.Size), node.Bound);
        return node.Bound;
    }

    /// <summary>
    /// Fixing from the duals. A bound as far below the multipliers' ceiling as that is below the cutoff leaves a matrix that is well
    /// inside the cone, in whose norm the points that part two nearly parallel vectors may be too long.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Force(SpinNode node)
    {
        var distance = Math.Max(Needed - _certificate.Ceiling, 1e-6 * node.Size);
        for (var tries = 0; !_certificate.Proves(_certificate.Ceiling - distance); distance *= 3)
        {
            if (++tries == 6)
                return;
        }
        _certificate.Invert();
        var gap = Needed - (_certificate.Ceiling - distance);
        for (var q = 1; q < node.Size; q++)
        {
            for (var p = 0; p < (HasRows ? 1 : q); p++)
            {
                var product = node.Product<TRank>(p, q);
                if (Math.Abs(product) < NearlyTied || !(_certificate.Loss(p, q, product < 0) > gap))
                    continue;
                node.Forced.Add(new Tie(node.Spins[p], node.Spins[q], product < 0));
                break;
            }
        }
    }

    /// <summary>Returns whether the node is pruned.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Tighten(SpinNode node)
    {
        var steps = !HasRows ? 5 : _usesCuts ? 10 : 3;
        var rounds = HasRows ? 3 : 5;
        var estimate = _lagrangian.Round(node.IsCold ? ColdSteps : 2 * steps);
        var pace = 0.0;
        var violation = 1f;
        var failures = 0;
        for (var cycle = 0; !_monitor.ShouldStop; cycle++)
        {
            _monitor.Interlude?.Invoke();
            if (cycle % CyclesPerRounding == 0 && (_usesCuts || node.IsCold))
                _rounding.Round(node, _local, times: node.IsCold ? 8 : 2);
            if (_usesCuts)
                violation = RefreshCuts(node, seeksLarger: violation < SmallViolation || !node.IsCold);
            if (_usesCuts || cycle >= UnshakenCyclesWithoutCuts)
                _lagrangian.Shake(_usesCuts ? Noise : NoiseWithoutCuts);

            var before = estimate;
            for (var round = 0; round < rounds; round++)
            {
                // An estimate that is high enough and still proves nothing says that V has some way to go.
                estimate = _lagrangian.Round(failures > 1 ? 3 * steps : steps);
                if (!(estimate > Needed - (NearlyNeeded * node.Size)))
                    continue;
                if (Prunes(node))
                    return true;
                failures++;
            }

            var change = Math.Abs(estimate - before);
            pace = cycle == 0 ? change : (0.6 * pace) + (0.4 * change);
            var isExhausted = failures > MostFailures || cycle > MostCycles || !double.IsFinite(estimate);
            if (isExhausted || (failures == 0 && IsTooSlow(node, cycle, pace, estimate)))
                break;
        }
        node.IsCold = !(Math.Abs(estimate) < LargestEstimate * node.Size * node.Size);
        return false;
    }

    /// <summary>Returns the largest violation of a triangle.</summary>
    private float RefreshCuts(SpinNode node, bool seeksLarger)
    {
        var violation = _separator.Refresh<TRank>(node, TrianglesPerSpin * node.Size, larger: seeksLarger ? node.Size : 0);
        _lagrangian.LoadCuts();
        return violation;
    }

    private bool IsTooSlow(SpinNode node, int cycle, double pace, double estimate)
    {
        var leastCycles = node.IsCold ? LeastColdCycles : _usesCuts ? 2 : 1;
        var patience = _usesCuts ? Patience : PatienceWithoutCuts;
        return cycle >= leastCycles && pace * patience < Needed - estimate;
    }

    /// <summary>
    /// Where the relaxation is exact, its bound comes no nearer to the optimum than single precision allows.
    /// The multipliers that fit the point itself then close the rest.
    /// </summary>
    private bool Prunes(SpinNode node)
    {
        _certificate.Load(_local, node, _lagrangian.Diagonal);
        if (_certificate.Proves(Needed))
            return true;
        for (var p = 1; p < node.Size; p++)
        {
            if (Math.Abs(node.Product<TRank>(0, p)) < 0.5)
                return false;
        }
        _rounding.Round(node, _local, 1);
        for (var p = 0; p < node.Size; p++)
            _signs[p] = node.Product<TRank>(0, p) < 0 ? -1 : 1;
        _certificate.LoadAt(_local, node, _signs);
        return _certificate.Proves(Needed);
    }

    /// <summary>Raises the node's bound to nearly the best that its multipliers prove, by doubling the distance from their ceiling.</summary>
    private void Certify(SpinNode node, bool precisely)
    {
        // Multipliers prove far less while V is short of their optimum. An equation's large weight would stall the polish.
        var isPolished = precisely && !Array.Exists(_problem.Rows, row => row.Radius == 0);
        if (precisely && !_monitor.ShouldStop)
            _lagrangian.Round(60);
        if (isPolished)
            _certificate.LoadPolished(_local, node, _polish);
        else
            _certificate.Load(_local, node, _lagrangian.Diagonal);
        for (var distance = node.Size * (precisely ? 1e-4 : 1e-3); distance < 10 * node.Size; distance *= precisely ? 2 : 4)
        {
            var bound = _local.Constant + ((_certificate.Ceiling - distance) / _problem.Scale) - _problem.Margin;
            if (bound > node.Bound && !_certificate.Proves(_certificate.Ceiling - distance))
                continue;
            node.Bound = bound > node.Bound ? bound : node.Bound;
            return;
        }
    }

    private SpinNode NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new SpinNode(_problem, Rank));
        return _nodes[depth];
    }
}
