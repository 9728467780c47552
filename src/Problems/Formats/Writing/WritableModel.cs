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
    /// <summary>Whether the terms are the fields and couplings of spins.</summary>
    public bool IsInSpins { get; init; }

    /// <summary>The names as numbers, if all are indices, which a list of terms can keep as they are.</summary>
    public int[]? IndexLabels { get; private init; }

    public static WritableModel Of(Problem problem)
    {
        var columns = Enumerable.Range(0, problem.VariableCount).Select(j => new WritableColumn(
            problem.VariableName(j), problem.Qap is { Size: var n } qap ? Decimals.Multiply(qap.A[j / n * (n + 1)], qap.B[j % n * (n + 1)]) : problem.Linear[j]));
        var pairs = problem.Qap is { } matrices ? QapPairs(matrices) : SparsePairs(problem.Pairs.PlusTranspose());
        var labels = problem.Names?.Select(AsIndex).TakeWhile(index => index >= 0).ToArray();
        return new WritableModel(problem.Sense, problem.Constant, [.. columns], pairs, problem.Constraints)
        {
            IndexLabels = labels?.Length == problem.VariableCount ? labels : null,
        };
    }

    /// <summary>The objective of a model whose variables are all binary.</summary>
    public ProblemBuilder ToBuilder()
    {
        var builder = new ProblemBuilder { Sense = Sense };
        builder.AddConstant(Constant);
        foreach (var column in Columns)
            builder.AddTerm(column.Cost, builder.AddVariable(column.Name));
        foreach (var (i, j, coefficient) in Pairs)
            builder.AddTerm(coefficient, i, j);
        return builder;
    }

    public Problem ToProblem()
    {
        var objective = ToBuilder().Build();
        return new Problem(Sense, Constant, objective.Linear, objective.Pairs, [.. Rows], objective.Names);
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

    private static int AsIndex(string name) =>
        name is not ['0', _, ..] && int.TryParse(name, System.Globalization.NumberStyles.None, null, out var index) ? index : -1;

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
