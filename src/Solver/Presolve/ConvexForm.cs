namespace Quadrille.Solver.Presolve;

/// <summary>
/// Finds an objective that is a sum of a few squares, |L'x - t|^2 plus a constant, as a least-squares fit or a market split is. It is
/// never below that constant, however large its coefficients are. The diagonal of LL' is lost among the linear costs, but a matrix of
/// low rank is determined by a block beside its diagonal. L and t are guesses, and the bound pays for all that they leave over.
/// </summary>
internal static class ConvexForm
{
    private const int MaxVariables = 600;

    /// <summary>An entry below this share of the largest is rounding.</summary>
    private const double Negligible = 1e-11;

    /// <summary>Null unless the products are those of a convex form whose rank is at most a third of the variables.</summary>
    public static (int Rank, double Bound)? Find(MinForm form)
    {
        if (form.N > MaxVariables || form.Pairs.Count == 0 || 2 * form.Degree < form.N)
            return null;
        var halves = new double[form.N][];
        for (var i = 0; i < form.N; i++)
        {
            halves[i] = new double[form.N];
            for (var k = form.Pairs.Starts[i]; k < form.Pairs.Starts[i + 1]; k++)
                halves[i][form.Pairs.Columns[k]] = form.Pairs.Values[k] / 2;
        }
        var noise = Negligible * form.Pairs.Values.Max(Math.Abs);
        if (Diagonal(halves, noise) is not { } diagonal || Factor(halves, diagonal, noise) is not { } columns)
            return null;
        return (columns.Count, Bound(form, halves, columns));
    }

    /// <summary>
    /// Eliminates with pivots that have an even row and an odd column, which never read the diagonal. What that takes from a diagonal
    /// entry is its value, once nothing else is left. The pivots' own entries stay unknown, as NaN.
    /// </summary>
    private static double[]? Diagonal(double[][] matrix, double noise)
    {
        var n = matrix.Length;
        var rest = Array.ConvertAll(matrix, row => (double[])row.Clone());
        var isPivot = new bool[n];
        for (var rank = 0; LargestInBlock(rest, isPivot) is var (row, column, size) && size > noise; rank++)
        {
            if (3 * (rank + 1) > n)
                return null;
            isPivot[row] = isPivot[column] = true;
            for (var i = 0; i < n; i++)
            {
                if (!isPivot[i])
                    Subtract(rest[i], rest[i][column] / rest[row][column], rest[row]);
            }
        }
        return [.. Enumerable.Range(0, n).Select(i => isPivot[i] ? double.NaN : -rest[i][i])];
    }

    private static (int Row, int Column, double Size) LargestInBlock(double[][] matrix, bool[] isPivot)
    {
        var largest = (Row: 0, Column: 0, Size: 0.0);
        for (var i = 0; i < matrix.Length; i += 2)
        {
            for (var j = 1; j < matrix.Length && !isPivot[i]; j += 2)
            {
                if (!isPivot[j] && Math.Abs(matrix[i][j]) > largest.Size)
                    largest = (i, j, Math.Abs(matrix[i][j]));
            }
        }
        return largest;
    }

    /// <summary>The columns of L, by Cholesky's method with pivots among the known diagonal entries. Null if the form is not convex.</summary>
    private static List<double[]>? Factor(double[][] matrix, double[] diagonal, double noise)
    {
        var columns = new List<double[]>();
        var rest = (double[])diagonal.Clone();
        while (rest.Max() is var largest && largest > 100 * noise)
        {
            var pivot = Array.IndexOf(rest, largest);
            var column = (double[])matrix[pivot].Clone();
            columns.ForEach(earlier => Subtract(column, earlier[pivot], earlier));
            column[pivot] = largest;
            for (var i = 0; i < column.Length; i++)
            {
                column[i] /= Math.Sqrt(largest);
                rest[i] -= column[i] * column[i];
            }
            columns.Add(column);
        }
        return columns.Count == 0 || Array.Exists(rest, entry => entry < -100 * noise) ? null : columns;
    }

    /// <summary>Takes t by least squares, and every term of the objective less |L'x - t|^2 at its best.</summary>
    private static double Bound(MinForm form, double[][] halves, List<double[]> columns)
    {
        var linear = (double[])form.C.Clone();
        var size = form.Magnitude;
        foreach (var column in columns)
        {
            for (var i = 0; i < form.N; i++)
            {
                Subtract(halves[i], column[i], column);
                linear[i] -= column[i] * column[i];
            }
        }
        var bound = default(CompensatedSum);
        foreach (var (column, weight) in columns.Zip(LeastSquares(columns, linear)))
        {
            Subtract(linear, weight, column);
            bound.Add(-weight * weight / 4);
            size += Math.Pow(column.Sum(Math.Abs) + Math.Abs(weight), 2);
        }
        for (var i = 0; i < form.N; i++)
        {
            bound.Add(Math.Min(0, linear[i]));
            for (var j = 0; j < i; j++)
                bound.Add(2 * Math.Min(0, halves[i][j]));
        }
        return bound.Value - (CompensatedSum.Rounding * (1 + columns.Count) * size);
    }

    /// <summary>The weights of the columns whose sum is nearest to the target, by Gram and Schmidt's method.</summary>
    private static double[] LeastSquares(List<double[]> columns, double[] target)
    {
        var axes = new List<double[]>();
        foreach (var column in columns)
        {
            var axis = (double[])column.Clone();
            axes.ForEach(earlier => Subtract(axis, Dot(axis, earlier) / Dot(earlier, earlier), earlier));
            axes.Add(axis);
        }
        var rest = (double[])target.Clone();
        var weights = new double[columns.Count];
        for (var k = columns.Count - 1; k >= 0; k--)
        {
            weights[k] = Dot(rest, axes[k]) / Dot(axes[k], axes[k]);
            Subtract(rest, weights[k], columns[k]);
        }
        return weights;
    }

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private static void Subtract(double[] target, double factor, double[] source)
    {
        for (var j = 0; j < target.Length; j++)
            target[j] -= factor * source[j];
    }
}
