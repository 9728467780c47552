using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Elimination;

/// <summary>
/// For each choice of the boundary's variables, the least cost of those that are eliminated, less <see cref="Offset"/>. A variable has one
/// bit of the index. The table is at least a block long, and does not depend on the bits that have no variable.
/// </summary>
internal sealed unsafe class BoundaryTable<T> where T : unmanaged, INumber<T>
{
    private const int None = -1;
    private const int BlockBits = 8;
    private const int Block = 1 << BlockBits;

    /// <summary>The entries have this much room on both sides, since a lane reads its partner through a shifted vector.</summary>
    private const int Padding = 64;

    /// <summary>For each bit of a lane's number, the lanes that have it.</summary>
    private static readonly Vector<T>[] Masks = [.. Enumerable.Range(0, BlockBits).Select(LanesWith)];

    private readonly List<int> _variables = [.. Enumerable.Repeat(None, BlockBits)];
    private readonly T[] _lowFields = new T[Block];
    private T[] _entries = new T[Block + (2 * Padding)];

    /// <summary>What keeps the first entry at zero, and so all entries small.</summary>
    public double Offset { get; private set; }

    public IEnumerable<int> Variables => _variables.Where(variable => variable != None);

    private int Length => 1 << _variables.Count;

    private Span<T> Entries => _entries.AsSpan(Padding, Length);

    public BoundaryTable<T> Clone()
    {
        var clone = new BoundaryTable<T> { Offset = Offset, _entries = _entries[..(Length + (2 * Padding))] };
        clone._variables.Clear();
        clone._variables.AddRange(_variables);
        return clone;
    }

    /// <summary>What a variable at 1 adds while all others are at 0.</summary>
    public double Rise(int variable) => _variables.IndexOf(variable) is >= 0 and var bit ? double.CreateChecked(Entries[1 << bit]) : 0;

    /// <summary>Keeps the half in which a variable of the boundary has the value.</summary>
    public void Fix(int variable, bool value)
    {
        var bit = _variables.IndexOf(variable);
        var entries = Entries;
        var run = 1 << bit;
        var first = entries[value ? run : 0];
        for (var start = 0; start < entries.Length; start += 2 * run)
        {
            for (var k = start; k < start + run; k++)
                entries[k] = entries[k + run] = entries[value ? k + run : k] - first;
        }
        Offset += double.CreateChecked(first);
        Vacate(bit);
    }

    /// <summary>Takes the best value of a variable, given its own cost and its products with those that are left.</summary>
    public void Eliminate(int variable, double cost, List<(int Variable, double Product)> neighbours)
    {
        // One newcomer takes over the variable's bit, so that the usual step works in place.
        var newcomer = neighbours.FindLastIndex(neighbour => !_variables.Contains(neighbour.Variable));
        var (heir, heirsProduct) = newcomer >= 0 ? neighbours[newcomer] : (None, 0);
        var bit = BitOf(variable);
        var products = new T[_variables.Count + neighbours.Count];
        foreach (var (neighbour, product) in neighbours)
        {
            if (neighbour != heir)
                products[BitOf(neighbour)] = T.CreateChecked(product);
        }
        _lowFields[0] = T.CreateChecked(cost);
        for (var index = 1; index < Block; index++)
            _lowFields[index] = _lowFields[index & (index - 1)] + products[BitOperations.TrailingZeroCount(index)];

        var first = T.Min(Entries[0], Entries[1 << bit] + _lowFields[0]);
        Offset += double.CreateChecked(first);
        fixed (T* entries = Entries, lowFields = _lowFields)
            Minimise(entries, 1 << bit, lowFields, products, T.CreateChecked(heirsProduct), first);
        _variables[bit] = heir;
        if (heir == None)
            Vacate(bit);
    }

    [MethodImpl(Hot)]
    private void Minimise(T* entries, int run, T* lowFields, T[] products, T heirsProduct, T first)
    {
        for (var start = 0; start < Length; start += Block)
        {
            if ((start & run) != 0)
                continue;
            var field = T.Zero;
            for (var bits = start; bits != 0; bits &= bits - 1)
                field += products[BitOperations.TrailingZeroCount(bits)];
            if (run >= Vector<T>.Count)
                MinimiseAcross(entries + start, run, lowFields, new Vector<T>(field), new Vector<T>(heirsProduct), new Vector<T>(first));
            else
                MinimiseWithin(entries + start, run, lowFields, new Vector<T>(field), heirsProduct, new Vector<T>(first));
        }
    }

    /// <summary>One block, where an entry and its partner are in different vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MinimiseAcross(T* block, int run, T* lowFields, Vector<T> field, Vector<T> heirsProduct, Vector<T> first)
    {
        var skipped = run & (Block - 1);
        for (var k = 0; k < Block; k = ((k | skipped) + Vector<T>.Count) & ~skipped)
        {
            var without = At(block + k) - first;
            var with = At(block + k + run) + At(lowFields + k) + (field - first);
            At(block + k) = Vector.MinNative(without, with);
            At(block + k + run) = Vector.MinNative(without, with + heirsProduct);
        }
    }

    /// <summary>One block, where they are in the same. A vector is stored only after the next is read, which overlaps it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MinimiseWithin(T* block, int run, T* lowFields, Vector<T> field, T heirsProduct, Vector<T> first)
    {
        var isSet = Masks[BitOperations.TrailingZeroCount(run)];
        field += isSet & new Vector<T>(heirsProduct);
        var pending = Vector<T>.Zero;
        for (var k = 0; k < Block; k += Vector<T>.Count)
        {
            var without = Vector.ConditionalSelect(isSet, At(block + k - run), At(block + k));
            var with = Vector.ConditionalSelect(isSet, At(block + k), At(block + k + run)) + At(lowFields + k) + field;
            if (k > 0)
                At(block + k - Vector<T>.Count) = pending;
            pending = Vector.MinNative(without, with) - first;
        }
        At(block + Block - Vector<T>.Count) = pending;
    }

    private static Vector<T> LanesWith(int bit)
    {
        T[] bits = [.. Enumerable.Range(0, Vector<T>.Count).Select(lane => T.CreateChecked((lane >> bit) & 1))];
        return Vector.Equals(new Vector<T>(bits), Vector<T>.One);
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
        var half = Length;
        if (_entries.Length < 2 * (half + Padding))
            Array.Resize(ref _entries, 2 * (half + Padding));
        _variables.Add(variable);
        Entries[..half].CopyTo(Entries[half..]);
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
        var entries = Entries;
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
