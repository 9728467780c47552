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

    /// <summary>Whether a value is stated and is the true one, which speaks for this way of reading the file.</summary>
    public bool HasStatedValue(Problem problem) => Stated is not null && Agrees(SolutionChecker.Objective(problem, Ones));
}

/// <summary>Solution files: lines of <c>name value</c>, as Gurobi and SCIP write and read them, and QAPLIB's <c>.sln</c>.</summary>
internal static class SolutionFile
{
    public static void Write(TextWriter output, Problem problem, IReadOnlyList<int> ones, double objective)
    {
        output.Write($"# Objective value = {Numbers.Format(objective)}\n");
        var isOne = ones.ToHashSet();
        for (var j = 0; j < problem.VariableCount; j++)
            output.Write($"{problem.VariableName(j)} {(isOne.Contains(j) ? '1' : '0')}\n");
    }

    /// <summary>Reads a solution of the problem, whose own file may have had further variables that were fixed.</summary>
    public static StatedSolution Read(SourceText source, Problem problem, IReadOnlyList<string>? fixedNames = null)
    {
        var probe = new Tokenizer(source);
        var isPermutation = !probe.AtEnd && probe.Word("a name") is var first && Numbers.TryParse(first, out _) && problem.Names?.Contains(SourceText.Decode(first)) != true;
        return isPermutation
            ? new Tokenizer(SourceText.FromString(source.Name, source.ToString().Replace(',', ' '))).Read(tokens => ReadPermutation(tokens, problem))
            : new NamedValues(source, problem, fixedNames ?? []).Read();
    }

    /// <summary>n, a value and a permutation. Some files count from 0, and some hold the inverse permutation.</summary>
    private static StatedSolution ReadPermutation(Tokenizer tokens, Problem problem)
    {
        var size = tokens.Number("the size n");
        if (problem.Structure is not Structure.Assignment { Size: var n } square || n != size)
        {
            throw tokens.Error($"this starts with a number. It is not QAPLIB's permutation of {Numbers.Format(size)}, "
                + "as the instance is no assignment of that size, and Quadrille reads neither a row of bits "
                + "nor a list of indices. Write a line 'name value' for each variable.");
        }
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
        return !direct.HasStatedValue(problem) && inverse.HasStatedValue(problem) ? inverse : direct;
    }
}
