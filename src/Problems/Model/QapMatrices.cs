namespace Quadrille.Problems;

/// <summary>
/// A QAP as its two matrices, by rows: the sum of A[i][j] B[p(i)][p(j)]. Variable i * Size + k says that p(i) = k.
/// The matrix of all pairs has Size^4 entries, and is never built.
/// </summary>
internal sealed record QapMatrices(int Size, double[] A, double[] B)
{
    /// <summary>At least the number of non-zero entries of the matrix of all pairs.</summary>
    public long PairCount => Links(A) * Links(B);

    public bool HasSymmetricFactor => IsSymmetric(A) || IsSymmetric(B);

    /// <summary>Matrices from a caller, held to the limits.</summary>
    public static QapMatrices Checked(int size, IEnumerable<double> a, IEnumerable<double> b)
    {
        Limits.Require(size <= Limits.AssignmentSize, "facilities", Limits.AssignmentSize);
        return new QapMatrices(size, [.. a.Select(Limits.RequireCoefficient)], [.. b.Select(Limits.RequireCoefficient)]);
    }

    public Problem ToProblem(Sense sense = Sense.Min)
    {
        var n = Size;
        var ones = Enumerable.Repeat(1.0, n).ToArray();
        var range = Enumerable.Range(0, n);
        Constraint[] constraints =
        [
            .. range.Select(i => new Constraint($"facility{i + 1}", [.. range.Select(k => (i * n) + k)], ones, 1, 1)),
            .. range.Select(k => new Constraint($"location{k + 1}", [.. range.Select(i => (i * n) + k)], ones, 1, 1)),
        ];
        return new Problem(sense, 0, new double[n * n], new SparseMatrix(new int[(n * n) + 1], [], []), constraints, null, this);
    }

    private bool IsSymmetric(double[] m) => Enumerable.Range(0, m.Length).All(cell => m[cell] == m[(cell % Size * Size) + (cell / Size)]);

    private long Links(double[] m) => Enumerable.Range(0, m.Length).Count(cell => cell % (Size + 1) != 0 && (m[cell] != 0 || m[(cell % Size * Size) + (cell / Size)] != 0));
}
