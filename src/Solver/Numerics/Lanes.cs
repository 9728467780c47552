using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Quadrille.Solver.Numerics;

/// <summary>What the hot loops need of the machine's vectors.</summary>
internal static unsafe class Lanes
{
    /// <summary>For a hot loop: compiled with full optimisation at its first call, and for this machine's vectors.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>The count, rounded up to whole vectors.</summary>
    public static int Padded<T>(int count) => (count + Vector<T>.Count - 1) / Vector<T>.Count * Vector<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector<T> At<T>(T* address) where T : unmanaged => ref *(Vector<T>*)address;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Least(Vector<int> values)
    {
        var four = values.AsVector128();
        if (Vector<int>.Count > 4)
        {
            var eight = Vector<int>.Count > 8 ? Vector256.Min(values.AsVector512().GetLower(), values.AsVector512().GetUpper()) : values.AsVector256();
            four = Vector128.Min(eight.GetLower(), eight.GetUpper());
        }
        four = Vector128.Min(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Min(four, Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>Adds a multiple of one row to another, over whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(double* target, double factor, double* source, int count)
    {
        var factors = new Vector<double>(factor);
        for (var k = 0; k < count; k += Vector<double>.Count)
            At(target + k) = Vector.MultiplyAddEstimate(At(source + k), factors, At(target + k));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy<T>(T* from, T* to, int count) where T : unmanaged
    {
        for (var k = 0; k < count; k += Vector<T>.Count)
            At(to + k) = At(from + k);
    }
}
