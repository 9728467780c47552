using Quadrille.Solver.Backends;

namespace Quadrille.Solver.Paper;

/// <summary>
/// <c>cuts: multi</c>: cuts that cost no master problem. Before the first, the master's LP relaxation is cut until it has the bound of
/// the primal model. After each, points near its solution get their cuts too, while the master would still rate them as improvements.
/// </summary>
internal sealed class ExtraCuts(SolveMonitor monitor, Linearization linearization, LinearModel master)
{
    private const int MaxLpRounds = 50;
    private const int CutsPerRound = 40;
    private const int PointsPerRound = 400;
    private const int NeighboursPerPoint = 400;

    private readonly Problems.Generators.SplitMix64 _random = new((ulong)monitor.Settings.Seed);

    /// <summary><paramref name="addCut"/> returns false for a cut that the master already has.</summary>
    public void FromRelaxation(Func<int[], bool> addCut)
    {
        for (var round = 0; round < MaxLpRounds && !monitor.ShouldStop; round++)
        {
            using var lp = new GlopLp(master);
            if (!double.IsFinite(lp.Solve(monitor.Remaining, monitor.Token)) || !addCut(linearization.Multipliers([.. Enumerable.Range(0, master.Variables).Select(lp.Value)])))
                return;
        }
    }

    /// <summary>A best-first search on the master's own objective, which each cut changes.</summary>
    public void Around(int[] start, Func<int[], bool> addCut)
    {
        var (open, seen) = (new PriorityQueue<int[], double>(), new HashSet<string> { string.Join(' ', start) });
        var (point, cuts) = (start, 0);
        for (var visited = 0; visited < PointsPerRound && cuts < CutsPerRound && !monitor.ShouldStop; visited++)
        {
            foreach (var neighbour in Neighbours(point).Where(neighbour => seen.Count < 10 * PointsPerRound && seen.Add(string.Join(' ', neighbour)) && monitor.Offer(neighbour)))
                open.Enqueue(neighbour, Rating(neighbour));
            if (!open.TryDequeue(out point!, out _))
                return;
            if (Rating(point) <= monitor.Cutoff + (0.5 * monitor.Form.Step) && addCut(point))
                cuts++;
        }
    }

    /// <summary>What the master takes a point's value to be, in the form's unit.</summary>
    private double Rating(int[] ones)
    {
        var z = master.Columns[^1].Lower;
        foreach (var row in master.Rows.Where(row => row.Variables is [.., var last] && last == master.Variables))
            z = Math.Max(z, row.Lower - ones.Sum(j => Array.BinarySearch(row.Variables, j) is >= 0 and var k ? row.Coefficients[k] : 0));
        return (z + ones.Sum(j => master.Columns[j].Cost)) / master.Scale;
    }

    /// <summary>Exchanges of two rows' columns in an assignment; flips and swaps elsewhere. A large neighbourhood is sampled.</summary>
    private IEnumerable<int[]> Neighbours(int[] ones)
    {
        List<int[]> moves;
        if (monitor.Form.Structure is Structure.Assignment { Size: var n } square)
        {
            var cells = Array.ConvertAll(ones, variable => Array.IndexOf(square.Variables, variable));
            moves = [.. from a in cells
                        from b in cells
                        where a < b
                        select new[] { a, b, (a / n * n) + (b % n), (b / n * n) + (a % n) }.Select(cell => square.Variables[cell]).ToArray()];
        }
        else
        {
            var zeros = Enumerable.Range(0, master.Variables).Except(ones).ToArray();
            var swaps = ones.Length * (long)zeros.Length <= NeighboursPerPoint
                ? ones.SelectMany(i => zeros.Select(j => new[] { i, j }))
                : Enumerable.Range(0, NeighboursPerPoint).Select(_ => new[] { ones[_random.Below(ones.Length)], zeros[_random.Below(zeros.Length)] });
            moves = [.. Enumerable.Range(0, master.Variables).Select(j => new[] { j }), .. swaps];
        }
        _random.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(moves));
        return moves.Take(NeighboursPerPoint).Select(flips => ones.Except(flips).Concat(flips.Except(ones)).Order().ToArray());
    }
}
