using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Quadrille.Solver.Engines.OddCycles;

/// <summary>
/// A <see cref="SpinGraph"/> with its decided edges contracted. A point's value is the constant plus the weights of the edges that it cuts.
/// A literal is twice an edge, for "it is cut", or one more, for "it is not".
/// </summary>
internal sealed class CutGraph
{
    /// <summary>In place of a literal: one that is known to be false. With its lowest bit flipped it is true.</summary>
    public const int False = -2;

    public const int True = False ^ 1;

    private readonly int[] _starts;
    private readonly (int Neighbour, int Edge)[] _ends;

    // For each vertex of the whole graph: twice its vertex here, plus 1 if it is on the other side from that.
    private readonly int[] _places;

    private CutGraph(int size, Entry[] edges, int[] origins, int[] places)
    {
        Size = size;
        Edges = edges;
        Origins = origins;
        _places = places;
        _starts = new int[size + 1];
        _ends = new (int, int)[2 * edges.Length];
        foreach (var edge in edges)
        {
            _starts[edge.Row]++;
            _starts[edge.Column]++;
        }
        for (var vertex = 0; vertex < size; vertex++)
            _starts[vertex + 1] += _starts[vertex];
        for (var e = 0; e < edges.Length; e++)
        {
            _ends[--_starts[edges[e].Row]] = (edges[e].Column, e);
            _ends[--_starts[edges[e].Column]] = (edges[e].Row, e);
        }
    }

    public int Size { get; }

    public Entry[] Edges { get; }

    /// <summary>For each edge, one of the whole graph that went into it.</summary>
    public int[] Origins { get; }

    public double Constant { get; private init; }

    /// <summary>The sizes of all sums that were formed on the way, of which each may have been rounded.</summary>
    public double SizeOfSums { get; private init; }

    public static CutGraph Of(MinForm form)
    {
        var graph = new SpinGraph(form);
        var edges = new List<Entry>();
        for (var vertex = 0; vertex < graph.Size; vertex++)
        {
            foreach (var (neighbour, weight) in graph.EdgesOf(vertex))
            {
                if (neighbour > vertex)
                    edges.Add(new Entry(vertex, neighbour, weight / 2));
            }
        }
        var places = Enumerable.Range(0, graph.Size).Select(vertex => 2 * vertex);
        return new CutGraph(graph.Size, [.. edges], [.. Enumerable.Range(0, edges.Count)], [.. places]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<(int Neighbour, int Edge)> EndsAt(int vertex) => _ends.AsSpan(_starts[vertex].._starts[vertex + 1]);

    /// <summary>The literal which says that an edge of the whole graph is cut.</summary>
    public int LiteralOf(Entry original)
    {
        var (first, second) = (_places[original.Row], _places[original.Column]);
        var isFlipped = (first ^ second) & 1;
        foreach (var (neighbour, edge) in EndsAt(first >> 1))
        {
            if (neighbour == second >> 1)
                return (2 * edge) ^ isFlipped;
        }
        return False ^ isFlipped;
    }

    /// <summary>The side of a vertex of the whole graph, given those of the vertices here.</summary>
    public bool SideOf(int original, bool[] sides) => sides[_places[original] >> 1] != ((_places[original] & 1) == 1);

    /// <summary>Makes the literals true, and gives what each edge's first literal has become. Null if they contradict each other.</summary>
    [MethodImpl(Lanes.Hot)]
    public (CutGraph Graph, int[] Images)? Contract(List<int> literals)
    {
        if (Merge(literals) is not var (size, places))
            return null;
        var edges = new List<Entry>(Edges.Length);
        var origins = new List<int>(Edges.Length);
        var byEnds = new Dictionary<long, int>(Edges.Length);
        var images = new int[Edges.Length];
        var constant = Constant;
        var sizeOfSums = SizeOfSums;
        for (var e = 0; e < Edges.Length; e++)
        {
            var (first, second) = (places[Edges[e].Row], places[Edges[e].Column]);
            var (low, high) = (Math.Min(first, second) >> 1, Math.Max(first, second) >> 1);
            var isFlipped = (first ^ second) & 1;
            if (isFlipped == 1)
                sizeOfSums += Math.Abs(constant += Edges[e].Value);
            images[e] = False ^ isFlipped;
            if (low == high)
                continue;
            ref var merged = ref CollectionsMarshal.GetValueRefOrAddDefault(byEnds, ((long)low * size) + high, out var exists);
            if (!exists)
            {
                merged = edges.Count;
                edges.Add(new Entry(low, high, 0));
                origins.Add(Origins[e]);
            }
            edges[merged] = edges[merged] with { Value = edges[merged].Value + (isFlipped == 1 ? -Edges[e].Value : Edges[e].Value) };
            sizeOfSums += exists ? Math.Abs(edges[merged].Value) : 0;
            images[e] = (2 * merged) ^ isFlipped;
        }
        var wholePlaces = Array.ConvertAll(_places, place => places[place >> 1] ^ (place & 1));
        return (new CutGraph(size, [.. edges], [.. origins], wholePlaces) { Constant = constant, SizeOfSums = sizeOfSums }, images);
    }

    /// <summary>The components of the decided edges, and each vertex's place in its own.</summary>
    [MethodImpl(Lanes.Hot)]
    private (int Size, int[] Places)? Merge(List<int> literals)
    {
        const int Unknown = -1;
        var isCut = new int[Edges.Length];
        Array.Fill(isCut, Unknown);
        foreach (var literal in literals)
            isCut[literal >> 1] = ~literal & 1;
        var places = new int[Size];
        Array.Fill(places, Unknown);
        var open = new Stack<int>();
        var size = 0;
        for (var root = 0; root < Size; root++)
        {
            if (places[root] != Unknown)
                continue;
            places[root] = 2 * size++;
            for (open.Push(root); open.TryPop(out var vertex);)
            {
                foreach (var (neighbour, edge) in EndsAt(vertex))
                {
                    if (isCut[edge] == Unknown || places[neighbour] == (places[vertex] ^ isCut[edge]))
                        continue;
                    if (places[neighbour] != Unknown)
                        return null;
                    places[neighbour] = places[vertex] ^ isCut[edge];
                    open.Push(neighbour);
                }
            }
        }
        return (size, places);
    }
}
