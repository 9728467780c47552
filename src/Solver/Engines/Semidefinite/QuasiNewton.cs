using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>Directions for the rows of V by Nocedal's L-BFGS, from the last few steps and a diagonal preconditioner.</summary>
internal sealed unsafe class QuasiNewton<TRank> where TRank : IRank
{
    private const int Memory = 3;
    private const float FirstScale = 0.2f;

    private readonly Arena _arena = new();
    private readonly float* _history;
    private readonly float[] _curvature = new float[Memory];
    private readonly float[] _along = new float[Memory];
    private readonly int _capacity;
    private int _rows;
    private int _kept;
    private float _scale = FirstScale;

    public QuasiNewton(int rows)
    {
        (_capacity, Ease) = (rows * Point<TRank>.Rank, new float[rows]);
        _history = _arena.Take<float>(2 * Memory * _capacity);
        Direction = _arena.Take<float>(_capacity);
    }

    /// <summary>The preconditioner: how easily each row moves.</summary>
    public float[] Ease { get; }

    /// <summary>The next step goes against this.</summary>
    public float* Direction { get; }

    private int Length => _rows * Point<TRank>.Rank;

    /// <summary>Drops the steps so far, since the function has changed. Their scale is kept.</summary>
    public void Restart(int rows) => (_rows, _kept) = (rows, 0);

    public void ForgetScale() => _scale = FirstScale;

    /// <summary>Sets the direction by the two loops, and returns the slope along it.</summary>
    [MethodImpl(Lanes.Hot)]
    public float Aim(float* gradient)
    {
        var (length, oldest) = (Length, Math.Max(0, _kept - Memory));
        var direction = Direction;
        Combine(direction, gradient, 0, gradient, length);
        for (var k = _kept - 1; k >= oldest; k--)
            Combine(direction, direction, -(_along[k % Memory] = _curvature[k % Memory] * Dot(History(k, 0), direction, length)), History(k, 1), length);
        Precondition(direction, _scale);
        for (var k = oldest; k < _kept; k++)
            Combine(direction, direction, _along[k % Memory] - (_curvature[k % Memory] * Dot(History(k, 1), direction, length)), History(k, 0), length);
        return Dot(direction, gradient, length);
    }

    /// <summary>Takes in a step, and spoils the direction.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Learn(float* point, float* lastPoint, float* gradient, float* lastGradient)
    {
        float* s = History(_kept, 0), y = History(_kept, 1);
        Combine(s, point, -1, lastPoint, Length);
        Combine(y, gradient, -1, lastGradient, Length);
        Precondition(y, 1);
        var (sy, yy) = (Dot(s, y, Length), Dot(y, Direction, Length));
        if (sy > 1e-12f)
            (_curvature[_kept++ % Memory], _scale) = (1 / sy, Math.Min(sy / yy, 10));
        else
            _kept = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float* History(int step, int which) => _history + (((2 * (step % Memory)) + which) * _capacity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Precondition(float* source, float factor)
    {
        for (var i = 0; i < _rows; i++)
            Point<TRank>.Load(source, i).Times(factor * Ease[i]).Store(Direction, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(float* target, float* a, float factor, float* b, int length)
    {
        for (var k = 0; k < length; k += 16)
            Vector512.MultiplyAddEstimate(Vector512.Create(factor), Vector512.Load(b + k), Vector512.Load(a + k)).Store(target + k);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(float* a, float* b, int length)
    {
        Vector512<float> even = default, odd = default;
        for (var k = 0; k < length; k += 16)
            (even, odd) = (odd, Vector512.MultiplyAddEstimate(Vector512.Load(a + k), Vector512.Load(b + k), even));
        return Vector512.Sum(even + odd);
    }
}
