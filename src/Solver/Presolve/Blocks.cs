namespace Quadrille.Solver.Presolve;

/// <summary>
/// The biconnected components of a graph, by Hopcroft and Tarjan's search. Two of them share at most one vertex, and
/// swapping all sides of one changes nothing, so each is a problem of its own.
/// </summary>
internal static class Blocks
{
    /// <summary>The vertices of each block. Its first vertex is the only one that an earlier block may have.</summary>
    public static List<int[]> Of(SpinGraph graph)
    {
        var (blocks, found, low, time) = (new List<int[]>(), new int[graph.Size], new int[graph.Size], 0);
        var (path, unassigned) = (new Stack<(int Vertex, IEnumerator<int> Neighbours)>(), new Stack<int>());
        foreach (var root in Enumerable.Range(0, graph.Size).Where(vertex => found[vertex] == 0))
        {
            for (Visit(root); path.TryPeek(out var top);)
            {
                if (!top.Neighbours.MoveNext())
                    Leave(path.Pop().Vertex);
                else if (found[top.Neighbours.Current] == 0)
                    Visit(top.Neighbours.Current);
                else
                    low[top.Vertex] = Math.Min(low[top.Vertex], found[top.Neighbours.Current]);
            }
        }
        blocks.Reverse();
        return blocks;

        void Visit(int vertex)
        {
            found[vertex] = low[vertex] = ++time;
            path.Push((vertex, graph.EdgesOf(vertex).Keys.GetEnumerator()));
            unassigned.Push(vertex);
        }

        void Leave(int vertex)
        {
            if (!path.TryPeek(out var parent))
                return;
            low[parent.Vertex] = Math.Min(low[parent.Vertex], low[vertex]);
            if (low[vertex] < found[parent.Vertex])
                return;
            var block = new List<int> { parent.Vertex };
            while (block[^1] != vertex)
                block.Add(unassigned.Pop());
            blocks.Add([.. block]);
        }
    }
}
