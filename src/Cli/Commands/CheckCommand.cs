using Quadrille.Problems.Checking;
using Quadrille.Problems.Formats;

namespace Quadrille.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command("check", "Evaluate a solution exactly. The exit code is 1 if it is infeasible, or states a value that it does not have.");
        var instance = new InstanceOptions(command);
        var solution = new Argument<string>("SOLUTION")
        {
            Description = "Lines of 'name value', as solve, Gurobi and SCIP write them; a row of bits; the indices at 1; or a QAPLIB .sln.",
        };
        command.Add(solution);
        command.SetAction(parsed => Run(instance.Read(parsed), SourceText.Load(parsed.GetRequiredValue(solution))));
        return command;
    }

    private static int Run(Instance instance, SourceText file)
    {
        var solution = SolutionFile.Read(file, instance.Problem, instance.FixedNames);
        var evaluation = solution.Evaluate(instance.Problem);
        var agrees = solution.Agrees(evaluation.Objective);
        string[] lines =
        [
            $"status      {(evaluation.IsFeasible ? "feasible" : "infeasible")}",
            $"objective   {evaluation.Objective}",
            .. agrees ? [] : new[] { $"stated      {Display.Exact(solution.Stated?.Value)}, which is not the solution's value" },
            .. evaluation.Violations.Select(violation => $"violated    {violation}"),
            .. solution.Notes,
        ];
        foreach (var line in lines)
            Console.WriteLine(Table.Printable(line));
        return evaluation.IsFeasible && agrees ? ExitCode.Answered : ExitCode.Failed;
    }
}
