using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Numerics;

/// <summary>
/// Householder's reduction of a symmetric matrix in single precision to a tridiagonal one, from its last row up. A reflection
/// I - uu' is applied in the same pass over the lower triangle that multiplies by the next one's u, which halves the traffic to memory.
/// </summary>
internal sealed unsafe class Tridiagonalisation
{
    /// <summary>The columns that <see cref="Restore"/> works on at once.</summary>
    public static int Strip => 4 * Vector<float>.Count;

    private readonly Arena _arena = new();
    private readonly float* _pendingU;
    private readonly float* _pendingW;
    private readonly float* _u;
    private readonly float* _product;
    private float* _matrix;
    private int _width;

    public Tridiagonalisation(int capacity)
    {
        var length = Padded<float>(capacity + 1);
        _pendingU = _arena.Take<float>(length);
        _pendingW = _arena.Take<float>(length);
        _u = _arena.Take<float>(length);
        _product = _arena.Take<float>(length);
        Diagonal = new float[capacity];
        Beside = new float[capacity];
    }

    public int Size { get; private set; }

    public float[] Diagonal { get; }

    /// <summary>Entry i lies between rows i - 1 and i.</summary>
    public float[] Beside { get; }

    /// <summary>The matrix must be whole and finite to the end of its rows' vectors. It is overwritten by the reflections.</summary>
    [MethodImpl(Hot)]
    public void Reduce(float* matrix, int n, int width)
    {
        _matrix = matrix;
        _width = width;
        Size = n;
        var length = Padded<float>(n + 1);
        new Span<float>(_pendingU, length).Clear();
        new Span<float>(_pendingW, length).Clear();
        for (var i = n - 1; i >= 0; i--)
        {
            var row = matrix + (i * width);
            for (var k = 0; k <= i; k += Vector<float>.Count)
                At(_u + k) = At(row + k) - (At(_pendingW + k) * _pendingU[i]) - (At(_pendingU + k) * _pendingW[i]);
            Diagonal[i] = _u[i];
            new Span<float>(_u + i, length - i).Clear();
            Beside[i] = i == 0 ? 0 : MakeReflection(i);
            new Span<float>(_product, length).Clear();
            for (var j = 0; j < i; j += 2)
                UpdateAndMultiply(j);
            Copy(_u, row, i);
            new Span<float>(_product + i, length - i).Clear();
            var half = Dot(_u, _product, i) / 2;
            for (var k = 0; k <= i; k += Vector<float>.Count)
            {
                At(_pendingU + k) = At(_u + k);
                At(_pendingW + k) = At(_product + k) - (At(_u + k) * half);
            }
        }
    }

    /// <summary>Turns a <see cref="Strip"/> of the tridiagonal matrix's eigenvectors, one to a column, into the matrix's own.</summary>
    [MethodImpl(Hot)]
    public void Restore(float* strip)
    {
        var lanes = Vector<float>.Count;
        Vector<float> a = default, b = default, c = default, d = default;
        for (var i = 0; i < Size; i++)
        {
            // Reflection i is finished while the sums of the next are taken.
            var u = _matrix + (i * _width);
            var next = i + 1 < Size ? u + _width : u;
            Vector<float> nextA = default, nextB = default, nextC = default, nextD = default;
            var row = strip;
            u[i] = 0;
            for (nint j = 0; j <= i; j++, row += 4 * lanes)
            {
                var part = new Vector<float>(u[j]);
                var nextPart = new Vector<float>(next[j]);
                nextA = Vector.MultiplyAddEstimate(At(row) = Vector.MultiplyAddEstimate(a, part, At(row)), nextPart, nextA);
                nextB = Vector.MultiplyAddEstimate(At(row + lanes) = Vector.MultiplyAddEstimate(b, part, At(row + lanes)), nextPart, nextB);
                nextC = Vector.MultiplyAddEstimate(At(row + (2 * lanes)) = Vector.MultiplyAddEstimate(c, part, At(row + (2 * lanes))), nextPart, nextC);
                nextD = Vector.MultiplyAddEstimate(At(row + (3 * lanes)) = Vector.MultiplyAddEstimate(d, part, At(row + (3 * lanes))), nextPart, nextD);
            }
            a = -nextA;
            b = -nextB;
            c = -nextC;
            d = -nextD;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(float* first, float* second, int count)
    {
        var sum = Vector<float>.Zero;
        for (var k = 0; k < count; k += Vector<float>.Count)
            sum = Vector.MultiplyAddEstimate(At(first + k), At(second + k), sum);
        return Vector.Sum(sum);
    }

    /// <summary>Turns a row into the u that maps it onto its last entry, and returns what that entry becomes.</summary>
    [MethodImpl(Hot)]
    private float MakeReflection(int count)
    {
        // Far below the rounding of a matrix with entries of about 1, and above the numbers on which processors are slow.
        const float Negligible = 1e-10f;
        var norm = MathF.Sqrt(Dot(_u, _u, count));
        var last = _u[count - 1];
        var scale = norm > Negligible ? 1 / MathF.Sqrt(norm * (norm + MathF.Abs(last))) : 0;
        _u[count - 1] += MathF.CopySign(norm, last);
        for (var k = 0; k < count; k += Vector<float>.Count)
            At(_u + k) *= scale;
        return -MathF.CopySign(norm, last);
    }

    /// <summary>Two rows. The square on the diagonal is kept whole, so its vector serves only the rows' own sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateAndMultiply(int j)
    {
        float* pendingU = _pendingU, pendingW = _pendingW, u = _u, product = _product;
        var first = _matrix + (j * _width);
        var second = first + _width;
        Vector<float> firstU = new(-pendingU[j]), firstW = new(-pendingW[j]), firstPart = new(u[j]), firstSum = default;
        Vector<float> secondU = new(-pendingU[j + 1]), secondW = new(-pendingW[j + 1]), secondPart = new(u[j + 1]), secondSum = default;
        nint square = j & -Vector<float>.Count;
        for (nint k = 0; ; k += Vector<float>.Count)
        {
            var upper = Vector.MultiplyAddEstimate(At(pendingU + k), firstW, Vector.MultiplyAddEstimate(At(pendingW + k), firstU, At(first + k)));
            var lower = Vector.MultiplyAddEstimate(At(pendingU + k), secondW, Vector.MultiplyAddEstimate(At(pendingW + k), secondU, At(second + k)));
            At(first + k) = upper;
            At(second + k) = lower;
            firstSum = Vector.MultiplyAddEstimate(upper, At(u + k), firstSum);
            secondSum = Vector.MultiplyAddEstimate(lower, At(u + k), secondSum);
            if (k == square)
                break;
            At(product + k) = Vector.MultiplyAddEstimate(lower, secondPart, Vector.MultiplyAddEstimate(upper, firstPart, At(product + k)));
        }
        product[j] = Vector.Sum(firstSum);
        product[j + 1] = Vector.Sum(secondSum);
    }
}
