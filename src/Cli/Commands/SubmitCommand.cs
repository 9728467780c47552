using System.Text.Json;
using Quadrille.Coordinator.Sweeps;
using Quadrille.Reports.Analysis;
using Quadrille.Solver.Backends;

namespace Quadrille.Cli.Commands;

internal static class SubmitCommand
{
    private static readonly Argument<string> File = new("SWEEP.yaml") { Description = "The sweep file." };
    private static readonly Option<bool> DryRun = new("--dry-run") { Description = "Check the file and count its runs, and store nothing." };
    private static readonly Option<bool> SkipInvalid = new("--skip-invalid") { Description = "Leave out the instance files that cannot be read, and list them." };
    private static readonly Option<bool> Yes = new("--yes", "-y") { Description = "Also cancel or delete the runs that another sweep file of this name asked for." };
    private static readonly Option<bool> Prune =
        new("--prune") { Description = "Cancel the unfinished runs that the file no longer asks for, as run does." };
    private static readonly Option<bool> Json = new("--json") { Description = "Print one JSON object." };

    public static Option<bool> Fresh { get; } = new("--fresh") { Description = "Drop the sweep's earlier results, and reuse no run and no bounds." };

    public static Command Create()
    {
        var command = new Command("submit", "Store a sweep for a running coordinator, and return.")
        {
            ServerOptions.Db, ServerOptions.Server, Prune, Json,
        };
        command.AcceptSweepFile();
        command.AcceptBroker();
        command.SetAction(RunAsync);
        return command;
    }

    /// <summary>Adds the sweep file and the options that say how to store it.</summary>
    public static void AcceptSweepFile(this Command command)
    {
        command.Add(File);
        command.Add(SolverOptions.Files);
        foreach (var option in new[] { Fresh, DryRun, SkipInvalid, Yes })
            command.Add(option);
    }

    /// <summary>Reads and checks the sweep file. For a dry run, prints its size and returns null.</summary>
    public static SweepPlan? ReadPlan(ParseResult parsed, SolverOptions solvers)
    {
        using var backends = new ParameterCheck();
        var plan = SweepFile.Read(parsed.GetRequiredValue(File), parsed.GetValue(SkipInvalid), settings =>
        {
            backends.Require(settings);
            solvers.RequireAllowed(settings);
        });
        foreach (var note in plan.Notes)
            Terminal.Say(note);
        if (!parsed.GetValue(DryRun))
            return plan;
        if (parsed.GetValue(Json))
            PrintSizeAsJson(plan);
        else
            PrintSize(plan);
        return null;
    }

    public static SubmissionOptions GetOptions(ParseResult parsed, SolverOptions solvers, bool prune) =>
        new(parsed.GetValue(Fresh), prune, parsed.GetValue(Yes)) { Solvers = solvers.Versioned };

    private static async Task RunAsync(ParseResult parsed, CancellationToken token)
    {
        // A wrong address is refused before the instances are read, which may take long.
        _ = parsed.GetServer();
        var solvers = new SolverOptions(parsed);
        if (ReadPlan(parsed, solvers) is not { } plan)
            return;
        await using var source = await parsed.OpenSourceAsync(create: true, token);
        var receipt = await source.SubmitAsync(plan, GetOptions(parsed, solvers, parsed.GetValue(Prune)), Terminal.Say, token);
        if (parsed.GetValue(Json))
            Console.WriteLine(JsonSerializer.Serialize(receipt, SweepReport.Json));
        else
            Console.WriteLine(Table.Printable(receipt.Describe(source.Name)));
    }

    private static void PrintSize(SweepPlan plan)
    {
        var factors = $"{Display.Count(plan.Instances.Count, "instance")}, {Display.Count(plan.Settings.Count, "setting")} each";
        var cost = plan.WorstCaseCpuHours is { } hours
            ? $"at most {Display.Rounded(hours)} CPU hours"
            : "no limit on the CPU hours, since some have no time-limit";
        var bounds = plan.BoundsSeconds is { } seconds
            ? $" Their row bounds add roughly {Display.Rounded(seconds / 3600)} CPU hours."
            : "";
        var race = plan.IsRace ? " Its race will leave some of them out." : "";
        Console.WriteLine($"{plan.Name}: {Display.Count(plan.Runs, "run")} ({factors}); {cost}.{bounds}{race}");
    }

    /// <summary>A dry run asks no database, so it cannot tell which runs are new.</summary>
    private static void PrintSizeAsJson(SweepPlan plan) => JsonOutput.Write(Console.OpenStandardOutput(),
    [
        ("sweep", plan.Name), ("runs", plan.Runs), ("added", null), ("kept", null), ("shared", null),
        ("instances", plan.Instances.Count), ("settings", plan.Settings.Count),
        ("most_cpu_hours", plan.WorstCaseCpuHours), ("bounds_cpu_hours", plan.BoundsSeconds / 3600),
    ]);
}
