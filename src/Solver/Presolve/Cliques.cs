namespace Quadrille.Solver.Presolve;

/// <summary>Covers the edges of a graph with maximal cliques, greedily. That finds the groups of a model in which each pair is in one.</summary>
internal static class Cliques
{
    /// <summary><paramref name="isEdge"/> marks entries of the symmetric matrix. Each clique ascends.</summary>
    public static List<int[]> Cover(SparseMatrix matrix, bool[] isEdge)
    {
        var cliques = new List<int[]>();
        var isCovered = new bool[isEdge.Length];
        for (var i = 0; i < matrix.Size; i++)
        {
            for (var k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                if (!isEdge[k] || isCovered[k])
                    continue;
                var clique = Grow(matrix, isEdge, i, matrix.Columns[k]);
                foreach (var first in clique)
                {
                    foreach (var second in clique)
                    {
                        if (first != second)
                            isCovered[matrix.IndexOf(first, second)] = true;
                    }
                }
                cliques.Add(clique);
            }
        }
        return cliques;
    }

    private static int[] Grow(SparseMatrix matrix, bool[] isEdge, int first, int second)
    {
        List<int> clique = [first];
        var candidates = new List<int>();
        for (var k = matrix.Starts[first]; k < matrix.Starts[first + 1]; k++)
        {
            if (isEdge[k])
                candidates.Add(matrix.Columns[k]);
        }
        for (var next = second; candidates.Count > 0; next = candidates.LastOrDefault())
        {
            var member = next;
            clique.Add(member);
            candidates.RemoveAll(other => matrix.IndexOf(member, other) is var k && (k < 0 || !isEdge[k]));
        }
        clique.Sort();
        return [.. clique];
    }
}
