namespace Quadrille.Coordinator.Progress;

/// <summary>Cuts a stack of subtrees into slices.</summary>
internal static class Partition
{
    /// <summary>
    /// About so many runs of neighbours, with like shares. Neighbours have most of their paths in common, and the many small subtrees
    /// at the top of the stack stay together.
    /// </summary>
    public static List<Subtree[]> Into(int count, Subtree[] open)
    {
        var total = open.Sum(subtree => subtree.Share);
        Func<Subtree, double> size = total > 0 ? subtree => count * subtree.Share / total : _ => (double)count / open.Length;
        var slices = new List<Subtree[]>();
        var end = open.Length;
        var filled = 0.0;
        for (var start = end - 1; start >= 0; start--)
        {
            filled += size(open[start]);
            var isFull = count > 1 && start > 0 && (filled >= 1 || size(open[start - 1]) >= 1);
            if (!isFull && start > 0)
                continue;
            slices.Add(open[start..end]);
            end = start;
            filled = 0;
        }
        return slices;
    }
}
