using Quadrille.Problems.Formats;

namespace Quadrille.Problems.Checking;

/// <summary>Solution files: lines of <c>name value</c>, as Gurobi and SCIP write and read them, or <see cref="BareNumbers"/>.</summary>
internal static class SolutionFile
{
    public static void Write(TextWriter output, Problem problem, IReadOnlyList<int> ones, double objective) =>
        Write(output, problem.Values(ones), objective);

    public static void Write(TextWriter output, IEnumerable<KeyValuePair<string, double>> values, double objective)
    {
        output.Write($"# Objective value = {Numbers.Format(objective)}\n");
        foreach (var (name, value) in values)
            output.Write($"{name} {Numbers.Format(value)}\n");
    }

    /// <summary>Reads a solution of the problem, whose own file may have had further variables that were fixed.</summary>
    public static StatedSolution Read(SourceText source, Problem problem, IReadOnlyList<string>? fixedNames = null) =>
        BareNumbers.Fits(source, problem) ? new BareNumbers(source, problem).Read() : new NamedValues(source, problem, fixedNames ?? []).Read();
}
