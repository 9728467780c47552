using Quadrille.Problems.Formats;

namespace Quadrille.Problems.Checking;

/// <summary>A solution as a file states it.</summary>
/// <param name="Ones">The variables at 1, ascending.</param>
/// <param name="Stated">The objective value that the file gives, with half a unit of its last digit.</param>
/// <param name="Notes">What the user should know about how it was read.</param>
internal sealed record StatedSolution(int[] Ones, (double Value, double HalfUnit)? Stated, IReadOnlyList<string> Notes)
{
    /// <summary>Whether the stated value, if any, is the true one. Solvers print theirs with a little noise.</summary>
    public bool Agrees(ExactNumber objective) => Stated is not var (value, half)
        || Math.Abs(objective.ToDouble() - value) is var error && (error < half || error <= Math.Min(0.25, 1e-6 * Math.Max(1, Math.Abs(value))));
}

/// <summary>Solution files: lines of <c>name value</c>, as Gurobi and SCIP write and read them, and QAPLIB's <c>.sln</c>.</summary>
internal static class SolutionFile
{
    /// <summary>MIP solvers leave their integer variables this far from an integer.</summary>
    private const double IntegralityTolerance = 1e-5;

    public static void Write(TextWriter output, Problem problem, IReadOnlyList<int> ones, double objective)
    {
        output.Write($"# Objective value = {Numbers.Format(objective)}\n");
        var isOne = ones.ToHashSet();
        for (var j = 0; j < problem.VariableCount; j++)
            output.Write($"{problem.VariableName(j)} {(isOne.Contains(j) ? '1' : '0')}\n");
    }

    public static StatedSolution Read(SourceText source, Problem problem)
    {
        var probe = new Tokenizer(source);
        var isPermutation = !probe.AtEnd && probe.Word("a name") is var first && Numbers.TryParse(first, out _) && problem.Names?.Contains(SourceText.Decode(first)) != true;
        return isPermutation
            ? new Tokenizer(SourceText.FromString(source.Name, source.ToString().Replace(',', ' '))).Read(tokens => ReadPermutation(tokens, problem))
            : ReadValues(source, problem);
    }

    /// <summary>A variable that is not listed is 0, since SCIP lists only the others.</summary>
    private static StatedSolution ReadValues(SourceText source, Problem problem)
    {
        var indices = Enumerable.Range(0, problem.VariableCount).ToDictionary(problem.VariableName, StringComparer.Ordinal);
        var (tokens, values, strangers) = (new Tokenizer(source, ""), new Dictionary<int, bool>(), new List<string>());
        (double, double)? stated = null;
        for (; !tokens.AtEnd; tokens.SkipLine())
        {
            var name = tokens.Text("a name");
            var isKnown = indices.TryGetValue(name, out var variable);
            if (!isKnown && (name[0] == '#' || name.ToLowerInvariant() is "objective" or "solution" or "=obj="))
            {
                if (tokens.RestOfLine() is [.., var last] words && (name + string.Concat(words)).Contains("obj", StringComparison.OrdinalIgnoreCase))
                    stated = Numbers.WithHalfUnit(last) ?? stated;
                continue;
            }
            var value = tokens.OnLine($"the value of '{name}'").Bound($"the value of '{name}'");
            if (!isKnown)
                strangers.Add(name);
            else if (!(Math.Min(Math.Abs(value), Math.Abs(value - 1)) <= IntegralityTolerance))
                throw tokens.Error($"'{name}' is {Numbers.Format(value)}, and must be 0 or 1.");
            else if (!values.TryAdd(variable, value > 0.5))
                throw tokens.Error($"'{name}' is listed twice.");
        }
        if (values.Count == 0 && (strangers.Count > 0 ? stated is null || strangers.Count > 2 : stated is null))
            throw source.Error(0, strangers.Count > 0 ? $"none of its names, such as '{strangers[0]}', is a variable of the instance." : "the file holds no solution.");
        string[] notes = strangers.Count == 0 ? [] : [$"Left out, as no 0-1 variable of the instance: {string.Join(", ", strangers.Take(5))}{(strangers.Count > 5 ? $" and {strangers.Count - 5} more" : "")}."];
        return new StatedSolution([.. values.Where(value => value.Value).Select(value => value.Key).Order()], stated, notes);
    }

    /// <summary>n, a value and a permutation. Some files count from 0, and some hold the inverse permutation.</summary>
    private static StatedSolution ReadPermutation(Tokenizer tokens, Problem problem)
    {
        var size = tokens.Whole("the size n", 1, Limits.AssignmentSize);
        if (problem.Structure is not Structure.Assignment { Size: var n } square || n != size)
            throw tokens.Error($"this is a permutation of {size}, and the instance is no assignment of that size.");
        var stated = Numbers.WithHalfUnit(tokens.Text("the objective value")) ?? throw tokens.Error("expected the objective value after n.");
        var p = Enumerable.Range(0, n).Select(_ => tokens.Whole("an entry of the permutation", 0, n)).ToArray();
        if (!tokens.AtEnd)
            throw tokens.Unexpected(tokens.Word("more"), "the end of the file after the permutation");
        var first = p.Contains(0) ? 0 : 1;
        if (p.Max() - first == n)
            throw tokens.Error($"the permutation holds both 0 and {n}.");

        string[] notes = first == 0 ? ["The permutation counts from 0."] : [];
        var direct = new StatedSolution([.. p.Select((k, i) => square.Variables[(i * n) + k - first]).Order()], stated, notes);
        var inverse = new StatedSolution(
            [.. p.Select((i, k) => square.Variables[((i - first) * n) + k]).Order()], stated, [.. notes, "The inverse of the file's permutation is the one that has the stated value, and was checked."]);
        return !Fits(direct) && Fits(inverse) ? inverse : direct;

        bool Fits(StatedSolution solution) => solution.Agrees(SolutionChecker.Evaluate(problem, solution.Ones).Objective);
    }
}
