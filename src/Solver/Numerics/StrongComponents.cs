using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Numerics;

/// <summary>Tarjan's strongly connected components, without recursion.</summary>
internal static class StrongComponents
{
    /// <summary>
    /// Numbers each node's component so that no open arc leads to a higher number. The arcs that leave a node are those of
    /// <paramref name="arcs"/> from its start to the next one's.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static int[] Of(int[] starts, int[] arcs, int[] heads, bool[] isOpen)
    {
        var nodes = starts.Length - 1;
        var components = new int[nodes];
        var found = new int[nodes];
        var low = new int[nodes];
        var next = starts[..nodes];
        var path = new Stack<int>();
        var unassigned = new Stack<int>();
        var time = 0;
        var count = 0;
        for (var root = 0; root < nodes; root++)
        {
            if (found[root] == 0)
                path.Push(root);
            while (path.TryPeek(out var node))
            {
                if (found[node] == 0)
                {
                    found[node] = low[node] = ++time;
                    unassigned.Push(node);
                }
                if (next[node] < starts[node + 1])
                {
                    var arc = arcs[next[node]++];
                    if (isOpen[arc] && found[heads[arc]] == 0)
                        path.Push(heads[arc]);
                    else if (isOpen[arc] && components[heads[arc]] == 0)
                        low[node] = Math.Min(low[node], found[heads[arc]]);
                    continue;
                }
                path.Pop();
                if (path.TryPeek(out var parent))
                    low[parent] = Math.Min(low[parent], low[node]);
                count += low[node] == found[node] ? 1 : 0;
                while (low[node] == found[node] && components[node] == 0)
                    components[unassigned.Pop()] = count;
            }
        }
        return components;
    }
}
