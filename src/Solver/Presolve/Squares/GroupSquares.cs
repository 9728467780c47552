namespace Quadrille.Solver.Presolve.Squares;

/// <summary>
/// Finds the squares of groups that allow one 1, where a variable may be in several, as in an assignment. They are the cliques among
/// the products that stand well above the rest. A group needs its 1 if its members' linear costs hold the reward for it.
/// </summary>
internal static class GroupSquares
{
    /// <summary>The penalties end where the next smaller product is this many times smaller.</summary>
    private const double Jump = 3;

    /// <summary>A variable is taken to be in at most this many groups. A cut in a graph has a reward for every edge.</summary>
    private const int MostGroups = 4;

    private const double LeastMeanSize = 2.5;

    public static void Take(Remainder rest)
    {
        if (LeastPenalty(rest.Values) is not { } least || rest.Linear.Min() < -MostGroups * rest.Values.Max() / 2)
            return;
        var cliques = Cliques.Cover(rest.Form.Pairs, Array.ConvertAll(rest.Values, value => value >= least));
        if (cliques.Count > MostGroups * rest.Form.N || cliques.Average(clique => clique.Length) < LeastMeanSize)
            return;
        foreach (var clique in cliques.OrderByDescending(clique => clique.Length))
        {
            var weight = clique.Min(i => clique.Where(j => j != i).Min(j => rest.Pair(i, j)));
            var isRewarded = clique.Average(member => rest.Linear[member]) <= -weight / 4;
            if (weight >= least)
                rest.TryTake(Square.Of(clique, Array.ConvertAll(clique, _ => 1.0), weight, sumOfSides: isRewarded ? 2 : 1));
        }
    }

    /// <summary>The least of the largest products, if those are all positive and apart from the rest.</summary>
    private static double? LeastPenalty(double[] values)
    {
        const int MostLevels = 4;
        var least = values.Length == 0 ? 0 : values.Max();
        for (var level = 0; level < MostLevels && least > 0; level++)
        {
            var next = least;
            foreach (var value in values)
            {
                if (-value * Jump > least)
                    return null;
                next = value * Jump > least ? Math.Min(next, value) : next;
            }
            if (next == least)
                return least;
            least = next;
        }
        return null;
    }
}
