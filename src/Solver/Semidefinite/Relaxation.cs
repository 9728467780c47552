using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Quadrille.Solver.Semidefinite;

/// <summary>An odd number of spins with signs. Their signed sum is odd, so its square is at least 1: a triangle or pentagon inequality.</summary>
internal struct Cut
{
    public const int MaxSize = 5;

    /// <summary>Each is twice a spin's position, plus 1 if its sign is negative.</summary>
    public Members Members;
    public int Size;
    public float Multiplier;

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

/// <summary>
/// A node of the semidefinite search: the problem on its free spins, and the point and multipliers that its children start from.
/// Position 0 is the reference, into which fixed spins are merged.
/// </summary>
internal sealed class SpinNode(SpinProblem problem, int rank)
{
    public int Size { get; set; }

    /// <summary>The problem's spin at each position.</summary>
    public int[] Spins { get; } = new int[problem.Size];

    /// <summary>For each of the problem's spins, its sign against the reference, or 0 while it is free.</summary>
    public sbyte[] Signs { get; } = new sbyte[problem.Size];

    /// <summary>A unit vector for each position. The relaxation's matrix is their inner products.</summary>
    public float[] Vectors { get; } = new float[problem.Size * rank];

    public List<Cut> Cuts { get; } = [];

    public Span<Cut> CutSpan => CollectionsMarshal.AsSpan(Cuts);

    public float[] RowMultipliers { get; } = new float[problem.Rows.Length];

    /// <summary>A certified bound, in the form's unit.</summary>
    public double Bound { get; set; }

    /// <summary>Whether it has no vectors and multipliers to start from: at the root, and after single precision has broken down.</summary>
    public bool IsCold { get; set; }
}
