using System.Text.RegularExpressions;
using Quadrille.Cli.Hosting;
using Quadrille.Problems.Formats;
using Quadrille.Worker.Child;

namespace Quadrille.Cli.Commands;

/// <summary>
/// <c>quadrille STUB.nl -AMPL key=value...</c>, as Pyomo and JuMP call a solver. The answer is STUB.sol. JuMP reads that only after
/// the exit code 0, so a model that is refused is answered there too.
/// </summary>
internal static partial class AmplCommand
{
    public const string Flag = "-AMPL";

    /// <summary>AMPL's solve_result_num. Pyomo takes all below 200 for optimal, so a solution that is not proved has a limit's.</summary>
    private enum Outcome { Optimal = 0, Infeasible = 200, LimitWithSolution = 400, LimitWithoutSolution = 470, Failure = 500 }

    public static int Run(string path, IEnumerable<string> options)
    {
        var stub = path.EndsWith(".nl", StringComparison.OrdinalIgnoreCase) ? path[..^".nl".Length] : path;
        var source = SourceText.Load(stub == path ? stub + ".nl" : path);
        var inherited = Option().Matches(Environment.GetEnvironmentVariable("quadrille_options") ?? "")
            .Select(match => match.Value.Replace("\"", ""));
        var settings = ReadSettings(inherited.Concat(options));
        var size = NlReader.Size(source);
        using var answer = new OutputFile(stub + ".sol");
        NlFile file;
        try
        {
            file = source.Convert(() => NlReader.Read(source));
        }
        catch (InputException error)
        {
            Answer(answer, error.Message, Outcome.Failure, size, []);
            return ExitCode.Answered;
        }

        var problem = file.Reading.Problem;
        using var interruption = new Interruption();
        var solve = new CheckedSolve(new Instance(stub, problem), settings);
        var output = solve.Run(interruption.Token);
        var result = output.Result;

        var byName = result.Solution is { } ones ? problem.Values(ones) : null;
        var values = file.Columns.Where(_ => byName is not null).Select(column => byName!.GetValueOrDefault(column.Name, column.Lower));
        var message = string.Join(' ', [Describe(output), .. file.Reading.Notes, result.Note]).Trim();
        Answer(answer, message, OutcomeOf(result), size, [.. values]);
        if (solve.IsLeftBehind)
            ProcessControl.ExitNow(ExitCode.Answered);
        return ExitCode.Answered;
    }

    private static SolveSettings ReadSettings(IEnumerable<string> options)
    {
        var settings = new SolveSettings();
        var usable = SettingTable.All.Where(setting => setting.Name is not ("spread" or "solutions" or "start" or "solver")).ToList();
        foreach (var option in options)
        {
            if (option.Split('=', 2) is not [var key, var value])
                throw new UsageException($"An option is written key=value, and '{option}' is not.");
            settings = SettingTable.Set(settings, key, value, usable);
        }
        return settings;
    }

    private static Outcome OutcomeOf(SolveResult result) => result.Status switch
    {
        SolveStatus.Optimal => Outcome.Optimal,
        SolveStatus.Infeasible => Outcome.Infeasible,
        SolveStatus.Feasible => Outcome.LimitWithSolution,
        _ => Outcome.LimitWithoutSolution,
    };

    private static string Describe(SolveOutput output) => output.Status
        + (output.Result.Objective is { } objective ? $", objective {Display.Exact(objective)}" : "")
        + (output.Result.Bound is { } bound ? $", bound {Display.Exact(bound)}" : "") + ".";

    /// <summary>The message, AMPL's three options, the counts of rows, duals, variables and values, the values, and the outcome.</summary>
    private static void Answer(OutputFile answer, string message, Outcome outcome, (int Variables, int Rows) size, List<double> values)
    {
        message = $"Quadrille {Product.Version}: {Table.Printable(message)}";
        Console.WriteLine(message);
        string[] head = [message, "", "Options", "3", "1", "1", "0", $"{size.Rows}", "0", $"{size.Variables}", $"{values.Count}"];
        answer.WriteText(text =>
        {
            foreach (var line in head.Concat(values.Select(Numbers.Format)).Append($"objno 0 {(int)outcome}"))
                text.Write(line + "\n");
        });
    }

    /// <summary>A word, in which quotes may hold spaces.</summary>
    [GeneratedRegex("""(?:"[^"]*"|\S)+""")]
    private static partial Regex Option();
}
