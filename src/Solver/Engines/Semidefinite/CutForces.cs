using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// The cuts' part of the augmented Lagrangian. A cut asks that the signed sum of its vectors has a squared length of at least 1. That
/// is read from X = VV', and its pull goes into the matrix that multiplies V, so a cut costs the same at any rank.
/// Both matrices are lower triangles.
/// </summary>
internal sealed unsafe class CutForces(int size)
{
    private Listed[] _listed = [];
    private int _triangles;
    private int _count;

    /// <summary>For each position, the sum of its cuts' multipliers, which is their part of the diagonal.</summary>
    public double[] Multipliers { get; } = new double[size];

    /// <summary>For each position, the sum of its cuts' penalties.</summary>
    public float[] Stiffness { get; } = new float[size];

    /// <summary>A cut's penalty is the least of its members'.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Load(Span<Cut> cuts, ReadOnlySpan<float> penalties)
    {
        if (_listed.Length < cuts.Length)
            _listed = new Listed[2 * cuts.Length];
        _count = cuts.Length;
        _triangles = 0;
        Array.Clear(Multipliers);
        Array.Clear(Stiffness);
        for (int index = 0, last = cuts.Length; index < cuts.Length; index++)
        {
            ref var cut = ref cuts[index];
            cut.Sort();
            ref var listed = ref _listed[cut.Size == 3 ? _triangles++ : --last];
            listed.Index = index;
            listed.Multiplier = cut.Multiplier;
            listed.Penalty = float.MaxValue;
            for (var k = 0; k < cut.Size; k++)
            {
                listed.Positions[k] = (ushort)(cut.Members[k] >> 1);
                listed.Signs[k] = 1 - (2 * (cut.Members[k] & 1));
                listed.Penalty = float.MinNative(listed.Penalty, penalties[listed.Positions[k]]);
            }
            listed.Weight = 0.5f / listed.Penalty;
            for (var k = 0; k < cut.Size; k++)
            {
                Multipliers[listed.Positions[k]] += cut.Multiplier;
                Stiffness[listed.Positions[k]] += listed.Penalty;
            }
        }
    }

    /// <summary>Takes each cut's pull off its pairs in the matrix. Returns the cuts' value, less what that changes in the matrix's.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Add(float* x, float* matrix, nint width)
    {
        var value = 0.0;
        fixed (Listed* listed = _listed)
        {
            for (var cut = listed; cut < listed + _triangles; cut++)
                value += cut->Settle(-2, Pairs(cut, 1, x, width) + Pairs(cut, 2, x, width));
            for (var cut = listed + _triangles; cut < listed + _count; cut++)
                value += cut->Settle(-4, Pairs(cut, 1, x, width) + Pairs(cut, 2, x, width) + (Pairs(cut, 3, x, width) + Pairs(cut, 4, x, width)));
            for (var cut = listed; cut < listed + _triangles; cut++)
            {
                Pull(cut, 1, matrix, width);
                Pull(cut, 2, matrix, width);
            }
            for (var cut = listed + _triangles; cut < listed + _count; cut++)
            {
                Pull(cut, 1, matrix, width);
                Pull(cut, 2, matrix, width);
                Pull(cut, 3, matrix, width);
                Pull(cut, 4, matrix, width);
            }
        }
        return value;
    }

    /// <summary>The multipliers take the values that they had in the last gradient. Returns their sum.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Update(Span<Cut> cuts)
    {
        var sum = 0.0;
        Array.Clear(Multipliers);
        for (var index = 0; index < _count; index++)
        {
            ref var listed = ref _listed[index];
            sum += cuts[listed.Index].Multiplier = listed.Multiplier = listed.Pull;
            for (var k = 0; k < (index < _triangles ? 3 : Cut.MaxSize); k++)
                Multipliers[listed.Positions[k]] += listed.Pull;
        }
        return sum;
    }

    /// <summary>The signed products of a member with the earlier ones. Its number is a constant, so the tests fold away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Pairs(Listed* cut, int member, float* x, nint width)
    {
        var row = x + (cut->Positions[member] * width);
        var sum = cut->Signs[0] * row[cut->Positions[0]];
        if (member > 1)
            sum = float.MultiplyAddEstimate(cut->Signs[1], row[cut->Positions[1]], sum);
        if (member > 2)
            sum = float.MultiplyAddEstimate(cut->Signs[2], row[cut->Positions[2]], sum);
        if (member > 3)
            sum = float.MultiplyAddEstimate(cut->Signs[3], row[cut->Positions[3]], sum);
        return cut->Signs[member] * sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pull(Listed* cut, int member, float* matrix, nint width)
    {
        var row = matrix + (cut->Positions[member] * width);
        var pull = -cut->Pull * cut->Signs[member];
        Raise(row + cut->Positions[0], pull, cut->Signs[0]);
        if (member > 1)
            Raise(row + cut->Positions[1], pull, cut->Signs[1]);
        if (member > 2)
            Raise(row + cut->Positions[2], pull, cut->Signs[2]);
        if (member > 3)
            Raise(row + cut->Positions[3], pull, cut->Signs[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise(float* entry, float pull, float sign) => *entry = float.MultiplyAddEstimate(pull, sign, *entry);

    /// <summary>A cut with its members in ascending order, ready for the loops.</summary>
    private struct Listed
    {
        public fixed float Signs[Cut.MaxSize];
        public float Multiplier;
        public float Penalty;

        /// <summary>1 over twice the penalty.</summary>
        public float Weight;

        /// <summary>The multiplier as the last gradient had it.</summary>
        public float Pull;

        /// <summary>Its place among the node's cuts.</summary>
        public int Index;
        public fixed ushort Positions[Cut.MaxSize];

        /// <summary>Sets the pull, where twice the signed products must be at least the side.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Settle(float side, float products)
        {
            var pull = Pull = float.MaxNative(0, Multiplier + (Penalty * (side - products - products)));
            return ((pull - Multiplier) * (pull + Multiplier) * Weight) + (pull * (products + products));
        }
    }
}
