namespace Quadrille.Problems.Formats;

/// <summary>A variable of a model to write. One that is not binary is continuous.</summary>
internal sealed record WritableColumn(string Name, double Cost, bool IsBinary = true, double Lower = 0, double Upper = 1);

/// <summary>What the writers write: a problem, or its linearization, which has continuous variables too.</summary>
/// <param name="Sense">The sense.</param>
/// <param name="Constant">The objective's constant.</param>
/// <param name="Columns">The variables.</param>
/// <param name="Pairs">Each pair's whole coefficient, once, with the smaller index first. It can be gone through several times.</param>
/// <param name="Rows">The constraints.</param>
internal sealed record WritableModel(Sense Sense, double Constant, IReadOnlyList<WritableColumn> Columns, IEnumerable<Entry> Pairs, IReadOnlyList<Constraint> Rows)
{
    public static WritableModel Of(Problem problem)
    {
        var columns = Enumerable.Range(0, problem.VariableCount).Select(j => new WritableColumn(
            problem.VariableName(j), problem.Qap is { Size: var n } qap ? Decimals.Multiply(qap.A[j / n * (n + 1)], qap.B[j % n * (n + 1)]) : problem.Linear[j]));
        return new WritableModel(problem.Sense, problem.Constant, [.. columns], problem.Qap is { } matrices ? QapPairs(matrices) : SparsePairs(problem.Pairs.PlusTranspose()), problem.Constraints);
    }

    /// <summary>The same model with names that the format can hold, and the number of variables that were renamed.</summary>
    public (WritableModel Model, int Renamed) WithSafeNames(FileFormat format)
    {
        var names = SafeNames.For(format, [.. Columns.Select(column => column.Name)]);
        // LP has no constraint with two sides that every reader takes, so such a one becomes two.
        var rows = Rows.Where(row => double.IsFinite(row.Lower) || double.IsFinite(row.Upper)).SelectMany<Constraint, Constraint>(row =>
            double.IsFinite(row.Upper - row.Lower) && (format == FileFormat.Lp ? row.Lower != row.Upper : row.Lower > row.Upper)
                ? [row with { Upper = double.PositiveInfinity }, row with { Lower = double.NegativeInfinity }]
                : [row]).ToList();
        var rowNames = SafeNames.For(format, [SafeNames.Objective, .. rows.Select((row, r) => row.Name.Length > 0 ? row.Name : $"r{r + 1}")]);
        var model = this with { Columns = [.. Columns.Zip(names, (column, name) => column with { Name = name })], Rows = [.. rows.Zip(rowNames[1..], (row, name) => row with { Name = name })] };
        return (model, Columns.Zip(names).Count(pair => pair.First.Name != pair.Second));
    }

    private static IEnumerable<Entry> SparsePairs(SparseMatrix pairs) =>
        from i in Enumerable.Range(0, pairs.Size)
        from k in Enumerable.Range(pairs.Starts[i], pairs.Starts[i + 1] - pairs.Starts[i])
        where pairs.Columns[k] > i
        select new Entry(i, pairs.Columns[k], pairs.Values[k]);

    private static IEnumerable<Entry> QapPairs(QapMatrices qap)
    {
        var (n, a, b) = (qap.Size, qap.A, qap.B);
        Limits.Require(qap.PairCount / 2 <= Limits.NonZeros, "non-zeros when it is written out", Limits.NonZeros);
        var range = Enumerable.Range(0, n);
        return from i in range
               from k in range
               from j in range.Skip(i + 1)
               where a[(i * n) + j] != 0 || a[(j * n) + i] != 0
               from l in range
               let value = Decimals.Add(Decimals.Multiply(a[(i * n) + j], b[(k * n) + l]), Decimals.Multiply(a[(j * n) + i], b[(l * n) + k]))
               where value != 0 && l != k
               select new Entry((i * n) + k, (j * n) + l, value);
    }
}
