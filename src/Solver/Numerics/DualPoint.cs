using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Numerics;

/// <summary>
/// Proves a bound on the maximum of s'Ps over spins with |a's| &lt;= r for a few ranges. If u is positive and S = Diag(y) - P + the sum of u aa' has a
/// Cholesky factor, every point lies s'Ss or more below sum(y) + the sum of u r^2. That also fixes spins, as in Helmberg's test.
/// </summary>
internal sealed unsafe class DualPoint
{
    public const int MaxRanges = 2;

    private readonly Arena _arena = new();
    private readonly Cholesky _slack;
    private readonly double* _p;
    private readonly double* _ranges;
    private readonly double[] _squares = new double[MaxRanges];
    private double _rounding;
    private double _magnitude;

    public DualPoint(int capacity)
    {
        _slack = new Cholesky(capacity + MaxRanges);
        _p = _arena.Take<double>(capacity * Width);
        _ranges = _arena.Take<double>(MaxRanges * Width);
        InverseFactor = _arena.Take<double>((capacity + Cholesky.Together) * Width);
        Values = _arena.Take<double>(Width);
    }

    public int Width => _slack.Width;

    /// <summary>The number of spins, of which the first is the reference.</summary>
    public int Size { get; private set; }

    public int Ranges { get; private set; }

    /// <summary>y, and then u.</summary>
    public double* Values { get; }

    /// <summary>The lower triangle of S.</summary>
    public double* Slack => _slack.Matrix;

    /// <summary>After <see cref="Invert"/>, the products of its rows are the inverse of S.</summary>
    public double* InverseFactor { get; }

    /// <summary>Holds if the last <see cref="Factor"/> succeeded.</summary>
    public double Bound
    {
        get
        {
            var bound = Size * _rounding;
            for (var i = 0; i < Size + Ranges; i++)
                bound += Values[i] * Cost(i);
            return bound;
        }
    }

    /// <summary>Starts a problem with no ranges and a P of zeros.</summary>
    public void Clear(int size)
    {
        (Size, Ranges) = (size, 0);
        new Span<double>(_p, size * Width).Clear();
        new Span<double>(_ranges, MaxRanges * Width).Clear();
    }

    /// <summary>A row of P, which must be filled symmetrically.</summary>
    public Span<double> Row(int i) => new(_p + (i * Width), Size);

    /// <summary>The a of a range.</summary>
    public double* Range(int t) => _ranges + (t * Width);

    /// <summary>What a unit of one of the <see cref="Values"/> adds to the bound.</summary>
    public double Cost(int i) => i < Size ? 1 : _squares[i - Size];

    /// <summary>Adds a range with a positive radius, and returns its a to be filled.</summary>
    public Span<double> AddRange(double radius)
    {
        _squares[Ranges] = radius * radius;
        return new Span<double>(Range(Ranges++), Size);
    }

    /// <summary>Starts from a diagonal that dominates, and returns its mean.</summary>
    public double Start()
    {
        _magnitude = 0;
        for (var i = 0; i < Size; i++)
            _magnitude += Values[i] = SumOfSizes(_p + (i * Width));
        var mean = _magnitude / Size;
        for (var i = 0; i < Size + Ranges; i++)
            Values[i] = i < Size ? Values[i] + mean : 4 * mean / Cost(i);
        return 2 * mean;
    }

    /// <summary>Returns whether the point proves its bound.</summary>
    [MethodImpl(Hot)]
    public bool Factor()
    {
        var (n, size, trace) = (Size, _magnitude + SumOfSizes(Values), 0.0);
        for (var t = 0; t < Ranges; t++)
        {
            if (!(Values[n + t] > 0))
                return false;
            size += Values[n + t] * (Math.Pow(SumOfSizes(Range(t)), 2) + _squares[t]);
        }
        for (var i = 0; i < n; i++)
        {
            var row = _slack.Matrix + (i * Width);
            for (var k = 0; k <= i; k += Vector<double>.Count)
            {
                var sum = -At(_p + (i * Width) + k);
                for (var t = 0; t < Ranges; t++)
                    sum += At(Range(t) + k) * (Values[n + t] * Range(t)[i]);
                At(row + k) = sum;
            }
            trace += Math.Abs(row[i] += Values[i]);
        }
        // The second allowance covers the sums that made S, and those that made P.
        _rounding = Cholesky.Rounding(n, trace) + (1e-15 * (Width + 100) * size / n);
        return _slack.Factor(n);
    }

    public void Invert() => _slack.InvertFactor(InverseFactor);

    /// <summary>After <see cref="Invert"/>, a spin's likely sign against the reference, and how far below the bound every point with the other sign lies.</summary>
    [MethodImpl(Hot)]
    public (int Sign, double Loss) Preference(int i)
    {
        double* reference = InverseFactor, own = InverseFactor + (i * Width);
        var sign = Cholesky.Dot(reference, own, i, Size) < 0 ? -1 : 1;
        return (sign, Cholesky.LeastForm(reference, own, sign, Size, _rounding));
    }

    /// <summary>Merges a spin into the reference, which keeps the bound. The last spin takes its place. <see cref="Factor"/> must follow.</summary>
    [MethodImpl(Hot)]
    public void Fix(int i, int sign)
    {
        var last = --Size;
        for (var k = 0; k <= last; k++)
            (_p[k], _p[(i * Width) + k]) = (_p[k] + (sign * _p[(i * Width) + k]), _p[(last * Width) + k]);
        for (var k = 0; k < last; k++)
            Merge(_p + (k * Width), sign);
        for (var t = 0; t < Ranges; t++)
            Merge(Range(t), sign);
        Merge(Values, 1);
        new Span<double>(Values + last + 1, Ranges).CopyTo(new Span<double>(Values + last, Ranges));

        void Merge(double* row, int factor)
        {
            (row[0], row[i]) = (row[0] + (factor * row[i]), row[last]);
            row[last] = 0;
        }
    }

    private double SumOfSizes(double* values)
    {
        var sum = 0.0;
        for (var i = 0; i < Size; i++)
            sum += Math.Abs(values[i]);
        return sum;
    }
}
