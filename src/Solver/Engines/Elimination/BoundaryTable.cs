using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Elimination;

/// <summary>
/// For each choice of the boundary's variables, the least cost of those that are eliminated, less <see cref="Offset"/>. A variable has one
/// bit of the index. The table is at least a block long, and does not depend on the bits that have no variable. Steps wait until several
/// can be done on one tile that fits the cache, since a pass over a large table takes far longer than its arithmetic.
/// </summary>
internal sealed unsafe class BoundaryTable<T> where T : unmanaged, INumber<T>
{
    private const int None = -1;
    private const int BlockBits = EliminationStep<T>.BlockBits;
    private const int HighBitsOfTile = 6;
    private const int MostPending = 32;
    private const int CacheLine = 64;

    /// <summary>The entries have this much room on both sides, since a lane reads its partner through a shifted vector.</summary>
    private const int Padding = 64;

    /// <summary>A tile is made of runs of 4 KiB.</summary>
    private static readonly int RunBits = 12 - BitOperations.Log2((uint)sizeof(T));

    private readonly List<int> _variables = [.. Enumerable.Repeat(None, BlockBits)];
    private readonly List<EliminationStep<T>> _pending = [];
    private T[] _entries = new T[(1 << BlockBits) + (2 * Padding)];
    private T[]? _tile;
    private int _pendingBits;
    private double _offset;

    /// <summary>What keeps the first entry at zero, and so all entries small.</summary>
    public double Offset
    {
        get
        {
            Flush();
            return _offset;
        }
    }

    /// <summary>Those on high bits come first, since they are the quickest to fix.</summary>
    public IEnumerable<int> Variables => Enumerable.Reverse(_variables).Where(variable => variable != None);

    /// <summary>The bits of an index.</summary>
    public int Width => _variables.Count;

    private int Length => 1 << _variables.Count;

    public BoundaryTable<T> Clone()
    {
        var clone = new BoundaryTable<T> { _offset = Offset, _entries = GC.AllocateUninitializedArray<T>(Length + (2 * Padding)) };
        _entries.AsSpan(0, clone._entries.Length).CopyTo(clone._entries);
        clone._variables.Clear();
        clone._variables.AddRange(_variables);
        return clone;
    }

    /// <summary>What a variable at 1 adds while all others are at 0.</summary>
    public double Rise(int variable) => _variables.IndexOf(variable) is >= 0 and var bit ? double.CreateChecked(CurrentEntries()[1 << bit]) : 0;

    /// <summary>Keeps the half in which a variable of the boundary has the value.</summary>
    [MethodImpl(Hot)]
    public void Fix(int variable, bool value)
    {
        var bit = _variables.IndexOf(variable);
        var entries = CurrentEntries();
        var run = 1 << bit;
        var first = entries[value ? run : 0];
        for (var start = 0; start < entries.Length; start += 2 * run)
        {
            for (var k = start; k < start + run && run < Vector<T>.Count; k++)
                entries[k] = entries[k + run] = entries[value ? k + run : k] - first;
            for (var k = start; k < start + run && run >= Vector<T>.Count; k += Vector<T>.Count)
            {
                var kept = new Vector<T>(entries[(value ? k + run : k)..]) - new Vector<T>(first);
                kept.CopyTo(entries[k..]);
                kept.CopyTo(entries[(k + run)..]);
            }
        }
        _offset += double.CreateChecked(first);
        Vacate(bit);
    }

    /// <summary>Takes the best value of a variable, given its own cost and its products with those that are left.</summary>
    public void Eliminate(int variable, double cost, List<(int Variable, double Product)> neighbours)
    {
        var newcomer = neighbours.FindLastIndex(neighbour => !_variables.Contains(neighbour.Variable));
        var (heir, heirsProduct) = newcomer >= 0 ? neighbours[newcomer] : (None, 0);
        var bit = BitOf(variable);
        var products = new T[_variables.Count + neighbours.Count];
        foreach (var (neighbour, product) in neighbours)
        {
            if (neighbour != heir)
                products[BitOf(neighbour)] = T.CreateChecked(product);
        }
        if (BitOperations.PopCount((uint)(_pendingBits | (1 << bit)) >> RunBits) > HighBitsOfTile || _pending.Count == MostPending)
            Flush();
        _pending.Add(new EliminationStep<T>(bit, T.CreateChecked(cost), products, T.CreateChecked(heirsProduct)));
        _pendingBits |= 1 << bit;
        _variables[bit] = heir;
        if (heir == None)
            Vacate(bit);
    }

    private Span<T> CurrentEntries()
    {
        Flush();
        return _entries.AsSpan(Padding, Length);
    }

    private void Flush()
    {
        if (_pending.Count == 0)
            return;
        var tileBits = _pendingBits | ((1 << Math.Min(Width, RunBits)) - 1);
        while (BitOperations.PopCount((uint)tileBits) < Math.Min(Width, RunBits + HighBitsOfTile))
            tileBits |= tileBits + 1;
        int[] bits = [.. Enumerable.Range(0, Width).Where(bit => (tileBits & (1 << bit)) != 0)];
        fixed (T* entries = &_entries[Padding])
        {
            if (bits.Length < Width)
                ApplyByTiles(entries, tileBits, bits);
            for (var k = 0; k < _pending.Count && bits.Length == Width; k++)
                _pending[k].Apply(entries, bits, first: 0);
        }
        _pending.ForEach(step => _offset += double.CreateChecked(step.Shift));
        _pending.Clear();
        _pendingBits = 0;
    }

    /// <summary>A tile's runs lie a power of two apart, where they would share a few cache lines, so it is copied together.</summary>
    [MethodImpl(Hot)]
    private void ApplyByTiles(T* entries, int tileBits, int[] bits)
    {
        var run = 1 << RunBits;
        var highBits = tileBits & -run;
        _tile ??= new T[(run << HighBitsOfTile) + (3 * Padding)];
        fixed (T* unaligned = &_tile[2 * Padding])
        {
            var tile = (T*)((nint)unaligned & -CacheLine);
            for (var first = 0; first < Length; first = ((first | tileBits) + 1) & ~tileBits)
            {
                for (int k = 0, high = 0; k < 1 << HighBitsOfTile; k++, high = (high - highBits) & highBits)
                    Copy(entries + first + high, tile + (k * run), run);
                foreach (var step in _pending)
                    step.Apply(tile, bits, first);
                for (int k = 0, high = 0; k < 1 << HighBitsOfTile; k++, high = (high - highBits) & highBits)
                    Copy(tile + (k * run), entries + first + high, run);
            }
        }
    }

    /// <summary>A variable that has no bit gets a vacant one, or doubles the table.</summary>
    private int BitOf(int variable)
    {
        if (_variables.IndexOf(variable) is >= 0 and var own)
            return own;
        if (_variables.IndexOf(None) is >= 0 and var vacant)
        {
            _variables[vacant] = variable;
            return vacant;
        }
        var half = CurrentEntries().Length;
        if (_entries.Length < 2 * (half + Padding))
            Array.Resize(ref _entries, 2 * (half + Padding));
        _variables.Add(variable);
        _entries.AsSpan(Padding, half).CopyTo(_entries.AsSpan(Padding + half));
        return _variables.Count - 1;
    }

    /// <summary>The highest variable moves to a bit on which nothing depends any more, which halves the table.</summary>
    [MethodImpl(Hot)]
    private void Vacate(int bit)
    {
        _variables[bit] = None;
        var top = _variables.Count - 1;
        if (top < BlockBits)
            return;
        var entries = CurrentEntries();
        var half = entries.Length / 2;
        var run = 1 << bit;
        for (var start = 0; start < half && bit < top; start += 2 * run)
        {
            for (var k = start; k < start + run && run < Vector<T>.Count; k++)
                entries[k + run] = entries[half + k];
            if (run >= Vector<T>.Count)
                entries.Slice(half + start, run).CopyTo(entries[(start + run)..]);
        }
        _variables[bit] = _variables[top];
        _variables.RemoveAt(top);
    }
}
