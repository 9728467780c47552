namespace Quadrille.Solver.Presolve;

/// <summary>
/// Finds a QAP's two matrices in an assignment that lists every product. There the cells (i, k) and (j, l) cost
/// q = A[i, j] B[k, l] + A[j, i] B[l, k] together. Let q' be the cost of (i, l) and (j, k). Then q + q' is the product of the symmetric
/// parts of A and B, and q - q' that of the skew parts, so each is a matrix of rank one. The linear costs must be one too, apart from
/// a constant for each row and column. The QAP that is built from the factors has four times the original's values.
/// </summary>
internal sealed class Factors : Surrogate
{
    private const double Multiple = 4;

    /// <summary>The search for factors reads n^4 / 4 pairs of coefficients if it succeeds.</summary>
    private const int MaxSize = 100;

    private readonly Structure.Assignment _square;
    private readonly QapMatrices _qap;
    private readonly double _constant;

    private Factors(MinForm original, Structure.Assignment square, QapMatrices qap, double constant) : base(original)
    {
        _square = square;
        _qap = qap;
        _constant = constant;
    }

    public override string Finding => $"the two matrices of a QAP of size {_qap.Size}";

    public static Factors? Find(MinForm form)
    {
        if (form is not { Qap: null, IsExact: true, Structure: Structure.Assignment { Size: >= 3 and <= MaxSize and var n } square })
            return null;
        (int I, int J)[] pairs = [.. from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, i) select (i, j)];
        double Linear(int i, int k) => form.C[square.Variables[(i * n) + k]];
        double Cost((int I, int J) rows, int k, int l) => form.Pairs[square.Variables[(rows.I * n) + k], square.Variables[(rows.J * n) + l]];
        RankOne? Part(int sign) => RankOne.Find(
            pairs.Length, (r, c) => Cost(pairs[r], pairs[c].I, pairs[c].J) + (sign * Cost(pairs[r], pairs[c].J, pairs[c].I)));

        var constant = 0.0;
        if (RankOne.Find(n, Linear) is not { } diagonal)
        {
            if (RankOne.Find(n, (i, k) => Linear(i, k) - Linear(i, 0) - Linear(0, k) + Linear(0, 0)) is not { } rest)
                return null;
            diagonal = rest;
            constant = Enumerable.Range(0, n).Sum(line => Linear(line, 0) + Linear(0, line) - Linear(0, 0));
        }
        if (Part(+1) is not { } symmetric || Part(-1) is not { } skew)
            return null;

        var qap = new QapMatrices(
            n, Matrix(pairs, symmetric.Left, skew.Left, diagonal.Left), Matrix(pairs, symmetric.Right, skew.Right, diagonal.Right));
        return Unit.One.Holds(qap.A.Sum(Math.Abs) * qap.B.Max(Math.Abs)) ? new Factors(form, square, qap, constant) : null;
    }

    public override int[] OriginalPoint(int[] ones) => [.. ones.Select(cell => _square.Variables[cell]).Order()];

    public override int[] OwnPoint(int[] ones) => [.. ones.Select(one => Array.IndexOf(_square.Variables, one)).Order()];

    public override double OriginalBound(double bound) => (bound / Multiple) + _constant;

    public override double OriginalGap(int[] ones, double gap) => gap / Multiple;

    protected override MinForm BuildForm() => new(_qap.ToProblem(), value => Multiple * HalfTolerance(value));

    private static double[] Matrix((int I, int J)[] pairs, double[] symmetric, double[] skew, double[] diagonal)
    {
        var n = diagonal.Length;
        var matrix = new double[n * n];
        foreach (var (p, (i, j)) in pairs.Index())
        {
            matrix[(i * n) + j] = symmetric[p] + skew[p];
            matrix[(j * n) + i] = symmetric[p] - skew[p];
        }
        for (var i = 0; i < n; i++)
            matrix[(i * n) + i] = 2 * diagonal[i];
        return matrix;
    }

    /// <summary>Integer vectors whose products are a square integer matrix.</summary>
    private sealed record RankOne(double[] Left, double[] Right)
    {
        public static RankOne? Find(int size, Func<int, int, double> entry)
        {
            var factors = new RankOne(new double[size], new double[size]);
            var pivot = -1;
            for (var row = 0; row < size; row++)
            {
                if (pivot < 0)
                    pivot = factors.TakeRight(column => entry(row, column));
                if (pivot < 0)
                    continue;
                factors.Left[row] = Math.Round(entry(row, pivot) / factors.Right[pivot]) + 0.0;
                for (var column = 0; column < size; column++)
                {
                    if (entry(row, column) != factors.Left[row] * factors.Right[column])
                        return null;
                }
            }
            return factors;
        }

        /// <summary>Makes a row, without its common divisor, the right factor. Returns a column where it is not 0, or -1.</summary>
        private int TakeRight(Func<int, double> row)
        {
            for (var column = 0; column < Right.Length; column++)
                Right[column] = row(column);
            Unit.Of(Right)!.Divide(Right, Right.Sum() < 0 ? -1 : 1).CopyTo(Right, 0);
            return Array.FindIndex(Right, value => value != 0);
        }
    }
}
