using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Semidefinite;

internal static class SemidefiniteSolver
{
    /// <summary>Past this, the dense matrices of a node take too long to be of use.</summary>
    public const int MaxVariables = 1200;

    /// <summary>Each cut may raise the rank of the optimum. With no cuts, or up to this many spins, the lower rank is enough.</summary>
    private const int FewSpins = 40;

    public static NodeSolver For(SolveMonitor monitor, SpinProblem problem, bool usesCuts = true) => problem.Size <= FewSpins || !usesCuts
        ? new SemidefiniteSolver<Rank16>(monitor, problem, usesCuts)
        : new SemidefiniteSolver<Rank32>(monitor, problem, usesCuts);
}

/// <summary>
/// The nodes of the semidefinite search. A node runs rounds of the <see cref="Lagrangian{TRank}"/> with fresh cuts until a
/// <see cref="Certificate"/> prunes it, or its estimate rises too slowly to get there. Then it branches on a spin.
/// </summary>
internal sealed class SemidefiniteSolver<TRank> : NodeSolver where TRank : IRank
{
    private const float Noise = 0.003f;
    private const int MaxStuck = 30;
    private const int TrianglesPerSpin = 3;

    /// <summary>A node branches when this many more cycles at its present pace would not prune it.</summary>
    private const double Patience = 20;
    private const double PatienceWithoutCuts = 3;

    /// <summary>Without cuts a certificate costs as much as the node, so deeper nodes that branch keep their parent's bound.</summary>
    private const int CertifiedDepthWithoutCuts = 8;

    /// <summary>Without cuts most nodes end within this many cycles, and only those that last longer are shaken.</summary>
    private const int UnshakenCyclesWithoutCuts = 4;

    // The cycles that a node runs before it may branch, and after which it must.
    private const int LeastColdCycles = 12;
    private const int MostCycles = 400;

    /// <summary>Larger cuts are sought once no triangle is violated by more than this.</summary>
    private const double Onset = 0.3;

    private readonly SolveMonitor _monitor;
    private readonly SpinProblem _problem;
    private readonly NodeProblem _local;
    private readonly Lagrangian<TRank> _lagrangian;
    private readonly Certificate _certificate;
    private readonly CutSeparator _separator;
    private readonly SpinRounding _rounding;
    private readonly List<SpinNode> _nodes = [];
    private readonly int[] _memberOf;
    private readonly double[] _signs;
    private readonly double[] _doubts;
    private readonly double[] _loads;
    private readonly bool _usesCuts;

    public SemidefiniteSolver(SolveMonitor monitor, SpinProblem problem, bool usesCuts)
    {
        _usesCuts = usesCuts;
        _loads = new double[problem.Size];
        (_monitor, _problem, _local, _memberOf) = (monitor, problem, new NodeProblem(problem), new int[problem.Size]);
        (_lagrangian, _certificate, _separator) = (new Lagrangian<TRank>(problem, _local), new Certificate(problem.Size), new CutSeparator(problem.Size));
        (_rounding, _signs, _doubts) = (new SpinRounding(monitor, problem, Rank), new double[problem.Size], new double[problem.Size]);
    }

    private static int Rank => Point<TRank>.Rank;

    public override int NodesPerMillisecond => 0;

    public override double? Work => _lagrangian.Work;

    /// <summary>The scaled value that a certificate must reach to prune. With no solution yet, it is above every point's.</summary>
    private double Needed => (Math.Min(_monitor.Cutoff - _local.Constant, _problem.Reach + 1) + (2 * _problem.Margin)) * _problem.Scale;

    public override void Reset()
    {
        var whole = new SpinNode(_problem, Rank) { Size = _problem.Size, Bound = double.NegativeInfinity, IsCold = true };
        for (var p = 0; p < whole.Size; p++)
            whole.Spins[p] = p;
        if (!Derive(whole, NodeAt(0), 0, 1))
            _nodes[0].Bound = double.PositiveInfinity;
    }

    public override bool Enter(int depth, Decision decision) => Derive(_nodes[depth], NodeAt(depth + 1), decision.Variable + 1, (sbyte)(decision.Value ? -1 : 1));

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
        // The root's bound is the one reported for long, and multipliers prove far less while V is short of its optimum.
        if (depth == 0 && !_monitor.ShouldStop)
            _lagrangian.Round(60);
        if (_usesCuts || depth < CertifiedDepthWithoutCuts)
            Certify(node, precisely: depth == 0);

        var position = _usesCuts ? BranchingSpin(node) : HeaviestSpin(node);
        var lean = Lean(node, position);
        children.Add(new Decision(node.Spins[position] - 1, lean < 0), node.Bound);
        children.Add(new Decision(node.Spins[position] - 1, !(lean < 0)), node.Bound);
        return node.Bound;
    }

    /// <summary>Returns whether the node is pruned.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Tighten(SpinNode node)
    {
        var hasRows = _problem.Rows.Length > 0;
        var (steps, period, largerPerSpin) = hasRows ? (_usesCuts ? 10 : 3, 3, 2) : (5, 5, node.IsCold ? 1 : 3);
        var (estimate, pace, worst, stuck) = (_lagrangian.Round(node.IsCold ? 100 : 2 * steps), 0.0, 1f, 0);
        for (var cycle = 0; !_monitor.ShouldStop; cycle++)
        {
            _monitor.Interlude?.Invoke();
            if (cycle % 4 == 0 && (_usesCuts || node.IsCold))
                _rounding.Round(node, _local, node.IsCold ? 8 : 2);
            if (_usesCuts)
                worst = _separator.Refresh<TRank>(node, TrianglesPerSpin * node.Size, worst < Onset || !node.IsCold ? largerPerSpin * node.Size : 0);
            var before = estimate;
            if (hasRows && (_usesCuts || cycle >= UnshakenCyclesWithoutCuts))
                _lagrangian.Shake(Noise);
            for (var round = 0; round < period; round++)
            {
                // An estimate that is high enough and still proves nothing says that V has some way to go.
                if (!((estimate = _lagrangian.Round(stuck > 1 ? 3 * steps : steps)) > Needed - (1e-5 * node.Size)))
                    continue;
                if (Prunes(node))
                    return true;
                stuck++;
            }
            pace = cycle == 0 ? Math.Abs(estimate - before) : (0.6 * pace) + (0.4 * Math.Abs(estimate - before));
            if (stuck > MaxStuck || !double.IsFinite(estimate) || cycle > MostCycles || (stuck == 0 && IsTooSlow(node, cycle, pace, estimate)))
                break;
        }
        node.IsCold = !(Math.Abs(estimate) < 100.0 * node.Size * node.Size);
        return false;
    }

    private bool IsTooSlow(SpinNode node, int cycle, double pace, double estimate)
    {
        var leastCycles = node.IsCold ? LeastColdCycles : _usesCuts ? 2 : 1;
        return cycle >= leastCycles && pace * (_usesCuts ? Patience : PatienceWithoutCuts) < Needed - estimate;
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
            if (Math.Abs(Lean(node, p)) < 0.5)
                return false;
        }
        _rounding.Round(node, _local, 1);
        for (var p = 0; p < node.Size; p++)
            _signs[p] = Lean(node, p) < 0 ? -1 : 1;
        _certificate.LoadAt(_local, node, _signs);
        return _certificate.Proves(Needed);
    }

    /// <summary>Raises the node's bound to nearly the best that its multipliers prove, by doubling the distance from their ceiling.</summary>
    private void Certify(SpinNode node, bool precisely)
    {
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

    /// <summary>The spin that is tied most strongly to undecided ones, and is itself undecided. Fixing it takes most from the relaxation.</summary>
    [MethodImpl(Lanes.Hot)]
    private int BranchingSpin(SpinNode node)
    {
        var (n, best, bestScore) = (node.Size, 1, 0.0);
        for (var p = 1; p < n; p++)
            _doubts[p] = Math.Max(1e-6, 1 - Math.Pow(Lean(node, p), 2));
        for (var p = 1; p < n; p++)
        {
            var ties = 1e-9;
            for (var q = 1; q < n; q++)
                ties += _local.C[(p * n) + q] * _local.C[(p * n) + q] * _doubts[q];
            if (ties * Math.Pow(1 - Math.Sqrt(1 - _doubts[p]), 0.6) is var score && score > bestScore)
                (best, bestScore) = (p, score);
        }
        return best;
    }

    /// <summary>The undecided spin that weighs most in the rows that bind, so that setting it leaves the least room.</summary>
    [MethodImpl(Lanes.Hot)]
    private int HeaviestSpin(SpinNode node)
    {
        Array.Fill(_loads, 1e-9);
        foreach (var (r, start, end, _) in _local.Rows)
        {
            for (var k = start; k < end; k++)
                _loads[_local.Terms[k].Position] += Math.Abs(_local.Terms[k].Coefficient) * node.RowMultipliers[r];
        }
        var best = 1;
        var bestScore = 0.0;
        for (var p = 1; p < node.Size; p++)
        {
            var lean = Lean(node, p);
            var score = _loads[p] * _loads[p] * (1 - lean) * Math.Sqrt(Math.Max(1e-6, 1 - Math.Abs(lean)));
            if (score > bestScore)
            {
                best = p;
                bestScore = score;
            }
        }
        return best;
    }

    /// <summary>How far a spin goes with the reference, from -1 to 1.</summary>
    [MethodImpl(Lanes.Hot)]
    private static unsafe float Lean(SpinNode node, int position)
    {
        fixed (float* v = node.Vectors)
            return Point<TRank>.Load(v, 0).Dot(Point<TRank>.Load(v, position));
    }

    private SpinNode NodeAt(int depth)
    {
        if (_nodes.Count == depth)
            _nodes.Add(new SpinNode(_problem, Rank));
        return _nodes[depth];
    }

    /// <summary>Fixes a spin and those that follow from it. A cut keeps its multiplier, with the reference in a fixed spin's place.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Derive(SpinNode parent, SpinNode child, int spin, sbyte sign)
    {
        parent.Signs.CopyTo(child.Signs, 0);
        child.Signs[spin] = sign;
        if (parent.Signs[spin] == -sign || !NodeProblem.Propagate(_problem, child.Signs))
            return false;
        (child.Size, child.Bound, child.IsCold) = (0, parent.Bound, parent.IsCold);
        for (var p = 0; p < parent.Size; p++)
        {
            var fixedTo = p == 0 ? 0 : child.Signs[parent.Spins[p]];
            _memberOf[p] = fixedTo == 0 ? 2 * child.Size : fixedTo > 0 ? 0 : 1;
            if (fixedTo != 0)
                continue;
            parent.Vectors.AsSpan(p * Rank, Rank).CopyTo(child.Vectors.AsSpan(child.Size * Rank));
            child.Spins[child.Size++] = parent.Spins[p];
        }
        parent.RowMultipliers.CopyTo(child.RowMultipliers, 0);
        child.Cuts.Clear();
        child.Cuts.AddRange(parent.CutSpan);
        foreach (ref var cut in child.CutSpan)
        {
            for (var k = 0; k < cut.Size; k++)
                cut.Members[k] = (ushort)(_memberOf[cut.Members[k] >> 1] ^ (cut.Members[k] & 1));
        }
        return true;
    }
}
