using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Numerics;

/// <summary>A dense symmetric matrix in doubles, and its factor L with LL' equal to it. All rows are <see cref="Width"/> apart.</summary>
internal sealed unsafe class Cholesky
{
    /// <summary>Rows are worked on in fours, so that they share the loads of the pivot's row.</summary>
    public const int Together = 4;

    /// <summary>A matrix with more rows is factored a panel at a time, which stays in the cache while the earlier rows pass by.</summary>
    private const int RowsInCache = 320;
    private const int Panel = 16;

    private readonly Arena _arena = new();
    private readonly double* _factor;
    private readonly double[] _pivots;
    private int _n;

    public Cholesky(int capacity)
    {
        (Width, _pivots) = (Padded<double>(capacity), new double[capacity]);
        Matrix = _arena.Take<double>((capacity + Together) * Width);
        _factor = _arena.Take<double>((capacity + Together) * Width);
    }

    public int Width { get; }

    /// <summary>Only the lower triangle is read.</summary>
    public double* Matrix { get; }

    /// <summary>
    /// If a matrix has a factor in floating point, it is positive definite once this is added to its diagonal, by Rump's test.
    /// <paramref name="trace"/> is the sum of the diagonal's sizes.
    /// </summary>
    public static double Rounding(int n, double trace) => 1e-15 * (n + 2) * (trace + n);

    /// <summary>Both rows must be readable, and one of them zero, up to the next whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* first, double* second, int from, int to)
    {
        var sum = Vector<double>.Zero;
        for (var k = from & -Vector<double>.Count; k < to; k += Vector<double>.Count)
            sum = Vector.MultiplyAddEstimate(At(first + k), At(second + k), sum);
        return Vector.Sum(sum);
    }

    /// <summary>
    /// Helmberg's test for fixing spins, on two rows of <see cref="InvertFactor"/>: the least s'LL's over the spins s whose two members do
    /// not have the sign as their product. There c's = 2 for c = e_i - sign e_j, up to its sign. With Lz = c that is at most |z| |L's|, plus
    /// what rounding leaves of c.
    /// </summary>
    [MethodImpl(Hot)]
    public static double LeastForm(double* first, double* second, int sign, int n, double rounding)
    {
        Vector<double> apart = default, each = default;
        for (var k = 0; k < n; k += Vector<double>.Count)
        {
            var z = At(first + k) - (At(second + k) * sign);
            apart += z * z;
            each += (At(first + k) * At(first + k)) + (At(second + k) * At(second + k));
        }
        var reach = Math.Max(0, 2 - (2 * Math.Sqrt(1e-15 * n * (n + 2) * rounding * Vector.Sum(each))));
        return (1 - 1e-9) * reach * reach / Vector.Sum(apart);
    }

    /// <summary>The products of one row with four in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double, double, double, double) Dots(double* row, double* rows, int width, int from, int to)
    {
        Vector<double> a = default, b = default, c = default, d = default;
        for (var k = from & -Vector<double>.Count; k < to; k += Vector<double>.Count)
        {
            a = Vector.MultiplyAddEstimate(At(row + k), At(rows + k), a);
            b = Vector.MultiplyAddEstimate(At(row + k), At(rows + width + k), b);
            c = Vector.MultiplyAddEstimate(At(row + k), At(rows + (2 * width) + k), c);
            d = Vector.MultiplyAddEstimate(At(row + k), At(rows + (3 * width) + k), d);
        }
        return (Vector.Sum(a), Vector.Sum(b), Vector.Sum(c), Vector.Sum(d));
    }

    /// <summary>
    /// Factors the first n rows, with the shift added to the diagonal. Returns false if they are not positive definite, or on a cancellation.
    /// </summary>
    public bool Factor(int n, double shift = 0, CancellationToken token = default)
    {
        _n = n;
        var panel = n <= RowsInCache ? RowsInCache : Panel;
        for (var top = 0; top < n; top += panel)
        {
            if (token.IsCancellationRequested || !FactorRows(top, Math.Min(n, top + panel), shift))
                return false;
        }
        return true;
    }

    public double LogDeterminant()
    {
        var sum = 0.0;
        foreach (var pivot in _pivots.AsSpan(0, _n))
            sum += 2 * Math.Log(pivot);
        return sum;
    }

    /// <summary>Makes row i of the target the z with Lz = e_i. It needs four rows to spare.</summary>
    [MethodImpl(Hot)]
    public void InvertFactor(double* target)
    {
        var width = Width;
        new Span<double>(target, (_n + Together) * width).Clear();
        for (var i = 0; i < _n; i += Together)
        {
            var rows = target + (i * width);
            for (var k = i; k < _n; k++)
            {
                var (a, b, c, d) = Dots(_factor + (k * width), rows, width, i, k);
                var inverse = -1 / _pivots[k];
                (rows[k], rows[width + k], rows[(2 * width) + k], rows[(3 * width) + k]) = (a * inverse, b * inverse, c * inverse, d * inverse);
                if (k < i + Together)
                    target[(k * width) + k] = -inverse;
            }
        }
    }

    /// <summary>Replaces b by the x with LL'x = b.</summary>
    [MethodImpl(Hot)]
    public void Solve(double* b)
    {
        for (var k = 0; k < _n; k++)
            b[k] = (b[k] - Dot(_factor + (k * Width), b, 0, k)) / _pivots[k];
        for (var k = _n - 1; k >= 0; k--)
        {
            var x = b[k] /= _pivots[k];
            for (var j = 0; j < k; j += Vector<double>.Count)
                At(b + j) -= At(_factor + (k * Width) + j) * x;
        }
    }

    [MethodImpl(Hot)]
    private bool FactorRows(int top, int bottom, double shift)
    {
        var width = Width;
        for (var j = 0; j < bottom; j++)
        {
            var pivotRow = _factor + (j * width);
            if (j >= top)
            {
                // The pivots are kept apart, so a row is zero from its own column on, and whole vectors can be summed.
                new Span<double>(pivotRow + j, Padded<double>(j + 1) - j).Clear();
                var pivot = Matrix[(j * width) + j] + shift - Dot(pivotRow, pivotRow, 0, j);
                if (!(pivot > 0) || double.IsInfinity(pivot))
                    return false;
                _pivots[j] = Math.Sqrt(pivot);
            }
            var inverse = 1 / _pivots[j];
            for (var i = Math.Max(top, j + 1); i < bottom; i += Together)
            {
                var (a, b, c, d) = Dots(pivotRow, _factor + (i * width), width, 0, j);
                double* from = Matrix + (i * width) + j, to = _factor + (i * width) + j;
                to[0] = (from[0] - a) * inverse;
                to[width] = (from[width] - b) * inverse;
                to[2 * width] = (from[2 * width] - c) * inverse;
                to[3 * width] = (from[3 * width] - d) * inverse;
            }
        }
        return true;
    }
}
