using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Elimination;

/// <summary>
/// Takes the best value of the variable on one bit of a <see cref="BoundaryTable{T}"/>, in place: a newcomer to the boundary, its heir,
/// takes over the bit. It works on one tile of the table at a time, which is all entries that agree on some other bits.
/// </summary>
internal sealed unsafe class EliminationStep<T> where T : unmanaged, INumber<T>
{
    public const int BlockBits = 9;
    public const int Block = 1 << BlockBits;

    /// <summary>For each bit of a lane's number, the lanes that have it.</summary>
    private static readonly Vector<T>[] Masks = [.. Enumerable.Range(0, BlockBits).Select(LanesWith)];

    private readonly T[] _lowFields = new T[Block];
    private readonly T[] _products;
    private readonly T _heirsProduct;

    /// <summary>The variable's products are given by the bits of its neighbours.</summary>
    public EliminationStep(int bit, T cost, T[] products, T heirsProduct)
    {
        Bit = bit;
        _products = products;
        _heirsProduct = heirsProduct;
        _lowFields[0] = cost;
        for (var low = 0; low < BlockBits; low++)
        {
            for (var index = 0; index < 1 << low; index++)
                _lowFields[(1 << low) + index] = _lowFields[index] + products[low];
        }
    }

    public int Bit { get; }

    /// <summary>What it takes from all entries to keep the first at zero. The tile with that entry must come first.</summary>
    public T Shift { get; private set; }

    /// <summary>
    /// <paramref name="bits"/> has the table's bit for each of the tile's, and <paramref name="first"/> is its first entry's index in the table.
    /// </summary>
    [MethodImpl(Hot)]
    public void Apply(T* tile, ReadOnlySpan<int> bits, int first)
    {
        var run = 1 << bits.IndexOf(Bit);
        if (first == 0)
            Shift = T.Min(tile[0], tile[run] + _lowFields[0]);
        var fieldOfTile = T.Zero;
        for (; first != 0; first &= first - 1)
            fieldOfTile += _products[BitOperations.TrailingZeroCount(first)];
        var neighbours = 0;
        for (var bit = BlockBits; bit < bits.Length; bit++)
            neighbours |= T.IsZero(_products[bits[bit]]) ? 0 : 1 << bit;
        var shift = new Vector<T>(Shift);
        fixed (T* lowFields = _lowFields)
        {
            for (var start = 0; start < 1 << bits.Length; start += Block)
            {
                if ((start & run) != 0)
                    continue;
                var field = fieldOfTile;
                for (var set = start & neighbours; set != 0; set &= set - 1)
                    field += _products[bits[BitOperations.TrailingZeroCount(set)]];
                if (run >= Vector<T>.Count)
                    MinimiseAcross(tile + start, run, lowFields, new Vector<T>(field), new Vector<T>(_heirsProduct), shift);
                else
                    MinimiseWithin(tile + start, run, lowFields, new Vector<T>(field), _heirsProduct, shift);
            }
        }
    }

    /// <summary>One block, where an entry and its partner are in different vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MinimiseAcross(T* block, int run, T* lowFields, Vector<T> field, Vector<T> heirsProduct, Vector<T> shift)
    {
        var skipped = run & (Block - 1);
        for (var k = 0; k < Block; k = ((k | skipped) + Vector<T>.Count) & ~skipped)
        {
            var without = At(block + k) - shift;
            var with = At(block + k + run) + At(lowFields + k) + (field - shift);
            At(block + k) = Vector.MinNative(without, with);
            At(block + k + run) = Vector.MinNative(without, with + heirsProduct);
        }
    }

    /// <summary>One block, where they are in the same. A vector is stored only after the next is read, which overlaps it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MinimiseWithin(T* block, int run, T* lowFields, Vector<T> field, T heirsProduct, Vector<T> shift)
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
            pending = Vector.MinNative(without, with) - shift;
        }
        At(block + Block - Vector<T>.Count) = pending;
    }

    private static Vector<T> LanesWith(int bit)
    {
        T[] bits = [.. Enumerable.Range(0, Vector<T>.Count).Select(lane => T.CreateChecked((lane >> bit) & 1))];
        return Vector.Equals(new Vector<T>(bits), Vector<T>.One);
    }
}
