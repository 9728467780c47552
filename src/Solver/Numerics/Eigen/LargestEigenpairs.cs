using System.Numerics;
using System.Runtime.CompilerServices;
using Quadrille.Problems.Generators;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Numerics;

/// <summary>
/// The largest eigenvalues of a symmetric matrix by bisection on its <see cref="Tridiagonalisation"/>, and their vectors by inverse
/// iteration, each in a lane of its own. They have single precision, and nothing that is proved may rest on them.
/// </summary>
internal sealed unsafe class LargestEigenpairs
{
    private const int Bisections = 23;

    /// <summary>The vectors of eigenvalues that differ by less than this share of the spectrum are made orthogonal explicitly.</summary>
    private const float Cluster = 2e-6f;
    private const float WideCluster = 1e-5f;

    /// <summary>Smaller entries are dropped, since processors are slow on the tiny numbers that their products give.</summary>
    private const float Negligible = 1e-12f;

    private readonly Arena _arena = new();
    private readonly Tridiagonalisation _tridiagonal;
    private readonly float* _values;
    private readonly float* _strip;
    private readonly double* _pivots;
    private readonly double* _vectors;
    private readonly double* _starts;
    private float _radius;

    public LargestEigenpairs(int capacity)
    {
        _tridiagonal = new Tridiagonalisation(capacity);
        var columns = capacity + Strip;
        _values = _arena.Take<float>(columns);
        _strip = _arena.Take<float>(capacity * Strip);
        _pivots = _arena.Take<double>(capacity * Strip);
        _vectors = _arena.Take<double>(capacity * columns);
        _starts = _arena.Take<double>(2 * columns);
        var random = new SplitMix64(1);
        for (var k = 0; k < 2 * columns; k++)
            _starts[k] = random.Unit() - 0.5;
    }

    public static int Strip => Tridiagonalisation.Strip;

    /// <summary>The eigenvalues found so far, in descending order.</summary>
    public ReadOnlySpan<float> Values => new(_values, Math.Min(Found, Size));

    private int Size => _tridiagonal.Size;

    private int Found { get; set; }

    /// <summary>The matrix, which needs a row to spare, is overwritten and must stay so.</summary>
    public void Start(float* matrix, int n, int width)
    {
        _tridiagonal.Reduce(matrix, n, width);
        Found = 0;
        _radius = 1e-10f;
        for (var i = 0; i < n; i++)
            _radius = Math.Max(_radius, Math.Abs(_tridiagonal.Diagonal[i]) + Math.Abs(_tridiagonal.Beside[i]) + (i + 1 < n ? Math.Abs(_tridiagonal.Beside[i + 1]) : 0));
    }

    /// <summary>Finds the next <see cref="Strip"/> of eigenvalues. The negative pivots of T - xI count those below x.</summary>
    [MethodImpl(Hot)]
    public void FindMoreValues()
    {
        var lanes = Vector<float>.Count;
        var middles = _values + Found;
        var below = stackalloc int[Strip];
        new Span<float>(middles, Strip).Clear();
        var step = _radius / 2;
        for (var round = 0; round < Bisections; round++, step /= 2)
        {
            CountBelow(middles, below);
            for (var k = 0; k < Strip; k += lanes)
            {
                var isAbove = Vector.GreaterThan(At(below + k), new Vector<int>(Size - 1 - Found - k) - Vector<int>.Indices);
                At(middles + k) += Vector.ConditionalSelect(isAbove, new Vector<float>(-step), new Vector<float>(step));
            }
        }
        Found += Strip;
    }

    /// <summary>Writes the first unit eigenvectors, each times a factor, as columns. Their strips' other columns become zero.</summary>
    [MethodImpl(Hot)]
    public void Vectors(ReadOnlySpan<float> factors, float* target, int stride, bool precise)
    {
        for (var first = 0; first < factors.Length; first += Strip)
            Iterate(first, solves: precise ? 3 : 2);
        for (int k = 1, cluster = 0; k < factors.Length; k++)
        {
            if (_values[k - 1] - _values[k] > (precise ? WideCluster : Cluster) * _radius)
                cluster = k;
            for (var other = cluster; other < k; other++)
                RemovePart(Column(k), Column(other));
        }
        for (var first = 0; first < factors.Length; first += Strip)
        {
            Scale(Column(first), factors[first..]);
            _tridiagonal.Restore(_strip);
            for (var i = 0; i < Size; i++)
                Copy(_strip + (i * Strip), target + (i * stride) + first, Strip);
        }
    }

    /// <summary>A zero pivot gives an infinite one and then a finite one again, so the count needs no guard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountBelow(float* shifts, int* below)
    {
        var lanes = Vector<float>.Count;
        Vector<float> a = Vector<float>.One, b = a, c = a, d = a;
        Vector<int> belowA = default, belowB = default, belowC = default, belowD = default;
        for (var i = 0; i < Size; i++)
        {
            var diagonal = new Vector<float>(_tridiagonal.Diagonal[i]);
            var square = new Vector<float>((_tridiagonal.Beside[i] * _tridiagonal.Beside[i]) + 1e-24f);
            belowA -= Vector.AsVectorInt32(a = diagonal - At(shifts) - (square / a)) >> 31;
            belowB -= Vector.AsVectorInt32(b = diagonal - At(shifts + lanes) - (square / b)) >> 31;
            belowC -= Vector.AsVectorInt32(c = diagonal - At(shifts + (2 * lanes)) - (square / c)) >> 31;
            belowD -= Vector.AsVectorInt32(d = diagonal - At(shifts + (3 * lanes)) - (square / d)) >> 31;
        }
        At(below) = belowA;
        At(below + lanes) = belowB;
        At(below + (2 * lanes)) = belowC;
        At(below + (3 * lanes)) = belowD;
    }

    /// <summary>Its entries are a strip apart.</summary>
    private double* Column(int k) => _vectors + (k / Strip * Strip * Size) + (k % Strip);

    /// <summary>Solves with T - xI from random starts, for a strip of eigenvalues x. The pivots are kept as their inverses.</summary>
    [MethodImpl(Hot)]
    private void Iterate(int first, int solves)
    {
        var n = Size;
        var strip = Strip;
        var vectors = Column(first);
        var shifts = stackalloc double[strip];
        // Off the grid of single precision, so that no pivot is zero.
        for (var k = 0; k < strip; k++)
            shifts[k] = _values[first + k] + (1e-8 * _radius * _starts[first + k]);
        for (var i = 0; i < n; i++)
        {
            double beside = _tridiagonal.Beside[i];
            for (var k = 0; k < strip; k += Vector<double>.Count)
            {
                var earlier = i == 0 ? default : At(_pivots + ((i - 1) * strip) + k);
                At(_pivots + (i * strip) + k) = Vector<double>.One / (new Vector<double>(_tridiagonal.Diagonal[i]) - At(shifts + k) - (earlier * (beside * beside)));
                At(vectors + (i * strip) + k) = At(_starts + first + i + k);
            }
        }
        for (var solve = 0; solve < solves; solve++)
        {
            for (var i = 0; i < n; i++)
            {
                double beside = _tridiagonal.Beside[i];
                for (var at = i * strip; at < (i + 1) * strip; at += Vector<double>.Count)
                    At(vectors + at) = (At(vectors + at) - (i == 0 ? default : At(vectors + at - strip) * beside)) * At(_pivots + at);
            }
            for (var i = n - 2; i >= 0; i--)
            {
                double beside = _tridiagonal.Beside[i + 1];
                for (var at = i * strip; at < (i + 1) * strip; at += Vector<double>.Count)
                    At(vectors + at) -= At(vectors + at + strip) * At(_pivots + at) * beside;
            }
        }
    }

    [MethodImpl(Hot)]
    private void RemovePart(double* vector, double* axis)
    {
        var strip = Strip;
        var end = Size * strip;
        var along = 0.0;
        var square = 0.0;
        for (var at = 0; at < end; at += strip)
        {
            along += vector[at] * axis[at];
            square += axis[at] * axis[at];
        }
        var share = square > 0 ? along / square : 0;
        for (var at = 0; at < end; at += strip)
            vector[at] -= share * axis[at];
    }

    /// <summary>Gives a strip's vectors the lengths, in single precision. One that has broken down becomes zero.</summary>
    [MethodImpl(Hot)]
    private void Scale(double* vectors, ReadOnlySpan<float> lengths)
    {
        var strip = Strip;
        var lanes = Vector<double>.Count;
        var factors = stackalloc double[strip];
        new Span<double>(factors, strip).Clear();
        for (var at = 0; at < Size * strip; at += lanes)
            At(factors + (at % strip)) += At(vectors + at) * At(vectors + at);
        for (var k = 0; k < strip; k++)
            factors[k] = k < lengths.Length && double.IsNormal(factors[k]) ? lengths[k] / Math.Sqrt(factors[k]) : 0;
        for (var at = 0; at < Size * strip; at += 2 * lanes)
        {
            var scaled = Vector.Narrow(At(vectors + at) * At(factors + (at % strip)), At(vectors + at + lanes) * At(factors + (at % strip) + lanes));
            At(_strip + at) = Vector.ConditionalSelect(Vector.GreaterThan(Vector.Abs(scaled), new Vector<float>(Negligible)), scaled, default);
        }
    }
}
