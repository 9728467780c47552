using System.Runtime.CompilerServices;

namespace Quadrille.Problems.Formats;

/// <summary>
/// Numbers names in the order they first appear, without making a string for each mention. It is an open-address table
/// whose slots hold a name's first bytes, so that a look-up touches memory once, where a dictionary would three times.
/// </summary>
internal sealed class NameTable
{
    private const int HeadLength = sizeof(ulong);

    private static readonly ulong Salt = (ulong)Random.Shared.NextInt64() | 1;

    private readonly List<byte[]> _bytes = [];
    private Slot[] _slots = new Slot[64];

    public List<string> Names { get; } = [];

    public bool TryFind(ReadOnlySpan<byte> name, out int index) => (index = Locate(name).Number - 1) >= 0;

    /// <summary>Adds a name that is not there yet, and returns its index.</summary>
    public int Add(ReadOnlySpan<byte> name)
    {
        _bytes.Add(name.ToArray());
        Names.Add(SourceText.Decode(name));
        var isFull = 2 * Names.Count > _slots.Length;
        if (isFull)
            _slots = new Slot[2 * _slots.Length];
        for (var index = isFull ? 0 : Names.Count - 1; index < Names.Count; index++)
            Locate(_bytes[index]) = new Slot(Head(_bytes[index]), _bytes[index].Length, index + 1);
        return Names.Count - 1;
    }

    private ref Slot Locate(ReadOnlySpan<byte> name)
    {
        var head = Head(name);
        var hash = Mix(head);
        for (var at = HeadLength; at < name.Length; at += HeadLength)
            hash = Mix(hash ^ Head(name[at..]));
        for (var at = (int)hash; ; at++)
        {
            ref var slot = ref _slots[at & (_slots.Length - 1)];
            if (slot.Number == 0 || (slot.Head == head && slot.Length == name.Length && (name.Length <= HeadLength || name.SequenceEqual(_bytes[slot.Number - 1]))))
                return ref slot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Head(ReadOnlySpan<byte> name)
    {
        var head = 0UL;
        foreach (var letter in name[..Math.Min(name.Length, HeadLength)])
            head = (head << 8) | letter;
        return head;
    }

    private static ulong Mix(ulong value) => Math.BigMul(value ^ Salt, 0x9E3779B97F4A7C15, out var low) ^ low;

    /// <summary>Number is the name's index plus one, and 0 in an empty slot.</summary>
    private readonly record struct Slot(ulong Head, int Length, int Number);
}
