using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.OddCycles;

/// <summary>
/// Barahona and Mahjoub's odd-cycle inequalities: a cut crosses a cycle an even number of times, so for any odd set F of its edges,
/// the sum of 1 - z over F and of z over the rest is at least 1. A violated one is a short path between the two copies of a vertex
/// in the graph's double cover. Two half paths that meet give one, so each search stops at the distance 1/2.
/// </summary>
internal sealed class CycleSeparator(Entry[] edges, (int Neighbour, int Edge)[][] adjacent)
{
    private const double LeastViolation = 1e-4;

    /// <summary>Added to each edge's length, so that of equally violated cycles the shortest is found.</summary>
    private const double Toll = 1e-7;

    private const int CyclesPerVertex = 4;

    private readonly double[] _distance = new double[2 * adjacent.Length];
    private readonly int[] _via = new int[2 * adjacent.Length];
    private readonly int[] _settledIn = new int[2 * adjacent.Length];
    private readonly int[] _seenIn = new int[2 * adjacent.Length];
    private readonly PriorityQueue<int, double> _open = new();
    private readonly HashSet<long> _known = [];
    private int _search;

    /// <summary>Violated cycles, the most violated for their length first. Each member is twice an edge, plus 1 if it is in F.</summary>
    [MethodImpl(Lanes.Hot)]
    public List<int[]> Separate(double[] z, int most, CancellationToken token)
    {
        var found = new List<(double Depth, int[] Cycle)>();
        _known.Clear();
        for (var source = 0; source < adjacent.Length && !token.IsCancellationRequested; source++)
            SearchFrom(source, z, found);
        return [.. found.OrderByDescending(cycle => cycle.Depth).Take(most).Select(cycle => cycle.Cycle)];
    }

    [MethodImpl(Lanes.Hot)]
    private void SearchFrom(int source, double[] z, List<(double, int[])> found)
    {
        var (search, enough) = (++_search, found.Count + CyclesPerVertex);
        _open.Clear();
        _open.Enqueue(2 * source, 0);
        (_distance[2 * source], _via[2 * source], _seenIn[2 * source]) = (0, -1, search);
        while (found.Count < enough && _open.TryDequeue(out var copy, out var distance))
        {
            if (_settledIn[copy] == search)
                continue;
            _settledIn[copy] = search;
            foreach (var (neighbour, edge) in adjacent[copy >> 1])
            {
                for (var crosses = 0; crosses < 2; crosses++)
                {
                    var (next, length) = ((2 * neighbour) + ((copy ^ crosses) & 1), distance + Toll + Math.Max(0, crosses == 0 ? z[edge] : 1 - z[edge]));
                    if (_settledIn[next ^ 1] == search && length + _distance[next ^ 1] < 1 - LeastViolation && found.Count < enough)
                        Close(copy, next ^ 1, (2 * edge) + crosses, z, found);
                    if (length >= 0.5 || (_seenIn[next] == search && length >= _distance[next]))
                        continue;
                    (_distance[next], _via[next], _seenIn[next]) = (length, (2 * edge) + crosses, search);
                    _open.Enqueue(next, length);
                }
            }
        }
    }

    /// <summary>Joins two paths from the source by an edge. What they share at the start is left out, and a walk that is no simple cycle is dropped.</summary>
    private void Close(int first, int second, int member, double[] z, List<(double, int[])> found)
    {
        List<int> one = PathTo(first), other = PathTo(second);
        for (; one.Count > 0 && other.Count > 0 && one[^1] == other[^1]; other.RemoveAt(other.Count - 1))
            one.RemoveAt(one.Count - 1);
        int[] cycle = [.. one, member, .. other];
        Array.Sort(cycle);
        var (length, key) = (0.0, 0L);
        for (var k = 0; k < cycle.Length; k++)
        {
            if (k > 0 && cycle[k] >> 1 == cycle[k - 1] >> 1)
                return;
            (length, key) = (length + ((cycle[k] & 1) == 0 ? z[cycle[k] >> 1] : 1 - z[cycle[k] >> 1]), (key * 1_000_003) + cycle[k]);
        }
        if (_known.Add(key))
            found.Add(((1 - length) / Math.Sqrt(cycle.Length), cycle));
    }

    private List<int> PathTo(int copy)
    {
        var path = new List<int>();
        for (; _via[copy] is >= 0 and var member; copy = (2 * (edges[member >> 1].Row + edges[member >> 1].Column - (copy >> 1))) + ((copy ^ member) & 1))
            path.Add(member);
        return path;
    }
}
