namespace Quadrille.Solver.Ranking;

/// <summary>
/// Fills a pool with the points next to its solutions, best first: one flip away, one swap, or one exchange in an assignment. That is
/// all that a run without a proof can add, and it gives a proof its first threshold.
/// </summary>
internal sealed class Neighbours(SolveMonitor monitor)
{
    /// <summary>The terms that its evaluations may read in all, which takes some tenths of a second.</summary>
    private const double MostWork = 5e7;
    private const double WorkOfOffer = 1000;

    /// <summary>So many of the cheapest flips in each direction are tried, alone and in pairs, beside as many as the pool holds.</summary>
    private const int ExtraFlips = 8;
    private const int MostFlipsInPairs = 50;

    private readonly MinForm _form = monitor.Form;
    private readonly SolutionPool _pool = monitor.Pool!;
    private readonly int _size = monitor.Settings.Solutions;

    public void Fill()
    {
        var done = new HashSet<IReadOnlyList<int>>(ReferenceEqualityComparer.Instance);
        var workOfPoint = WorkOfOffer + _form.N + _form.Given.Count + _form.Problem.Constraints.Sum(row => (double)row.Variables.Length);
        var work = 0.0;
        while (work < MostWork && Array.Find(_pool.Solutions, known => !done.Contains(known.Solution)) is { Solution: var ones })
        {
            done.Add(ones);
            foreach (var flips in Moves(_form.Point([.. ones])).TakeWhile(_ => (work += workOfPoint) < MostWork))
            {
                if (Completed([.. ones.Except(flips).Concat(flips.Except(ones)).Order()]) is { } point)
                    monitor.Offer(point);
            }
        }
    }

    /// <summary>The helpers of a reformulation follow from the other variables.</summary>
    private int[]? Completed(int[] ones) => _form.Problem.Origin is { Helpers.Length: > 0 } origin ? origin.Ones(origin.Values(ones)) : ones;

    private IEnumerable<int[]> Moves(bool[] x)
    {
        if (_form.Structure is Structure.Assignment square)
            return Exchanges(square, x);
        var changes = Enumerable.Range(0, _pool.Distinguishing)
            .Select(i => (Variable: i, Change: ChangeOfFlip(x, i))).OrderBy(flip => flip.Change).ToList();
        var downs = changes.Where(flip => x[flip.Variable]).Take(_size + ExtraFlips).ToList();
        var ups = changes.Where(flip => !x[flip.Variable]).Take(_size + ExtraFlips).ToList();
        var swaps =
            from down in downs.Take(MostFlipsInPairs)
            from up in ups.Take(MostFlipsInPairs)
            select (Flips: new[] { down.Variable, up.Variable }, Change: down.Change + up.Change - _form.Pairs[down.Variable, up.Variable]);
        var flips = downs.Concat(ups).Select(flip => (Flips: new[] { flip.Variable }, flip.Change));
        return flips.Concat(swaps).OrderBy(move => move.Change).Select(move => move.Flips);
    }

    private double ChangeOfFlip(bool[] x, int i)
    {
        var cost = _form.C[i];
        for (var k = _form.Pairs.Starts[i]; k < _form.Pairs.Starts[i + 1]; k++)
            cost += x[_form.Pairs.Columns[k]] ? _form.Pairs.Values[k] : 0;
        return x[i] ? -cost : cost;
    }

    private static IEnumerable<int[]> Exchanges(Structure.Assignment square, bool[] x)
    {
        var n = square.Size;
        var columns = Enumerable.Range(0, n * n).Where(cell => x[square.Variables[cell]]).Select(cell => cell % n).ToArray();
        return from i in Enumerable.Range(0, n)
               from j in Enumerable.Range(0, i)
               select new[] { At(i, columns[i]), At(j, columns[j]), At(i, columns[j]), At(j, columns[i]) };

        int At(int row, int column) => square.Variables[(row * n) + column];
    }
}
