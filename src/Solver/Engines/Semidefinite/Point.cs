using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>The rank of the factor V in X = VV', as a type, so that the compiler unrolls for it.</summary>
internal interface IRank
{
    /// <summary>The rank over 16.</summary>
    static abstract int Parts { get; }
}

internal readonly struct Rank16 : IRank
{
    public static int Parts => 1;
}

internal readonly struct Rank32 : IRank
{
    public static int Parts => 2;
}

internal readonly struct Rank64 : IRank
{
    public static int Parts => 4;
}

/// <summary>One row of V in registers: up to four vectors of 16 floats, which the runtime splits on narrower machines.</summary>
internal readonly unsafe struct Point<TRank>(Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d) where TRank : IRank
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<float> _a = a;
    private readonly Vector512<float> _b = b;
    private readonly Vector512<float> _c = c;
    private readonly Vector512<float> _d = d;

    public static int Rank
    {
        [MethodImpl(Inline)]
        get => 16 * TRank.Parts;
    }

    [MethodImpl(Inline)]
    public static Point<TRank> Load(float* rows, int row)
    {
        var start = rows + (row * Rank);
        return new(
            Vector512.Load(start),
            TRank.Parts > 1 ? Vector512.Load(start + 16) : default,
            TRank.Parts > 2 ? Vector512.Load(start + 32) : default,
            TRank.Parts > 3 ? Vector512.Load(start + 48) : default);
    }

    [MethodImpl(Inline)]
    public void Store(float* rows, int row)
    {
        var start = rows + (row * Rank);
        _a.Store(start);
        if (TRank.Parts > 1)
            _b.Store(start + 16);
        if (TRank.Parts > 2)
            _c.Store(start + 32);
        if (TRank.Parts > 3)
            _d.Store(start + 48);
    }

    /// <summary>This point plus a multiple of another.</summary>
    [MethodImpl(Inline)]
    public Point<TRank> Plus(float factor, Point<TRank> other)
    {
        var factors = Vector512.Create(factor);
        return new(
            Vector512.MultiplyAddEstimate(factors, other._a, _a),
            TRank.Parts > 1 ? Vector512.MultiplyAddEstimate(factors, other._b, _b) : default,
            TRank.Parts > 2 ? Vector512.MultiplyAddEstimate(factors, other._c, _c) : default,
            TRank.Parts > 3 ? Vector512.MultiplyAddEstimate(factors, other._d, _d) : default);
    }

    [MethodImpl(Inline)]
    public Point<TRank> Times(float factor) =>
        new(_a * factor, TRank.Parts > 1 ? _b * factor : default, TRank.Parts > 2 ? _c * factor : default, TRank.Parts > 3 ? _d * factor : default);

    [MethodImpl(Inline)]
    public float Dot(Point<TRank> other)
    {
        var products = _a * other._a;
        if (TRank.Parts > 1)
            products = Vector512.MultiplyAddEstimate(_b, other._b, products);
        if (TRank.Parts > 2)
            products = Vector512.MultiplyAddEstimate(_c, other._c, products);
        if (TRank.Parts > 3)
            products = Vector512.MultiplyAddEstimate(_d, other._d, products);
        var eight = products.GetLower() + products.GetUpper();
        return Vector128.Sum(eight.GetLower() + eight.GetUpper());
    }
}
