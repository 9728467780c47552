using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.OddCycles;

/// <summary>
/// Barahona and Mahjoub's odd-cycle inequalities: a cut crosses a cycle an even number of times, so of a cycle's literals, with an odd
/// number negated, one is true. With each edge as long as its lesser literal, the most violated cycle through a vertex is two shortest
/// paths and one more edge. Neither path is longer than 1/2. Lengths are rounded to integers, so the search takes buckets (Dial).
/// </summary>
internal sealed class CycleSeparator(int vertices, int edges)
{
    private const double LeastViolation = 1e-3;
    private const int None = -1;
    private const int Reference = 0;

    private readonly Label[] _labels = new Label[vertices];
    private readonly int[] _lengths = new int[2 * edges];
    private readonly int[] _cycle = new int[2 * vertices];
    private readonly (int Vertex, int Next)[] _queued = new (int, int)[(2 * edges) + 1];
    private int[] _buckets = [];
    private long _search;
    private int _unitsOfOne;
    private int _source = -1;

    /// <summary>The edges that it has looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>
    /// Adds violated cycles through the vertices whose turn it is, and returns their number for each. There are
    /// <paramref name="resolution"/> units to the length 1/2, and each edge gets one more. So a low resolution finds short cycles, and quickly.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Separate(CycleRelaxation lp, int resolution, long mostSteps)
    {
        var z = lp.Centre;
        _unitsOfOne = 2 * resolution;
        if (_buckets.Length < resolution)
            _buckets = new int[resolution];
        for (var e = 0; e < z.Length; e++)
        {
            _lengths[2 * e] = 1 + (int)(z[e] * _unitsOfOne);
            _lengths[(2 * e) + 1] = 1 + (int)((1 - z[e]) * _unitsOfOne);
        }
        var found = 0.0;
        var sources = 0;
        for (var end = Steps + mostSteps; sources < lp.Graph.Size && Steps < end; sources++)
            found += SearchFrom(_source = (_source + 1) % lp.Graph.Size, lp, resolution);
        return found / sources;
    }

    /// <summary>The reference vertex may have every other as its neighbour, so only its own search passes through it.</summary>
    [MethodImpl(Lanes.Hot)]
    private int SearchFrom(int source, CycleRelaxation lp, int resolution)
    {
        var graph = lp.Graph;
        var labels = _labels;
        var lengths = _lengths;
        var seen = _search += 2;
        var settled = seen + 1;
        var enough = Math.Max(2, graph.EndsAt(source).Length / 2);
        var found = 0;
        var queued = 1;
        Array.Fill(_buckets, None, 0, resolution);
        labels[source] = new Label { Mark = seen, Via = None, FirstEdge = None };
        _buckets[0] = 0;
        _queued[0] = (source, None);
        for (var distance = 0; distance < resolution && found < enough; distance++)
        {
            for (var at = _buckets[distance]; at != None && found < enough; at = _queued[at].Next)
            {
                var vertex = _queued[at].Vertex;
                ref var label = ref labels[vertex];
                if (label.Mark == settled)
                    continue;
                label.Mark = settled;
                Steps += graph.EndsAt(vertex).Length;
                foreach (var (neighbour, edge) in graph.EndsAt(vertex))
                {
                    ref var other = ref labels[neighbour];
                    if (other.Mark == settled)
                    {
                        var closing = (2 * edge) + (1 ^ label.Parity ^ other.Parity);
                        var isShort = distance + lengths[closing] + other.Distance < _unitsOfOne;
                        found += isShort && label.FirstEdge != other.FirstEdge && Close(vertex, neighbour, closing, lp) ? 1 : 0;
                        continue;
                    }
                    var literal = (2 * edge) + (lengths[(2 * edge) + 1] < lengths[2 * edge] ? 1 : 0);
                    var length = distance + lengths[literal];
                    if (length >= resolution || (other.Mark == seen && length >= other.Distance) || neighbour == Reference)
                        continue;
                    other.Mark = seen;
                    other.Distance = length;
                    other.Via = literal;
                    other.From = vertex;
                    other.Parity = label.Parity ^ (literal & 1);
                    other.FirstEdge = vertex == source ? edge : label.FirstEdge;
                    _queued[queued] = (neighbour, _buckets[length]);
                    _buckets[length] = queued++;
                }
            }
        }
        return found;
    }

    /// <summary>Joins two paths from the source by an edge. Returns whether that cycle is violated and new.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Close(int first, int second, int closing, CycleRelaxation lp)
    {
        if (_labels[first].Via >> 1 == closing >> 1)
            return false;
        var count = 0;
        _cycle[count++] = closing;
        for (var vertex = first; _labels[vertex].Via != None; vertex = _labels[vertex].From)
            _cycle[count++] = _labels[vertex].Via;
        for (var vertex = second; _labels[vertex].Via != None; vertex = _labels[vertex].From)
            _cycle[count++] = _labels[vertex].Via;
        var sum = 0.0;
        foreach (var literal in _cycle.AsSpan(0, count))
            sum += (literal & 1) == 0 ? lp.Centre[literal >> 1] : 1 - lp.Centre[literal >> 1];
        return sum < 1 - LeastViolation && lp.Add(_cycle.AsSpan(0, count));
    }

    /// <summary>A vertex's path from the source: its last literal and vertex, and whether an odd number of its literals are negated.</summary>
    private struct Label
    {
        public long Mark;
        public int Distance;
        public int Via;
        public int From;
        public int Parity;
        public int FirstEdge;
    }
}
