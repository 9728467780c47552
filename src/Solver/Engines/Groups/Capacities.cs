namespace Quadrille.Solver.Engines.Groups;

/// <summary>The chosen cells' weights, which are positive, add up to at most the room.</summary>
/// <param name="Terms">The cells and their weights, group by group.</param>
/// <param name="Room">The capacity.</param>
internal sealed record Capacity((int Cell, int Group, long Weight)[] Terms, long Room);

/// <summary>
/// The rows that the groups do not imply, each side as a <see cref="Capacity"/>. Some are also priced in the bound, with their weights
/// brought to a common size and rounded down.
/// </summary>
internal sealed unsafe class Capacities
{
    /// <summary>No priced weight is as large as this power of two.</summary>
    public const int WeightBits = 7;

    private const int MostPriced = 32;

    /// <summary>A row on two groups is said in full by its conflicts.</summary>
    private const int FewestPricedGroups = 3;

    private readonly Arena _arena = new();
    private readonly int* _pricedWeights;
    private readonly int[] _shifts;
    private readonly int _count;

    public Capacities(MinForm form, Cells cells)
    {
        _count = cells.Count;
        var rows = form.Constraints.IsInteger.Contains(false) ? form.Constraints.ForMip(isInIntegers: true) : form.Constraints.Rows;
        var sides = rows.SelectMany(row => new[] { Side(cells, row, +1, row.Upper), Side(cells, row, -1, -row.Lower) }).OfType<Capacity>();
        All = [.. sides.OrderByDescending(GroupCount)];
        var terms = All.SelectMany((row, r) => row.Terms.Select(term => (term.Cell, Term: (r, term.Weight)))).ToLookup(each => each.Cell, each => each.Term);
        Of = [.. Enumerable.Range(0, _count).Select(cell => terms[cell].ToArray())];

        Priced = Math.Min(MostPriced, All.Count(row => GroupCount(row) >= FewestPricedGroups));
        _pricedWeights = _arena.Take<int>((Priced + 1) * _count);
        _shifts = [.. All.Take(Priced).Select(row => (int)long.Log2(row.Terms.Max(term => term.Weight)) + 1 - WeightBits)];
        for (var r = 0; r < Priced; r++)
        {
            foreach (var (cell, _, weight) in All[r].Terms)
                PricedWeights(r)[cell] = (int)Rescale(r, weight);
        }
        PricedAt = [.. Enumerable.Range(0, cells.Labels).Select(label =>
            Enumerable.Range(0, Priced).Where(r => All[r].Terms.Any(term => term.Cell / cells.Width == label)).ToArray())];
    }

    /// <summary>The priced ones come first.</summary>
    public Capacity[] All { get; }

    /// <summary>Each cell's weights, in the order of the rows.</summary>
    public (int Row, long Weight)[][] Of { get; }

    /// <summary>The number that are priced.</summary>
    public int Priced { get; }

    /// <summary>For each label, the priced rows that weigh it in some group.</summary>
    public int[][] PricedAt { get; }

    public int* PricedWeights(int r) => _pricedWeights + (r * _count);

    /// <summary>A weight or a room in the unit of a priced row.</summary>
    public long Rescale(int r, long amount) => _shifts[r] >= 0 ? amount >> _shifts[r] : amount << -_shifts[r];

    private static int GroupCount(Capacity row) => row.Terms.DistinctBy(term => term.Group).Count();

    /// <summary>Each group's least weight is a constant. Null if the side cannot be broken.</summary>
    private static Capacity? Side(Cells cells, Constraint row, int sign, double side)
    {
        if (double.IsInfinity(side))
            return null;
        var weights = row.Variables.Zip(row.Coefficients).ToDictionary(term => cells.CellOf[term.First], term => sign * (long)term.Second);
        var terms = new List<(int, int, long)>();
        var least = 0L;
        var spread = 0L;
        foreach (var group in weights.Keys.Select(cell => cell % cells.Width).Distinct().Order())
        {
            var own = cells.OfGroup[group];
            var lightest = own.Min(weights.GetValueOrDefault);
            least += lightest;
            spread += own.Max(weights.GetValueOrDefault) - lightest;
            terms.AddRange(own.Select(cell => (cell, group, Weight: weights.GetValueOrDefault(cell) - lightest)).Where(term => term.Weight > 0));
        }
        return side >= least + spread ? null : new Capacity([.. terms], (long)Math.Max(-1, Math.Floor(side) - least));
    }
}
