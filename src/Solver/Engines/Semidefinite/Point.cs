using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>The rank of the factor V in X = VV', as a type, so that the compiler unrolls for it.</summary>
internal interface IRank
{
    static abstract bool IsDouble { get; }
}

internal readonly struct Rank16 : IRank
{
    public static bool IsDouble => false;
}

internal readonly struct Rank32 : IRank
{
    public static bool IsDouble => true;
}

/// <summary>One row of V in registers: one or two vectors of 16 floats, which the runtime splits on narrower machines.</summary>
internal readonly unsafe struct Point<TRank>(Vector512<float> low, Vector512<float> high) where TRank : IRank
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<float> _low = low;
    private readonly Vector512<float> _high = high;

    public static int Rank
    {
        [MethodImpl(Inline)]
        get => TRank.IsDouble ? 32 : 16;
    }

    [MethodImpl(Inline)]
    public static Point<TRank> Load(float* rows, int row) =>
        new(Vector512.Load(rows + (row * Rank)), TRank.IsDouble ? Vector512.Load(rows + (row * Rank) + 16) : default);

    [MethodImpl(Inline)]
    public void Store(float* rows, int row)
    {
        _low.Store(rows + (row * Rank));
        if (TRank.IsDouble)
            _high.Store(rows + (row * Rank) + 16);
    }

    /// <summary>This point plus a multiple of another.</summary>
    [MethodImpl(Inline)]
    public Point<TRank> Plus(float factor, Point<TRank> other) => new(
        Vector512.MultiplyAddEstimate(Vector512.Create(factor), other._low, _low),
        TRank.IsDouble ? Vector512.MultiplyAddEstimate(Vector512.Create(factor), other._high, _high) : default);

    [MethodImpl(Inline)]
    public Point<TRank> Times(float factor) => new(_low * factor, TRank.IsDouble ? _high * factor : default);

    [MethodImpl(Inline)]
    public float Dot(Point<TRank> other) => Vector512.Sum(TRank.IsDouble ? Vector512.MultiplyAddEstimate(_high, other._high, _low * other._low) : _low * other._low);
}
