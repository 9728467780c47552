using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Quadrille.Solver.Engines.OddCycles;

/// <summary>
/// The LP of a <see cref="CutGraph"/>: minimise w'z over the unit cube, where z says how far each edge is cut, and the literals of
/// each listed cycle add up to at least 1. Its simplex bases are very degenerate, so it is solved by the proximal point method
/// (Rockafellar): each step adds |z - centre|^2 / 2t to the costs, and is solved roughly by ascent on one multiplier at a time (Hildreth).
/// Any multipliers give a bound.
/// </summary>
internal sealed unsafe class CycleRelaxation
{
    public const int SweepsPerStep = 2;

    /// <summary>A reduced cost of the mean weight's size pulls its edge this far in one step.</summary>
    private const double Pull = 3;

    /// <summary>A row leaves when <see cref="DropIdle"/> has found it without a multiplier this often in a row.</summary>
    private const int MostIdle = 2;

    private readonly double _t;
    private readonly double[] _reducedCosts;

    // For each literal, its value before it is clipped to the cube: the centre, less t times the reduced cost.
    private readonly double[] _unclipped;
    private readonly HashSet<ulong> _keys = [];
    private int[] _literals = new int[64];
    private Row[] _rows = new Row[16];
    private int _count;

    public CycleRelaxation(CutGraph graph)
    {
        Graph = graph;
        Centre = new double[graph.Edges.Length];
        _reducedCosts = new double[graph.Edges.Length];
        _unclipped = new double[2 * graph.Edges.Length];
        var size = 0.0;
        foreach (var edge in graph.Edges)
            size += Math.Abs(edge.Value);
        _t = Pull * graph.Edges.Length / size is var t && double.IsNormal(t) ? t : 1;
        Array.Fill(Centre, 0.5);
    }

    public CutGraph Graph { get; }

    /// <summary>The present z.</summary>
    public double[] Centre { get; }

    /// <summary>As of the last <see cref="Bound"/>: an edge at its dearer end raises that by the size of its own.</summary>
    public ReadOnlySpan<double> ReducedCosts => _reducedCosts;

    /// <summary>The number of literals in all rows.</summary>
    public int Length => _count == 0 ? 0 : _rows[_count - 1].End;

    /// <summary>Adds a cycle, unless it is listed. Returns whether it did.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool Add(ReadOnlySpan<int> cycle)
    {
        var key = KeyOf(cycle);
        if (!_keys.Add(key))
            return false;
        var start = Length;
        if (start + cycle.Length > _literals.Length)
            Array.Resize(ref _literals, 2 * (start + cycle.Length));
        if (_count == _rows.Length)
            Array.Resize(ref _rows, 2 * _count);
        cycle.CopyTo(_literals.AsSpan(start));
        _rows[_count++] = new Row { End = start + cycle.Length, Key = key };
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public void DropIdle()
    {
        var kept = 0;
        for (int r = 0, start = 0, end = 0; r < _count; r++)
        {
            var row = _rows[r];
            var cycle = _literals.AsSpan(start..row.End);
            start = row.End;
            row.Idle = row.Multiplier > 0 ? 0 : row.Idle + 1;
            if (row.Idle >= MostIdle)
            {
                _keys.Remove(row.Key);
                continue;
            }
            cycle.CopyTo(_literals.AsSpan(end));
            row.End = end += cycle.Length;
            _rows[kept++] = row;
        }
        _count = kept;
    }

    /// <summary>Takes proximal steps from the last <see cref="Bound"/>, and moves the centre after each.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Improve(int steps)
    {
        for (var e = 0; e < Centre.Length; e++)
            Place(e, Centre[e] - (_t * _reducedCosts[e]));
        for (var step = 0; step < steps; step++)
        {
            for (var sweep = 0; sweep < SweepsPerStep; sweep++)
                Sweep();
            for (var e = 0; e < Centre.Length; e++)
            {
                var z = Clip(_unclipped[2 * e]);
                Place(e, _unclipped[2 * e] + z - Centre[e]);
                Centre[e] = z;
            }
        }
    }

    /// <summary>The Lagrangian bound of the multipliers, less all that rounding can have added.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Bound()
    {
        var bound = default(CompensatedSum);
        var sizeOfSums = Graph.SizeOfSums + Math.Abs(Graph.Constant);
        bound.Add(Graph.Constant);
        for (var e = 0; e < _reducedCosts.Length; e++)
            _reducedCosts[e] = Graph.Edges[e].Value;
        for (int r = 0, k = 0; r < _count; k = _rows[r++].End)
        {
            var multiplier = _rows[r].Multiplier;
            var side = 1;
            for (; k < _rows[r].End && multiplier > 0; k++)
            {
                var isNegated = _literals[k] & 1;
                side -= isNegated;
                sizeOfSums += Math.Abs(_reducedCosts[_literals[k] >> 1] += ((2 * isNegated) - 1) * multiplier);
            }
            bound.Add(side * multiplier);
            sizeOfSums += Math.Abs(side * multiplier);
        }
        foreach (var cost in _reducedCosts)
        {
            bound.Add(Math.Min(0, cost));
            sizeOfSums += Math.Abs(cost);
        }
        return bound.Value - (CompensatedSum.Rounding * sizeOfSums);
    }

    /// <summary>The same LP with the literals made true, started where this one stands. Null if they contradict each other.</summary>
    [MethodImpl(Lanes.Hot)]
    public CycleRelaxation? With(List<int> literals)
    {
        if (Graph.Contract(literals) is not var (graph, images))
            return null;
        var next = new CycleRelaxation(graph);
        for (var e = 0; e < images.Length; e++)
        {
            if (images[e] >= 0)
                next.Centre[images[e] >> 1] = (images[e] & 1) == 0 ? Centre[e] : 1 - Centre[e];
        }
        var rowOfKey = new Dictionary<ulong, int>();
        var buffer = new List<int>();
        for (int r = 0, start = 0; r < _count; start = _rows[r++].End)
        {
            if (!Translate(_literals.AsSpan(start.._rows[r].End), images, buffer))
                continue;
            var cycle = CollectionsMarshal.AsSpan(buffer);
            if (next.Add(cycle))
                rowOfKey[KeyOf(cycle)] = next._count - 1;
            next._rows[rowOfKey[KeyOf(cycle)]].Multiplier += _rows[r].Multiplier;
        }
        return next;
    }

    /// <summary>Returns false if the row now holds by itself. A literal that comes twice leaves two cycles, of which one is still odd.</summary>
    [MethodImpl(Lanes.Hot)]
    private static bool Translate(ReadOnlySpan<int> old, int[] images, List<int> cycle)
    {
        cycle.Clear();
        foreach (var literal in old)
        {
            var image = images[literal >> 1] ^ (literal & 1);
            if (image == CutGraph.True || cycle.Contains(image ^ 1))
                return false;
            if (image != CutGraph.False && !cycle.Remove(image))
                cycle.Add(image);
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Clip(double value) => double.MinNative(1, double.MaxNative(0, value));

    /// <summary>A hash that does not depend on the literals' order. A collision only loses a row.</summary>
    [MethodImpl(Lanes.Hot)]
    private static ulong KeyOf(ReadOnlySpan<int> cycle)
    {
        var key = 0UL;
        foreach (var literal in cycle)
        {
            var mixed = (ulong)(literal + 1) * 0x9E3779B97F4A7C15;
            mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
            key += mixed ^ (mixed >> 27);
        }
        return key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int edge, double unclipped)
    {
        _unclipped[2 * edge] = unclipped;
        _unclipped[(2 * edge) + 1] = 1 - unclipped;
    }

    /// <summary>A row's shortfall is shared among the literals that can move, which are those that a full step would not leave clipped.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Sweep()
    {
        var t = _t;
        fixed (double* unclipped = _unclipped)
        fixed (int* literals = _literals)
        {
            var first = literals;
            foreach (ref var row in _rows.AsSpan(0, _count))
            {
                var start = first;
                var end = first = literals + row.End;
                var shortfall = 1.0;
                for (var literal = start; literal < end; literal++)
                    shortfall -= Clip(unclipped[*literal]);
                if (shortfall <= 0 && row.Multiplier == 0)
                    continue;
                var reach = double.MinNative(0, -shortfall);
                var moving = 0;
                for (var literal = start; literal < end; literal++)
                    moving += unclipped[*literal] > reach ? 1 : 0;
                var step = double.MaxNative(-t * row.Multiplier, shortfall / Math.Max(1, moving));
                row.Multiplier = double.MaxNative(0, row.Multiplier + (step / t));
                for (var literal = start; literal < end; literal++)
                {
                    unclipped[*literal] += step;
                    unclipped[*literal ^ 1] -= step;
                }
            }
        }
    }

    private struct Row
    {
        public int End;
        public int Idle;
        public ulong Key;
        public double Multiplier;
    }
}
