namespace Quadrille.Solver.Form;

/// <summary>
/// Rows that conserve a flow, as those of a path do. Each row is a node, and each variable an arc from the row where it has 1 to the
/// row where it has -1. One more node stands in for the ends that have no row.
/// </summary>
internal sealed class Network
{
    private Network(int[] tails, int[] heads, Constraint[] rows)
    {
        Tails = tails;
        Heads = heads;
        Supplies = [.. rows.Select(row => (long)row.Upper), -rows.Sum(row => (long)row.Upper)];
        var ends = Enumerable.Range(0, tails.Length).SelectMany(arc => new[] { (Node: tails[arc], Arc: arc), (Node: heads[arc], Arc: arc) });
        var byNode = ends.ToLookup(end => end.Node, end => end.Arc);
        ArcsAt = [.. Enumerable.Range(0, Supplies.Length).Select(node => byNode[node].ToArray())];
    }

    public int[] Tails { get; }

    public int[] Heads { get; }

    /// <summary>For each node, what must leave it less what must enter.</summary>
    public long[] Supplies { get; }

    public int[][] ArcsAt { get; }

    /// <summary>Null unless all rows are such equations, and most variables are in two of them.</summary>
    public static Network? Of(MinForm form)
    {
        var rows = form.Constraints.Rows;
        var outside = rows.Length;
        int[] tails = [.. Enumerable.Repeat(outside, form.N)];
        int[] heads = [.. tails];
        foreach (var (node, row) in rows.Index())
        {
            if (row.Lower != row.Upper || !double.IsInteger(row.Upper) || Math.Abs(row.Upper) > form.N)
                return null;
            foreach (var (arc, coefficient) in row.Variables.Zip(row.Coefficients))
            {
                var ends = coefficient > 0 ? tails : heads;
                if (Math.Abs(coefficient) != 1 || ends[arc] != outside)
                    return null;
                ends[arc] = node;
            }
        }
        var inner = Enumerable.Range(0, form.N).Count(arc => tails[arc] != outside && heads[arc] != outside);
        return 2 * inner > form.N ? new Network(tails, heads, rows) : null;
    }
}
