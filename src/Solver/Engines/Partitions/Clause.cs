namespace Quadrille.Solver.Engines.Partitions;

/// <summary>A row of two or three variables that forbids just one of their points: that with these at 1 and these at 0.</summary>
internal sealed record Clause(int[] Ones, int[] Zeros)
{
    public int[] Variables => [.. Ones.Concat(Zeros).Order()];

    /// <summary>Null for any other row. Its numbers must be integers.</summary>
    public static Clause? Of(Constraint row)
    {
        var variables = row.Variables;
        if (variables.Length is not (2 or 3))
            return null;
        var forbidden = Enumerable.Range(0, 1 << variables.Length).Where(point => !IsMet(row, point)).ToList();
        return forbidden is [var only]
            ? new Clause([.. variables.Where((_, k) => IsSet(only, k))], [.. variables.Where((_, k) => !IsSet(only, k))])
            : null;
    }

    private static bool IsMet(Constraint row, int point) =>
        row.Coefficients.Where((_, k) => IsSet(point, k)).Sum() is var sum && sum >= row.Lower && sum <= row.Upper;

    private static bool IsSet(int point, int k) => ((point >> k) & 1) == 1;
}
