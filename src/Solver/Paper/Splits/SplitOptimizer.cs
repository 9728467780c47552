using Quadrille.Solver.Backends;
using Quadrille.Solver.Engines.Assignment;
using Quadrille.Solver.Engines.Knapsack;
using Quadrille.Solver.Heuristics;
using Quadrille.Solver.Paper.Rows;

namespace Quadrille.Solver.Paper.Splits;

/// <summary>
/// <c>split: optimized</c>: the split that makes the l bound, the minimum of (c + l)'x, as strong as a fixed effort can.
/// An assignment or a knapsack takes the split of its native bound at the root, and any other problem gets subgradient steps.
/// </summary>
internal static class SplitOptimizer
{
    /// <summary>The result is never weaker than the symmetric split, and is the same every time. If the time runs out, it is the symmetric one.</summary>
    public static Tilts Optimize(MinForm form, Relaxation relaxation, TimeSpan? time = null, CancellationToken token = default)
    {
        var symmetric = SplitMatrix.Of(form, Split.Symmetric);
        if (form.N < 2 || form.PairCount > 2L * Tilts.MaxPairs || (form.IsExact && form.Magnitude * form.N * Tilts.Grain > Decimals.ExactRange / 16))
            return Tilts.None;

        // A good solution tells the steps how far there is to go.
        using var monitor = new SolveMonitor(form, new SolveSettings { TimeLimit = time }, interruption: token);
        var heuristic = LocalSearch.For(monitor);
        heuristic.Run(heuristic.ShortRun);
        var over = relaxation == Relaxation.Box ? relaxation : Relaxation.Lp;
        var fitsAllPairs = (long)form.N * (form.N - 1) / 2 <= Tilts.MaxPairs && over == Relaxation.Lp;
        var tilts = Tilts.Of(form, form.Structure switch
        {
            Structure.Assignment square when fitsAllPairs => FromDualAscent(form, square),
            Structure.Knapsack knapsack when fitsAllPairs => FromPlanes(monitor, knapsack),
            _ => new SplitSubgradient(monitor, symmetric, over, fitsAllPairs).Run(),
        });
        return LBound(form, SplitMatrix.Of(form, Split.Optimized, tilts), over, monitor.Token) > LBound(form, symmetric, over, monitor.Token) && !monitor.ShouldStop ? tilts : Tilts.None;
    }

    /// <summary>The minimum of (c + l)'x over the LP relaxation.</summary>
    public static double LBound(MinForm form, SplitMatrix matrix, Relaxation relaxation, CancellationToken token = default)
    {
        var model = LinearModel.Over(form);
        foreach (var (i, row) in RowBounds.Compute(form, relaxation, matrix, .., null, token).Index())
        {
            model.SetCost(i, form.C[i] + row.L ?? 0);
            model.SetBounds(i, 0, row.L is null ? 0 : 1);
        }
        return GlopLp.Bound(model, null, token);
    }

    /// <summary>Each cell keeps its claims, and what neither cell claims of a pair is shared equally.</summary>
    private static unsafe List<Entry> FromDualAscent(MinForm form, Structure.Assignment square)
    {
        var (n, table) = (square.Size, new PairTable(form, square));
        var (arena, ascent) = (new Arena(), new DualAscent(table));
        using var monitor = new SolveMonitor(form, new SolveSettings());
        var solver = new AssignmentSolver(monitor, square, ascent, new Symmetries(new Symmetry(null, n), new Symmetry(null, n)));
        solver.Reset();
        var root = solver.Node(0);
        ascent.Ascend(root, new LaneAssignment(arena, n, table.Width), IntegerQap.Range, leastRounds: 300, mostRounds: 300);

        var entries = new List<Entry>();
        foreach (var (first, second) in Enumerable.Range(0, n * n).SelectMany(a => Enumerable.Range(0, n * n).Where(b => b / n > a / n && b % n != a % n).Select(b => (a, b))))
        {
            var ((i, k), (j, l)) = (Math.DivRem(first, n), Math.DivRem(second, n));
            var lean = ascent.Alpha(root, i, j)[k] + ascent.Beta(root, i, l)[k] - ascent.Alpha(root, j, i)[l] - ascent.Beta(root, j, k)[l];
            entries.Add(new Entry(square.Variables[first], square.Variables[second], lean / (2 * table.Scale)));
        }
        GC.KeepAlive((arena, solver));
        return entries;
    }

    private static IEnumerable<Entry> FromPlanes(SolveMonitor monitor, Structure.Knapsack knapsack)
    {
        var planes = new KnapsackSolver(monitor, new Resources([knapsack])).TunedAtRoot();
        var items = Enumerable.Range(0, monitor.Form.N);
        return items.SelectMany(i => items.Skip(i + 1).Select(j => new Entry(i, j, -planes.TiltOf(i, j))));
    }
}
