using System.Runtime.InteropServices;

namespace Quadrille.Solver.Engines.Semidefinite;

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
