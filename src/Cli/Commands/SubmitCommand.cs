using Quadrille.Coordinator.Sweeps;
using Quadrille.Storage;

namespace Quadrille.Cli.Commands;

internal static class SubmitCommand
{
    public static Argument<string> File { get; } = new("SWEEP.yaml") { Description = "The sweep file." };

    public static Option<bool> Fresh { get; } = new("--fresh") { Description = "Drop the sweep's earlier results, and reuse no run and no bounds." };

    public static Option<bool> DryRun { get; } = new("--dry-run") { Description = "Check the file and count its runs, and store nothing." };

    public static Command Create()
    {
        var command = new Command("submit", "Store a sweep for a running coordinator, and return.") { File, ServerOptions.Db, Fresh, DryRun };
        command.AcceptBroker();
        command.SetAction(async (parsed, token) =>
        {
            if (ReadPlan(parsed) is not { } plan)
                return;
            await using var database = await parsed.OpenDatabaseAsync(create: true, token);
            Console.WriteLine(Table.Printable(await SubmitAsync(database, plan, parsed.GetValue(Fresh), token)));
        });
        return command;
    }

    /// <summary>Reads and checks the sweep file. For a dry run, prints its size and returns null.</summary>
    public static SweepPlan? ReadPlan(ParseResult parsed)
    {
        var plan = SweepFile.Read(parsed.GetRequiredValue(File));
        foreach (var note in plan.Notes)
            Terminal.Say(note);
        if (!parsed.GetValue(DryRun))
            return plan;
        var cost = plan.WorstCaseCpuHours is { } hours ? $"at most {Display.Rounded(hours)} CPU hours, besides the shared row bounds" : "no limit on the CPU hours, since some have no time-limit";
        Console.WriteLine($"{plan.Name}: {Display.Count(plan.Runs, "run")} ({Display.Count(plan.Instances.Count, "instance")}, {Display.Count(plan.Settings.Count, "setting")} each); {cost}.");
        return null;
    }

    /// <summary>Stores the plan, and returns a sentence on what that changed.</summary>
    public static async Task<string> SubmitAsync(Database database, SweepPlan plan, bool fresh, CancellationToken token)
    {
        var summary = await SweepSubmission.SubmitAsync(database, plan, fresh, token);
        return $"{plan.Name}: {Display.Count(plan.Runs, "run")} in {database.Name}; {summary.Added} new, {summary.Kept} stored before, {summary.Shared} shared with other sweeps."
            + (summary.Continued > 0 ? $" {summary.Continued} of the new ones carry on from a shorter time limit." : "")
            + (summary.Leftover > 0 ? $" The sweep also keeps {Display.Count(summary.Leftover, "run")} that its file no longer asks for." : "");
    }
}
