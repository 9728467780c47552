using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Paths;

/// <summary>A <see cref="Network"/> without cycles that carries one unit, so that its 0-1 flows are the paths from a source to a sink.</summary>
internal sealed class AcyclicNetwork
{
    private readonly int[] _sorted;
    private readonly int[] _rank;

    private AcyclicNetwork(Network network, int[] sorted, int[][] leaving)
    {
        _sorted = sorted;
        _rank = new int[sorted.Length];
        for (var rank = 0; rank < sorted.Length; rank++)
            _rank[sorted[rank]] = rank;
        Heads = network.Heads;
        Leaving = leaving;
        Source = Array.IndexOf(network.Supplies, 1);
        Sink = Array.IndexOf(network.Supplies, -1);
    }

    public int Source { get; }

    public int Sink { get; }

    public int[] Heads { get; }

    /// <summary>Each node's arcs.</summary>
    public int[][] Leaving { get; }

    public static AcyclicNetwork? Of(MinForm form)
    {
        if (Network.Of(form) is not { } network || network.Supplies.Sum(Math.Abs) != 2)
            return null;
        var nodes = network.Supplies.Length;
        var byTail = Enumerable.Range(0, form.N).ToLookup(arc => network.Tails[arc]);
        int[][] leaving = [.. Enumerable.Range(0, nodes).Select(node => byTail[node].ToArray())];
        var entering = new int[nodes];
        Array.ForEach(network.Heads, head => entering[head]++);
        var sorted = Enumerable.Range(0, nodes).Where(node => entering[node] == 0).ToList();
        for (var next = 0; next < sorted.Count; next++)
            sorted.AddRange([.. leaving[sorted[next]].Select(arc => network.Heads[arc]).Where(head => --entering[head] == 0)]);
        return sorted.Count == nodes ? new AcyclicNetwork(network, [.. sorted], leaving) : null;
    }

    /// <summary>The least length to the sink from a node, which it returns, and from all that come after it.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Distances(int from, double[] lengths, double[] distances)
    {
        for (var rank = _sorted.Length - 1; rank >= _rank[from]; rank--)
        {
            var node = _sorted[rank];
            var least = node == Sink ? 0 : double.PositiveInfinity;
            foreach (var arc in Leaving[node])
                least = double.MinNative(least, lengths[arc] + distances[Heads[arc]]);
            distances[node] = least;
        }
        return distances[from];
    }
}
