using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// A node of the semidefinite search: the problem on its free spins, and the point and multipliers that its children start from.
/// Spins that are tied to each other share one position. Position 0 is the reference, to which the fixed ones are tied.
/// </summary>
internal sealed class SpinNode(SpinProblem problem, int rank)
{
    public int Size { get; set; }

    /// <summary>The first of the problem's spins at each position, in ascending order.</summary>
    public int[] Spins { get; } = new int[problem.Size];

    /// <summary>For each of the problem's spins, its sign against the reference, or 0 while it is free.</summary>
    public sbyte[] Signs { get; } = new sbyte[problem.Size];

    /// <summary>For each of the problem's spins, twice its position, plus 1 if it is opposite to the first spin there.</summary>
    public int[] Places { get; } = new int[problem.Size];

    /// <summary>What holds in all better solutions, and so in its children.</summary>
    public List<Tie> Forced { get; } = [];

    /// <summary>A unit vector for each position. The relaxation's matrix is their inner products.</summary>
    public float[] Vectors { get; } = new float[problem.Size * rank];

    public List<Cut> Cuts { get; } = [];

    public Span<Cut> CutSpan => CollectionsMarshal.AsSpan(Cuts);

    public float[] RowMultipliers { get; } = new float[problem.Rows.Length];

    /// <summary>A certified bound, in the form's unit.</summary>
    public double Bound { get; set; }

    /// <summary>Whether it has no vectors and multipliers to start from: at the root, and after single precision has broken down.</summary>
    public bool IsCold { get; set; }

    /// <summary>How far two positions go together, from -1 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe float Product<TRank>(int first, int second) where TRank : IRank
    {
        fixed (float* v = Vectors)
            return Point<TRank>.Load(v, first).Dot(Point<TRank>.Load(v, second));
    }
}
