using Quadrille.Reports.Exports;
using Quadrille.Storage.Queue;

namespace Quadrille.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--out") { HelpName = "FILE", Required = true, Description = $"The file to write: {string.Join(", ", SweepExport.Endings)}." };
        var command = new Command("export", "Write a sweep's rows of the view results to a file.") { ServerOptions.Sweep, ServerOptions.Db, output };
        command.AcceptBroker();
        command.SetAction(async (parsed, token) =>
        {
            var (sweep, path) = (parsed.GetRequiredValue(ServerOptions.Sweep), parsed.GetRequiredValue(output));
            var ending = OutputFile.Ending(path, SweepExport.Endings);
            using var file = new OutputFile(path);
            await using var database = await parsed.OpenDatabaseAsync(token: token);
            await database.ReadAsync(db => db.FindSweepAsync(sweep));
            await file.WriteAsync(stream => SweepExport.WriteAsync(database, sweep, ending, stream, token));
        });
        return command;
    }
}
