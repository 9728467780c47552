using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Numerics;

/// <summary>A dense symmetric matrix in doubles, and its factor L with LL' equal to it. All rows are <see cref="Width"/> apart.</summary>
internal sealed unsafe class Cholesky
{
    /// <summary>Rows are worked on in fours, so that they share the loads of the pivot's row.</summary>
    public const int Together = 4;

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

    /// <summary>Factors the first n rows, with the shift added to the diagonal. Returns false if they are not positive definite.</summary>
    [MethodImpl(Hot)]
    public bool Factor(int n, double shift = 0)
    {
        var width = Width;
        _n = n;
        for (var j = 0; j < n; j++)
        {
            var pivotRow = _factor + (j * width);
            // The pivots are kept apart, so a row is zero from its own column on, and whole vectors can be summed.
            new Span<double>(pivotRow + j, Padded<double>(j + 1) - j).Clear();
            var pivot = Matrix[(j * width) + j] + shift - Dot(pivotRow, pivotRow, 0, j);
            if (!(pivot > 0) || double.IsInfinity(pivot))
                return false;
            var inverse = 1 / (_pivots[j] = Math.Sqrt(pivot));
            for (var i = j + 1; i < n; i += Together)
            {
                var (a, b, c, d) = Dots(pivotRow, _factor + (i * width), width, 0, j);
                double* from = Matrix + (i * width) + j, to = _factor + (i * width) + j;
                (to[0], to[width], to[2 * width], to[3 * width]) = ((from[0] - a) * inverse, (from[width] - b) * inverse, (from[2 * width] - c) * inverse, (from[3 * width] - d) * inverse);
            }
        }
        return true;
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
}
