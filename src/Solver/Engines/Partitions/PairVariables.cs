namespace Quadrille.Solver.Engines.Partitions;

/// <summary>
/// A variable for each pair of some nodes, with Groetschel and Wakabayashi's triangle rows on every three, so that a point is a partition
/// of the nodes into clusters. The variables are 1 either for the pairs that are together, or for those that are apart.
/// </summary>
/// <param name="Count">The number of nodes.</param>
/// <param name="Ends">For each variable its two nodes, as bits; 0 for one that is no pair's.</param>
/// <param name="MeansTogether">What a 1 says.</param>
internal sealed record PairVariables(int Count, int[] Ends, bool MeansTogether)
{
    private const int LeastNodes = 4;

    public bool IsTriangle(Clause? clause) => clause is { Variables: [var a, var b, var c] } && clause.Ones.Length == (MeansTogether ? 2 : 1)
        && Ends[a] != 0 && Ends[b] != 0 && Ends[c] != 0 && (Ends[a] ^ Ends[b]) == Ends[c];

    public static PairVariables? Find(int variables, Clause?[] clauses, int mostNodes) =>
        Find(variables, clauses, mostNodes, meansTogether: true) ?? Find(variables, clauses, mostNodes, meansTogether: false);

    private static PairVariables? Find(int variables, Clause?[] clauses, int mostNodes, bool meansTogether)
    {
        var third = ThirdSides(clauses, meansTogether);
        if (third.Count == 0)
            return null;

        // The first triangle has the nodes 0, 1 and 2. Every other on its side 01 has one more, and its side at node 0 meets 02.
        var ((first, second), last) = third.First();
        List<int> spokes = [-1, first, second];
        spokes.AddRange(Enumerable.Range(0, variables)
            .Where(side => side != last && third.ContainsKey((first, side)) && third.ContainsKey((second, side))));
        var n = spokes.Count;
        if (n < LeastNodes || n > mostNodes)
            return null;
        var sides = new int[n, n];
        var ends = new int[variables];
        for (var j = 1; j < n; j++)
        {
            for (var i = 0; i < j; i++)
            {
                sides[i, j] = i == 0 ? spokes[j] : third.GetValueOrDefault((spokes[i], spokes[j]), -1);
                if (sides[i, j] < 0 || ends[sides[i, j]] != 0)
                    return null;
                ends[sides[i, j]] = (1 << i) | (1 << j);
                if (Enumerable.Range(0, i).Any(h => third.GetValueOrDefault((sides[h, i], sides[h, j]), -1) != sides[i, j]))
                    return null;
            }
        }
        return new PairVariables(n, ends, meansTogether);
    }

    /// <summary>For two sides of a triangle that has all its three rows, the third.</summary>
    private static Dictionary<(int, int), int> ThirdSides(Clause?[] clauses, bool meansTogether)
    {
        var rows = clauses.OfType<Clause>().Where(clause => (clause.Ones.Length, clause.Zeros.Length) == (meansTogether ? (2, 1) : (1, 2)));
        var triangles = rows.GroupBy(
            clause => (clause.Variables[0], clause.Variables[1], clause.Variables[2]), clause => (meansTogether ? clause.Zeros : clause.Ones)[0]);
        var third = new Dictionary<(int, int), int>();
        foreach (var (a, b, c) in triangles.Where(odd => odd.Distinct().Count() == 3).Select(triangle => triangle.Key))
        {
            third[(a, b)] = third[(b, a)] = c;
            third[(a, c)] = third[(c, a)] = b;
            third[(b, c)] = third[(c, b)] = a;
        }
        return third;
    }
}
