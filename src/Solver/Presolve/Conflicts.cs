namespace Quadrille.Solver.Presolve;

/// <summary>
/// Penalties on pairs as constraints, by a local argument. Two variables are in conflict if, where both are 1, clearing one of them
/// never costs anything. So an optimum with the fewest ones has no such pair, and each clique of conflicts holds at most one 1.
/// It holds exactly one if a point with none could always be improved by adding one.
/// </summary>
internal sealed class Conflicts : Restatement
{
    /// <summary>More conflicts than this would take long to cover.</summary>
    private const int MostEntries = 4_000_000;

    private readonly bool[] _isConflict;
    private readonly int[][] _cliques;
    private readonly bool[] _isExact;
    private readonly double[] _linear;

    private Conflicts(MinForm original, bool[] isConflict) : base(original)
    {
        _isConflict = isConflict;
        _cliques = [.. Cliques.Cover(original.Pairs, isConflict).OrderByDescending(clique => clique.Length)];
        var groupOf = Partition();
        _isExact = Array.ConvertAll(_cliques, clique => GainsByAdding(clique, groupOf));
        if (Grid.Find(_cliques, original.N) is { } grid && GainsByAnyCell(grid))
            grid.Rows.ForEach(line => _isExact[line] = true);

        // What all members of an exact group cost is a constant, which would only blunt the bounds.
        _linear = (double[])original.C.Clone();
        var constant = default(CompensatedSum);
        foreach (var clique in _cliques.Where((_, k) => _isExact[k]))
        {
            var common = clique.Min(member => _linear[member]);
            Array.ForEach(clique, member => _linear[member] -= common);
            constant.Add(common);
        }
        Constant = constant.Value;
        Error = 2 * original.Rounding;
    }

    public override string Finding => $"penalties on pairs as {_cliques.Length} constraints";

    /// <summary>Null unless the conflicts are what the model is made of: they reach most variables, and no other pair is as large.</summary>
    public static Conflicts? Find(MinForm form)
    {
        var pairs = form.Pairs;
        if (pairs.Count is 0 or > MostEntries)
            return null;
        var needed = LeastPenalties(form);
        var isConflict = new bool[pairs.Count];
        var leastConflict = double.PositiveInfinity;
        var largestOther = 0.0;
        var reached = 0;
        for (var i = 0; i < form.N; i++)
        {
            for (var k = pairs.Starts[i]; k < pairs.Starts[i + 1]; k++)
            {
                isConflict[k] = pairs.Values[k] > 0 && pairs.Values[k] >= Math.Min(needed[i], needed[pairs.Columns[k]]);
                leastConflict = isConflict[k] ? Math.Min(leastConflict, pairs.Values[k]) : leastConflict;
                largestOther = isConflict[k] ? largestOther : Math.Max(largestOther, Math.Abs(pairs.Values[k]));
            }
            reached += isConflict.AsSpan(pairs.Starts[i], pairs.ColumnsOf(i).Length).Contains(true) ? 1 : 0;
        }
        return 2 * reached > form.N && largestOther < leastConflict ? new Conflicts(form, isConflict) : null;
    }

    protected override MinForm BuildForm()
    {
        double[] values = [.. Original.Pairs.Values.Select((value, k) => _isConflict[k] ? 0 : value)];
        return FormOf(_linear, UpperPairs(values), [.. _cliques.Select((clique, k) => CountRow(clique, _isExact[k] ? 1 : double.NegativeInfinity, 1))]);
    }

    /// <summary>For each variable, the most that it can gain by being 1.</summary>
    private static double[] LeastPenalties(MinForm form)
    {
        var needed = new double[form.N];
        for (var i = 0; i < form.N; i++)
        {
            var gains = default(CompensatedSum);
            foreach (var value in form.Pairs.ValuesOf(i))
                gains.Add(-Math.Min(value, 0));
            var margin = form.IsExact || gains.Value == 0 ? 0 : CompensatedSum.Rounding * (gains.Value + Math.Abs(form.C[i]));
            needed[i] = gains.Value - form.C[i] + margin;
        }
        return needed;
    }

    /// <summary>Names for each variable a set that holds at most one 1: its largest clique, or itself.</summary>
    private int[] Partition()
    {
        int[] groupOf = [.. Enumerable.Range(_cliques.Length, Original.N)];
        for (var k = _cliques.Length - 1; k >= 0; k--)
            Array.ForEach(_cliques[k], member => groupOf[member] = k);
        return groupOf;
    }

    /// <summary>Whether, with the clique empty, adding a member gains: one certain member, or the members on average.</summary>
    private bool GainsByAdding(int[] clique, int[] groupOf)
    {
        bool IsOutside(int variable) => Array.BinarySearch(clique, variable) < 0;
        var isClosed = Array.TrueForAll(clique, member => ConflictCount(member) == clique.Length - 1);
        return isClosed && (Gains(clique, groupOf, IsOutside) || Array.Exists(clique, member => Gains([member], groupOf, IsOutside)));
    }

    /// <summary>If a row of the grid is empty, so is some column. Returns whether adding the cell where they cross always gains.</summary>
    private bool GainsByAnyCell(Grid grid) => Enumerable.Range(0, Original.N).All(cell =>
    {
        bool IsOutside(int other) => grid.RowOf[other] != grid.RowOf[cell] && grid.ColumnOf[other] != grid.ColumnOf[cell];
        return Gains([cell], grid.RowOf, IsOutside) || Gains([cell], grid.ColumnOf, IsOutside);
    });

    /// <summary>Whether the changes from adding each of the members alone sum to less than 0, with the worst 1 in every group.</summary>
    private bool Gains(int[] members, int[] groupOf, Predicate<int> mayBeOne)
    {
        var pairs = Original.Pairs;
        var costs = new Dictionary<int, double>();
        foreach (var member in members)
        {
            for (var k = pairs.Starts[member]; k < pairs.Starts[member + 1]; k++)
            {
                if (mayBeOne(pairs.Columns[k]))
                    costs[pairs.Columns[k]] = costs.GetValueOrDefault(pairs.Columns[k]) + Math.Max(pairs.Values[k], 0);
            }
        }
        var worst = new Dictionary<int, double>();
        foreach (var (other, cost) in costs)
            worst[groupOf[other]] = Math.Max(worst.GetValueOrDefault(groupOf[other]), cost);
        return CompensatedSum.Of(members.Select(member => Original.C[member]).Concat(worst.Values)) < -members.Length * Original.Rounding;
    }

    private int ConflictCount(int variable) =>
        _isConflict.AsSpan(Original.Pairs.Starts[variable], Original.Pairs.ColumnsOf(variable).Length).Count(true);
}
