using Quadrille.Storage;
using Quadrille.Storage.Queue;

namespace Quadrille.Cli.Commands;

/// <summary>Cancel, retry and delete. They write to the database alone, where the coordinators notice.</summary>
internal static class ControlCommands
{
    public static Command Cancel() => Create("cancel", "Stop a sweep's running solves and drop its queued runs. Its results stay.", async (database, name, _) =>
        $"{name}: cancelled {Display.Count(await database.CancelSweepAsync(name), "run")}.");

    public static Command Retry() => Create("retry", "Queue a sweep's failed and cancelled runs again.", async (database, name, _) =>
        $"{name}: queued {Display.Count(await database.RetrySweepAsync(name), "run")} again.");

    public static Command Delete()
    {
        var yes = new Option<bool>("--yes", "-y") { Description = "Do not ask." };
        var command = Create("delete", "Delete a sweep, with the results that no other sweep shares.", async (database, name, parsed) =>
        {
            var sweep = await database.ReadAsync(db => db.FindSweepAsync(name));
            if (!parsed.GetValue(yes) && !Confirm($"Delete the sweep '{name}' with its {Display.Count(sweep.Runs, "run")}, of which {sweep.Done} are done?"))
                throw new UsageException("Nothing was deleted. Answer y, or give --yes.");
            await database.DeleteSweepAsync(name);
            return $"{name}: deleted.";
        });
        command.Add(yes);
        return command;
    }

    private static bool Confirm(string question)
    {
        Console.Error.Write($"{question} [y/N] ");
        return Console.ReadLine()?.Trim().ToLowerInvariant() is "y" or "yes";
    }

    private static Command Create(string verb, string description, Func<Database, string, ParseResult, Task<string>> act)
    {
        var command = new Command(verb, description) { ServerOptions.Sweep, ServerOptions.Db };
        command.AcceptBroker();
        command.SetAction(async (parsed, token) =>
        {
            await using var database = await parsed.OpenDatabaseAsync(token: token);
            Console.WriteLine(await act(database, parsed.GetRequiredValue(ServerOptions.Sweep), parsed));
        });
        return command;
    }
}
