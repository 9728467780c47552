using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Quadrille.Solver.Numerics;

/// <summary>The kernel of a product of matrices in single precision: as many entries as the registers of a 256-bit machine hold.</summary>
internal static unsafe class Tile
{
    public const int Rows = 6;
    public const int Columns = 16;

    /// <summary>A row's length for so many columns: an odd number of cache lines, so that a column does not fall into few sets of the cache.</summary>
    public static int WidthFor(int columns) => Columns * (((columns + Columns - 1) / Columns) | 1);

    /// <summary>The target becomes the product of <see cref="Rows"/> rows of the left matrix and <see cref="Columns"/> columns of the right.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply(float* left, nint leftWidth, float* right, nint rightWidth, int depth, float* target, nint width)
    {
        Vector512<float> a = default, b = default, c = default, d = default, e = default, f = default;
        var lower = left + (3 * leftWidth);
        for (var end = left + depth; left < end; left++, lower++, right += rightWidth)
        {
            var row = Vector512.Load(right);
            a = Add(a, left[0], row);
            b = Add(b, left[leftWidth], row);
            c = Add(c, left[2 * leftWidth], row);
            d = Add(d, lower[0], row);
            e = Add(e, lower[leftWidth], row);
            f = Add(f, lower[2 * leftWidth], row);
        }
        a.Store(target);
        b.Store(target + width);
        c.Store(target + (2 * width));
        d.Store(target + (3 * width));
        e.Store(target + (4 * width));
        f.Store(target + (5 * width));
    }

    /// <summary>
    /// The lower triangle of the target becomes the factor times its transpose. Both need a tile's rows to spare, and the panel
    /// has room for <see cref="Columns"/> of the factor's rows.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Square(float* factor, int stride, int n, int rank, float* panel, float* target, int width)
    {
        for (var left = 0; left < n; left += Columns)
        {
            for (var j = 0; j < Columns; j++)
            {
                var row = factor + (Math.Min(left + j, n - 1) * stride);
                for (var t = 0; t < rank; t++)
                    panel[(t * Columns) + j] = row[t];
            }
            for (var i = left; i < n; i += Rows)
                Multiply(factor + (i * stride), stride, panel, Columns, rank, target + (i * width) + left, width);
        }
    }

    /// <summary>Copies the lower triangle onto the upper, in squares of four. The matrix needs three rows and columns to spare.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Mirror(float* matrix, int n, nint width)
    {
        for (var i = 0; i < n; i += 4)
        {
            var rows = matrix + (i * width);
            for (var j = 0; j < i; j++)
                Vector128.Create(rows[j], rows[width + j], rows[(2 * width) + j], rows[(3 * width) + j]).Store(matrix + (j * width) + i);
            for (var k = 1; k < 4; k++)
            {
                for (var l = 0; l < k; l++)
                    rows[(l * width) + i + k] = rows[(k * width) + i + l];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Add(Vector512<float> sum, float factor, Vector512<float> row)
    {
        if (Vector512.IsHardwareAccelerated)
            return Vector512.MultiplyAddEstimate(Vector512.Create(factor), row, sum);
        // The runtime's own split would broadcast the factor twice.
        var factors = Vector256.Create(factor);
        return Vector512.Create(
            Vector256.MultiplyAddEstimate(factors, row.GetLower(), sum.GetLower()),
            Vector256.MultiplyAddEstimate(factors, row.GetUpper(), sum.GetUpper()));
    }
}
