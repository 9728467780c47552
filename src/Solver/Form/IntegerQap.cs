namespace Quadrille.Solver.Form;

/// <summary>
/// A QAP in 32-bit integers, with its diagonals moved into a linear part. Data that does not fit is rounded, and
/// <see cref="Error"/> bounds what that changes in any assignment's value. Where only one matrix is symmetric, both are made so.
/// </summary>
internal sealed class IntegerQap
{
    /// <summary>No sum of terms of an assignment passes this.</summary>
    public const int Range = 1 << 27;

    public IntegerQap(MinForm form)
    {
        var n = Size = form.Qap!.Size;
        var (a, b, factor) = (OffDiagonal(form.Qap.A, n), OffDiagonal(form.Qap.B, n), 1.0);
        if (Mirrors(a, n) != Mirrors(b, n))
            (a, b, factor) = Mirrors(a, n) ? (a, PlusTranspose(b, n), 2) : (PlusTranspose(a, n), b, 2);
        IsSymmetric = Mirrors(a, n);

        var (mostA, mostB, mostC) = (a.Max(Math.Abs), b.Max(Math.Abs), factor * form.C.Max(Math.Abs));
        var reach = a.Select(Math.Abs).Order().Zip(b.Select(Math.Abs).Order(), (x, y) => x * y).Sum() + (n * mostC);
        // The larger matrix is shrunk first, so that a small exact one stays exact. Half the range is left for rounding up.
        var total = reach == 0 || (form.IsExact && reach <= Range) ? 1 : Range / (2 * reach);
        var scaleA = mostA * mostB == 0 ? 1 : Math.Sqrt(total * mostB / mostA);
        scaleA = form.IsExact ? Math.Clamp(scaleA, total, 1) : scaleA;
        (A, B, C) = (Rounded(a, mostB == 0 ? 0 : scaleA), Rounded(b, mostA == 0 ? 0 : total / scaleA), Rounded(form.C, total * factor));
        Scale = total * factor;
        Error = form.IsExact && total == 1 ? 0 : (1e-12 * reach / factor)
            + (((Off(a, A, scaleA).Sum() * mostB * total / scaleA) + (A.Sum(x => Math.Abs((double)x)) * Off(b, B, total / scaleA).Max()) + (n * Off(form.C, C, Scale).Max())) / Scale);
    }

    public int Size { get; }

    public int[] A { get; }

    public int[] B { get; }

    /// <summary>The cost of each facility at each location.</summary>
    public int[] C { get; }

    public bool IsSymmetric { get; }

    /// <summary>These integers are the form's values times this.</summary>
    public double Scale { get; }

    /// <summary>In the form's unit.</summary>
    public double Error { get; }

    private static double[] OffDiagonal(double[] matrix, int n) => [.. matrix.Select((value, cell) => cell % (n + 1) == 0 ? 0 : value)];

    private static double[] PlusTranspose(double[] matrix, int n) => [.. matrix.Select((value, cell) => value + matrix[(cell % n * n) + (cell / n)])];

    private static bool Mirrors(double[] matrix, int n) => Enumerable.Range(0, n * n).All(cell => matrix[cell] == matrix[(cell % n * n) + (cell / n)]);

    /// <summary>Towards zero, so that rounding never widens the range.</summary>
    private static int[] Rounded(double[] values, double scale) => Array.ConvertAll(values, value => (int)(value * scale));

    private static IEnumerable<double> Off(double[] values, int[] rounded, double scale) => values.Zip(rounded, (value, whole) => Math.Abs((value * scale) - whole));
}
