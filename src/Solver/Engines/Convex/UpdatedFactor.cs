using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Convex;

/// <summary>
/// A matrix that gains and loses one row and column at a time, each in quadratic time, as U'DU with a unit upper triangular U. Only
/// the part of U above its diagonal is stored. The rest of the vectors that hold it is zero, so all loops run over aligned vectors.
/// </summary>
internal sealed unsafe class UpdatedFactor
{
    /// <summary>A column that depends on the others gets this share of its diagonal entry as its pivot.</summary>
    private const double LeastPivot = 1e-14;

    private readonly Arena _arena = new();
    private readonly int _width;
    private readonly double* _u;
    private readonly double* _pivots;
    private readonly double* _lost;

    public UpdatedFactor(int capacity)
    {
        _width = Padded<double>(capacity + 1) + Vector<double>.Count;
        _u = _arena.Take<double>(capacity * _width);
        _pivots = _arena.Take<double>(_width);
        _lost = _arena.Take<double>(_width);
    }

    public int Size { get; private set; }

    public void Clear() => Size = 0;

    /// <summary>The <paramref name="column"/> is overwritten, and needs a vector's room behind it.</summary>
    [MethodImpl(Hot)]
    public void Append(double* column, double diagonal)
    {
        var last = Size;
        SolveLower(column);
        var pivot = diagonal;
        for (var k = 0; k < last; k++)
        {
            var entry = column[k] / _pivots[k];
            pivot -= entry * column[k];
            if (last == Start(last))
                At(Row(k) + last) = Vector<double>.Zero;
            Row(k)[last] = entry;
        }
        At(Row(last) + Start(last)) = Vector<double>.Zero;
        _pivots[last] = Math.Max(pivot, (LeastPivot * diagonal) + double.Epsilon);
        Size++;
    }

    /// <summary>The later rows and columns move up by one, and take in the lost row by Gill, Golub, Murray and Saunders's update.</summary>
    [MethodImpl(Hot)]
    public void Remove(int index)
    {
        var size = --Size;
        var weight = _pivots[index];
        for (var k = 0; k <= size; k++)
            At(Row(k) + size + 1) = Vector<double>.Zero;
        var lost = _lost;
        for (var j = Start(index); j < size; j += Vector<double>.Count)
            At(lost + j) = At(Row(index) + j + 1);
        for (var k = 0; k < index; k++)
        {
            var row = Row(k);
            for (var j = index; j <= size; j += Vector<double>.Count)
                At(row + j) = At(row + j + 1);
        }
        for (var k = index; k < size; k++)
        {
            var along = lost[k];
            var pivot = _pivots[k + 1] + (weight * along * along);
            var share = weight * along / pivot;
            weight *= _pivots[k + 1] / pivot;
            _pivots[k] = pivot;
            var from = Row(k + 1) + 1;
            var to = Row(k);
            var isAbove = Vector.GreaterThan(Vector<double>.Indices, new Vector<double>(k - Start(k)));
            for (var j = Start(k); j < size; j += Vector<double>.Count, isAbove = Vector<long>.AllBitsSet)
            {
                var old = Vector.ConditionalSelect(isAbove, At(from + j), Vector<double>.Zero);
                var rest = At(lost + j) = Vector.ConditionalSelect(isAbove, At(lost + j) - (old * along), Vector<double>.Zero);
                At(to + j) = old + (rest * share);
            }
        }
    }

    /// <summary>Replaces b by the x with U'DUx = b. It needs a vector's room behind it.</summary>
    [MethodImpl(Hot)]
    public void Solve(double* b)
    {
        var size = Size;
        SolveLower(b);
        for (var k = 0; k < size; k++)
            b[k] /= _pivots[k];
        for (var first = Start(size - 1); first >= 0; first -= Vector<double>.Count)
        {
            // The rows of one vector's width share no unknown beyond it, so those sums do not wait for each other.
            var end = Math.Min(size, first + Vector<double>.Count);
            for (var k = first; k < end && end < size; k++)
                b[k] -= Cholesky.Dot(Row(k), b, end, size);
            for (var k = end - 2; k >= first; k--)
            {
                var sum = b[k];
                for (var j = k + 1; j < end; j++)
                    sum -= Row(k)[j] * b[j];
                b[k] = sum;
            }
        }
    }

    /// <summary>Packs the factor into an array, which grows if it must.</summary>
    [MethodImpl(Hot)]
    public void Save(ref double[] packed)
    {
        var end = Padded<double>(Size);
        if (packed.Length < (end + 1) * (end + 1))
            packed = new double[2 * (end + 1) * (end + 1)];
        fixed (double* start = packed)
        {
            Copy(_pivots, start, end);
            for (int k = 0, at = end; k < Size; at += end - Start(k++))
                Copy(Row(k) + Start(k), start + at, end - Start(k));
        }
    }

    [MethodImpl(Hot)]
    public void Restore(double[] packed, int size)
    {
        Size = size;
        var end = Padded<double>(size);
        fixed (double* start = packed)
        {
            Copy(start, _pivots, end);
            for (int k = 0, at = end; k < size; at += end - Start(k++))
                Copy(start + at, Row(k) + Start(k), end - Start(k));
        }
    }

    /// <summary>The first column of the vector that holds this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Start(int column) => column & -Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Row(int k) => _u + (k * _width);

    [MethodImpl(Hot)]
    private void SolveLower(double* b)
    {
        var size = Size;
        At(b + size) = Vector<double>.Zero;
        for (var k = 0; k < size; k++)
            AddMultiple(b + Start(k), -b[k], Row(k) + Start(k), size - Start(k));
    }
}
