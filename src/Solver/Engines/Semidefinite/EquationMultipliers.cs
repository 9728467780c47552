using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// The multipliers of an equation a's = 0 are those of its products with every spin: the matrix gains a mu' + mu a', which changes
/// no feasible point's value. A multiplier on V'a itself would not turn with V, and the search would turn V away from it.
/// They pass from each node to the next one solved.
/// </summary>
internal sealed unsafe class EquationMultipliers<TRank>(SpinProblem problem, NodeProblem local) where TRank : IRank
{
    private const double Damping = 2;

    private readonly double[]?[] _bySpin = new double[problem.Rows.Length][];
    private readonly double[] _mu = new double[problem.Size];

    public void Forget() => Array.Clear(_bySpin);

    /// <summary>Adds the multipliers so far to a node's freshly loaded matrix.</summary>
    public void Load(SpinNode node)
    {
        foreach (var (r, start, end, radius) in local.Rows)
        {
            if (radius != 0)
                continue;
            var bySpin = _bySpin[r] ??= new double[problem.Size];
            for (var p = 0; p < node.Size; p++)
                _mu[p] = p > 0 ? bySpin[node.Spins[p]] : 0;
            for (var spin = 0; spin < bySpin.Length; spin++)
                _mu[0] += bySpin[spin] * node.Signs[spin];
            AddToMatrix(start, end);
        }
    }

    /// <summary>Moves each equation's multipliers so that V'mu takes over the pull that its penalty now exerts. Returns whether there are any.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool Update(SpinNode node, float* v, float penalty)
    {
        var (reference, hasAny) = (Point<TRank>.Load(v, 0), false);
        foreach (var (r, start, end, radius) in CollectionsMarshal.AsSpan(local.Rows))
        {
            if (radius != 0)
                continue;
            Point<TRank> pull = default, reached = default;
            foreach (var (position, coefficient) in CollectionsMarshal.AsSpan(local.Terms)[start..end])
                pull = pull.Plus(penalty * (float)coefficient, Point<TRank>.Load(v, position));

            // The part across the reference gets one step of steepest descent, and the reference's own multiplier does the rest.
            var (across, square) = (pull.Plus(-pull.Dot(reference), reference), 0.0);
            for (var p = 1; p < node.Size; p++)
            {
                var share = Point<TRank>.Load(v, p).Dot(across);
                (_mu[p], square, reached) = (share, square + (share * share), reached.Plus(share, Point<TRank>.Load(v, p)));
            }
            var along = reached.Dot(reference);
            reached = reached.Plus(-along, reference);
            var step = square / (reached.Dot(reached) + (Damping * square) + 1e-30);
            for (var p = 0; p < node.Size; p++)
                _bySpin[r]![node.Spins[p]] += _mu[p] = p > 0 ? step * _mu[p] : pull.Dot(reference) - (step * along);
            AddToMatrix(start, end);
            hasAny = true;
        }
        return hasAny;
    }

    [MethodImpl(Lanes.Hot)]
    private void AddToMatrix(int start, int end)
    {
        var (n, c) = (local.Size, local.C);
        foreach (var (p, coefficient) in CollectionsMarshal.AsSpan(local.Terms)[start..end])
        {
            for (var q = 0; q < n; q++)
            {
                c[(p * n) + q] += coefficient * _mu[q];
                c[(q * n) + p] += coefficient * _mu[q];
            }
        }
    }
}
