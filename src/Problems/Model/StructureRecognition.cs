namespace Quadrille.Problems;

/// <summary>
/// Finds the <see cref="Structure"/> of a problem. A structure is reported only when it describes the constraints'
/// LP relaxation as well as their 0-1 points, so that bounds over either can rely on it.
/// </summary>
internal static class StructureRecognition
{
    public static Structure Recognise(Problem problem) => problem.Constraints switch
    {
        _ when problem.Qap is { } qap => new Structure.Assignment(qap.Size, [.. Enumerable.Range(0, problem.VariableCount)]),
        [] => new Structure.None(),
        [var only] when only.ToIntegers() is { Variables.Length: > 0 } row => SingleRow(row, problem.VariableCount),
        _ => Assignment(problem.Constraints, problem.VariableCount),
    } ?? new Structure.General();

    private static Structure? SingleRow(Constraint row, int n)
    {
        var sign = Math.Sign(row.Coefficients[0]);
        var (lower, upper) = sign > 0 ? (row.Lower, row.Upper) : (-row.Upper, -row.Lower);
        if (row.Coefficients.Any(coefficient => Math.Sign(coefficient) != sign))
            return null;

        var unit = Math.Abs(row.Coefficients[0]);
        var (min, max) = (Math.Max(lower, 0), Math.Min(upper, n * unit));
        if (row.Variables.Length == n && row.Coefficients.All(c => c == row.Coefficients[0]) && min <= max && min % unit == 0 && max % unit == 0)
            return new Structure.Cardinality((int)(min / unit), (int)(max / unit));
        if (lower > 0 || upper < 0)
            return null;

        var weights = new long[n];
        for (var k = 0; k < row.Variables.Length; k++)
            weights[row.Variables[k]] = (long)Math.Abs(row.Coefficients[k]);
        return new Structure.Knapsack(weights, (long)Math.Min(upper, weights.Sum()));
    }

    private static Structure.Assignment? Assignment(Constraint[] rows, int n)
    {
        var size = rows.Length / 2;
        if (rows.Length % 2 != 0 || (long)size * size != n || !rows.All(row => row.Variables.Length == size && PicksOne(row)))
            return null;

        // The lines of one direction are the first constraint and all that share no variable with it.
        var first = rows[0].Variables.ToHashSet();
        var across = rows.Where((row, index) => index == 0 || !row.Variables.Any(first.Contains)).ToArray();
        var down = rows.Except<Constraint>(across, ReferenceEqualityComparer.Instance).ToArray();
        if (across.Length != size || LineOf(across, n) is not { } rowOf || LineOf(down, n) is not { } columnOf)
            return null;

        var variables = Enumerable.Repeat(-1, n).ToArray();
        for (var variable = 0; variable < n; variable++)
            variables[(rowOf[variable] * size) + columnOf[variable]] = variable;
        return variables.Contains(-1) ? null : new Structure.Assignment(size, variables);
    }

    /// <summary>Whether the constraint says that exactly one of its variables is 1.</summary>
    private static bool PicksOne(Constraint row) => row.Lower == row.Upper && row.Coefficients.Length > 0 && row.Coefficients.All(c => c == row.Upper);

    private static int[]? LineOf(Constraint[] lines, int n)
    {
        var lineOf = Enumerable.Repeat(-1, n).ToArray();
        foreach (var (index, line) in lines.Index())
        {
            foreach (var variable in line.Variables)
                lineOf[variable] = index;
        }
        return lineOf.Contains(-1) ? null : lineOf;
    }
}
