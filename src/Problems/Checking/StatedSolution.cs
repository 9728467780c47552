namespace Quadrille.Problems.Checking;

/// <summary>A solution as a file states it.</summary>
/// <param name="Ones">The 0-1 variables at 1, ascending; null if the values are no point of the 0-1 problem, and so are infeasible.</param>
/// <param name="Stated">The objective value that the file gives, with half a unit of its last digit.</param>
/// <param name="Notes">What the user should know about how it was read.</param>
internal sealed record StatedSolution(int[]? Ones, (double Value, double HalfUnit)? Stated, IReadOnlyList<string> Notes)
{
    /// <summary>The user's own variables.</summary>
    private double[]? Values { get; init; }

    /// <summary>A solution in the user's own variables. One that a row determines need not be listed.</summary>
    public static StatedSolution Of(Problem problem, IReadOnlyDictionary<int, double> listed, (double, double)? stated, params string[] notes)
    {
        double[] values = [.. Enumerable.Range(0, problem.UserVariableCount).Select(j => listed.GetValueOrDefault(j, problem.UnlistedValue(j)))];
        problem.Origin?.Derive(values, j => !listed.ContainsKey(j));
        return new StatedSolution(problem.OnesOf(values), stated, notes) { Values = values };
    }

    /// <summary>On the model as the user stated it.</summary>
    public Evaluation Evaluate(Problem problem) => problem.Origin is { } origin
        ? ModelChecker.Evaluate(origin.Model, Values ?? origin.Values(Ones!))
        : SolutionChecker.Evaluate(problem, Ones!);

    /// <summary>Whether the stated value, if any, is the true one. Solvers print theirs with a little noise.</summary>
    public bool Agrees(ExactNumber objective) => Stated is not var (value, half)
        || Math.Abs(objective.ToDouble() - value) is var error && (error < half || error <= Math.Min(0.25, 1e-6 * Math.Max(1, Math.Abs(value))));

    /// <summary>Whether a value is stated and is the true one, which speaks for this way of reading the file.</summary>
    public bool HasStatedValue(Problem problem) => Stated is not null && Agrees(Evaluate(problem).Objective);

    /// <summary>A sentence for a starting solution that cannot be used; null if it can.</summary>
    public string? FlawAsStart(Problem problem, string file) => Evaluate(problem).Violations is [var first, ..]
        ? $"the starting solution {file} is infeasible, and is not used: {first}."
        : null;
}
