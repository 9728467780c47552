using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>Chooses the two positions that a node's children tie to each other, one way and the other.</summary>
internal sealed class SpinBranching<TRank>(SpinProblem problem, NodeProblem local) where TRank : IRank
{
    /// <summary>How much it counts that a pair is undecided, as a power.</summary>
    private const double UndecidedPower = 0.6;

    private readonly double[] _scores = new double[problem.Size];

    /// <summary>
    /// Two undecided positions with large duals, as in Schwiddessen's MixCut. Those of the objective alone are what each takes from
    /// its products, and the cuts' parts are left out.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public (int First, int Second) Pair(SpinNode node)
    {
        var n = node.Size;
        for (var p = 0; p < n; p++)
        {
            var dual = 0.0;
            for (var q = 0; q < n; q++)
                dual += local.C[(p * n) + q] * node.Product<TRank>(p, q);
            _scores[p] = Math.Pow(Math.Abs(dual) + 1e-12, 1 / UndecidedPower);
        }
        var best = (0, 1);
        var bestScore = 0.0;
        for (var q = 1; q < n; q++)
        {
            for (var p = 0; p < q; p++)
            {
                var score = _scores[p] * _scores[q] * Math.Max(1e-9, 1 - Math.Abs(node.Product<TRank>(p, q)));
                if (!(score > bestScore))
                    continue;
                best = (p, q);
                bestScore = score;
            }
        }
        return best;
    }

    /// <summary>The spin that is tied most strongly to undecided ones, and is itself undecided. Fixing it takes most from the relaxation.</summary>
    [MethodImpl(Lanes.Hot)]
    public int MostTied(SpinNode node)
    {
        var n = node.Size;
        var fractionality = _scores;
        for (var p = 1; p < n; p++)
            fractionality[p] = Math.Max(1e-6, 1 - Math.Pow(node.Product<TRank>(0, p), 2));
        var best = 1;
        var bestScore = 0.0;
        for (var p = 1; p < n; p++)
        {
            var ties = 1e-9;
            for (var q = 1; q < n; q++)
                ties += local.C[(p * n) + q] * local.C[(p * n) + q] * fractionality[q];
            var score = ties * Math.Pow(1 - Math.Sqrt(1 - fractionality[p]), UndecidedPower);
            if (!(score > bestScore))
                continue;
            best = p;
            bestScore = score;
        }
        return best;
    }

    /// <summary>The undecided spin that weighs most in the rows that bind, so that setting it leaves the least room.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Heaviest(SpinNode node)
    {
        var loads = _scores;
        Array.Fill(loads, 1e-9);
        foreach (var (r, start, end, _) in local.Rows)
        {
            for (var k = start; k < end; k++)
                loads[local.Terms[k].Position] += Math.Abs(local.Terms[k].Coefficient) * node.RowMultipliers[r];
        }
        var best = 1;
        var bestScore = 0.0;
        for (var p = 1; p < node.Size; p++)
        {
            var lean = node.Product<TRank>(0, p);
            var score = loads[p] * loads[p] * (1 - lean) * Math.Sqrt(Math.Max(1e-6, 1 - Math.Abs(lean)));
            if (!(score > bestScore))
                continue;
            best = p;
            bestScore = score;
        }
        return best;
    }
}
