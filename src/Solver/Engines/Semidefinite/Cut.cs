using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>An odd number of spins with signs. Their signed sum is odd, so its square is at least 1: a triangle or pentagon inequality.</summary>
internal struct Cut
{
    public const int MaxSize = 5;

    /// <summary>Each is twice a spin's position, plus 1 if its sign is negative.</summary>
    public Members Members;
    public int Size;
    public float Multiplier;

    /// <summary>Puts the members in ascending order, in which they mostly are already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sort()
    {
        for (var k = 1; k < Size; k++)
        {
            for (var at = k; at > 0 && Members[at - 1] > Members[at]; at--)
                (Members[at - 1], Members[at]) = (Members[at], Members[at - 1]);
        }
    }

    /// <summary>The same for cuts that differ only in order or by negating all signs, and nearly always different otherwise.</summary>
    public readonly long Key()
    {
        var (plain, negated) = (0L, 0L);
        for (var k = 0; k < Size; k++)
            (plain, negated) = (plain + Mix(Members[k]), negated + Mix(Members[k] ^ 1));
        return Math.Min(plain, negated);

        static long Mix(int member) => (long)(Math.BigMul((ulong)(member + 1) * 0xBF58476D1CE4E5B9, 0x9E3779B97F4A7C15, out var low) ^ low);
    }
}

[InlineArray(Cut.MaxSize)]
internal struct Members
{
    private ushort _first;
}
