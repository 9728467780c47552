using Quadrille.Problems.Formats;

namespace Quadrille.Problems.Checking;

/// <summary>Solution files: a line of <c>name value</c> for each variable, as Gurobi and SCIP read them.</summary>
internal static class SolutionFile
{
    public static void Write(TextWriter output, Problem problem, IReadOnlyList<int> ones, double objective)
    {
        output.Write($"# Objective value = {Numbers.Format(objective)}\n");
        var isOne = ones.ToHashSet();
        for (var j = 0; j < problem.VariableCount; j++)
            output.Write($"{problem.VariableName(j)} {(isOne.Contains(j) ? '1' : '0')}\n");
    }
}
