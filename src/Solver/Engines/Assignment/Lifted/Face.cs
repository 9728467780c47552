using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Assignment.Lifted;

/// <summary>
/// An orthonormal basis V of the m by m matrices whose rows and columns all have the same sum, which hold every permutation. A reflection H
/// takes the vector of ones to the last axis, so HXH is zero in its last row and column but for their corner. That corner is 1 for a
/// permutation, and is the last of the (m - 1)^2 + 1 coordinates. All operations mix whole rows of a matrix, one row for each cell.
/// </summary>
internal static unsafe class Face
{
    public static int Order(int m) => ((m - 1) * (m - 1)) + 1;

    /// <summary>The source, with a row for each cell, is spoilt. The target becomes V'SV, whole to the end of its rows' vectors.</summary>
    [MethodImpl(Hot)]
    public static void Reduce<T>(int m, T* source, int width, T* target, int targetWidth) where T : unmanaged, INumber<T>
    {
        var order = Order(m);
        Reflect(m, source, width, m * m);
        Compact(m, source, width, m * m);
        // The coordinates' rows become the first columns.
        Transpose(source, width, m * m);
        Reflect(m, source, width, order);
        for (var coordinate = 0; coordinate < order; coordinate++)
        {
            var row = target + (coordinate * targetWidth);
            Copy(source + (CellOf(m, coordinate) * width), row, order);
            new Span<T>(row + order, Padded<T>(order) - order).Clear();
        }
    }

    /// <summary>Replaces the rows of the coordinates by those of the cells: U by VU.</summary>
    [MethodImpl(Hot)]
    public static void Expand<T>(int m, T* rows, int width, int columns) where T : unmanaged, INumber<T>
    {
        for (var coordinate = Order(m) - 1; coordinate >= 0; coordinate--)
            Copy(rows + (coordinate * width), rows + (CellOf(m, coordinate) * width), columns);
        for (var k = 0; k < m - 1; k++)
        {
            new Span<T>(rows + (((k * m) + m - 1) * width), Padded<T>(columns)).Clear();
            new Span<T>(rows + ((((m - 1) * m) + k) * width), Padded<T>(columns)).Clear();
        }
        Reflect(m, rows, width, columns);
    }

    private static int CellOf(int m, int coordinate) => coordinate == Order(m) - 1 ? (m * m) - 1 : coordinate + (coordinate / (m - 1));

    [MethodImpl(Hot)]
    private static void Compact<T>(int m, T* rows, int width, int columns) where T : unmanaged
    {
        for (var coordinate = 0; coordinate < Order(m); coordinate++)
            Copy(rows + (CellOf(m, coordinate) * width), rows + (coordinate * width), columns);
    }

    [MethodImpl(Hot)]
    private static void Transpose<T>(T* matrix, int width, int n) where T : unmanaged
    {
        const int Tile = 8;
        for (var top = 0; top < n; top += Tile)
        {
            var bottom = Math.Min(n, top + Tile);
            for (var j = 0; j < bottom; j++)
            {
                var across = matrix + (j * width);
                var down = matrix + (Math.Max(top, j) * width) + j;
                for (var i = Math.Max(top, j); i < bottom; i++, down += width)
                    (across[i], *down) = (*down, across[i]);
            }
        }
    }

    /// <summary>X becomes HXH, for each column as an X.</summary>
    [MethodImpl(Hot)]
    private static void Reflect<T>(int m, T* rows, int width, int columns) where T : unmanaged, INumber<T>
    {
        for (var line = 0; line < m; line++)
            ReflectLine(m, rows + (line * m * width), width, columns);
        for (var line = 0; line < m; line++)
            ReflectLine(m, rows + (line * width), m * width, columns);
    }

    /// <summary>H is I - ww' / (m + root m), where w is all ones with root m added to its last entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ReflectLine<T>(int m, T* rows, int stride, int columns) where T : unmanaged, INumber<T>
    {
        var root = new Vector<T>(T.CreateTruncating(Math.Sqrt(m)));
        var scale = new Vector<T>(T.CreateTruncating(1 / (m + Math.Sqrt(m))));
        for (var k = 0; k < columns; k += Vector<T>.Count)
        {
            var last = rows + k + ((m - 1) * stride);
            var sum = At(last) * root;
            for (var row = rows + k; row <= last; row += stride)
                sum += At(row);
            sum *= scale;
            for (var row = rows + k; row <= last; row += stride)
                At(row) -= sum;
            At(last) -= sum * root;
        }
    }
}
