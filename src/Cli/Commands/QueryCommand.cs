using System.Data.Common;
using Quadrille.Cli.Hosting;
using Quadrille.Reports.Exports;

namespace Quadrille.Cli.Commands;

internal static class QueryCommand
{
    public static Command Create()
    {
        var sql = new Argument<string>("SQL") { Description = "One statement on the views results, progress, row_bounds, bounds_progress, traces, solutions, sweeps, instances, contradictions and records." };
        var csv = new Option<bool>("--csv") { Description = "Print CSV." };
        var json = new Option<bool>("--json") { Description = "Print a JSON array of row objects." };
        var command = new Command("query", "Run a read-only SQL query.") { sql, ServerOptions.Db, csv, json };
        command.AcceptBroker();
        command.SetAction((parsed, _) => RunAsync(parsed, parsed.GetRequiredValue(sql), (parsed.GetValue(csv), parsed.GetValue(json)) switch
        {
            (true, true) => throw new UsageException("Give either --csv or --json."),
            (true, _) => RowWriters.Csv,
            (_, true) => RowWriters.JsonArray,
            _ => WriteTable,
        }));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, string sql, Action<DbDataReader, Stream> write)
    {
        if (string.IsNullOrWhiteSpace(sql))
            throw new UsageException("The query is empty.");
        await using var database = await parsed.OpenDatabaseAsync();
        using var interruption = new Interruption();
        try
        {
            await database.QueryAsync(sql, reader => Task.Run(() => write(reader, Console.OpenStandardOutput())).WaitAsync(interruption.Token), interruption.Token);
        }
        catch (Exception error) when (error is DbException or InvalidOperationException or InvalidCastException && !database.IsTransient(error))
        {
            interruption.Token.ThrowIfCancellationRequested();
            throw new UsageException($"The query was refused: {error.Message.ReplaceLineEndings(" ")}");
        }
    }

    private static void WriteTable(DbDataReader reader, Stream output)
    {
        var cells = new Cells(reader);
        var (rows, isNumeric) = (new List<IReadOnlyList<string>>(), new bool[cells.Names.Length]);
        while (reader.Read())
        {
            rows.Add([.. cells.Names.Select((_, column) =>
            {
                var value = cells[column];
                isNumeric[column] |= value is long or double or decimal;
                return Cells.Text(value);
            })]);
        }
        using var text = new StreamWriter(output);
        text.Write(new Table(cells.Names, rows, isNumeric).ToText());
    }
}
