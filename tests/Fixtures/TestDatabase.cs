using Npgsql;
using Quadrille.Reports.Exports;
using Quadrille.Storage;
using Quadrille.Storage.Addresses;

namespace Quadrille.Tests.Fixtures;

public enum Provider { Sqlite, Postgres }

/// <summary>The servers that the environment names for the tests. scripts/test starts private ones and names those.</summary>
internal static class NamedServers
{
    public static string Postgres => Require("QUADRILLE_TEST_DB", "PostgreSQL");

    public static string Broker => Require("QUADRILLE_TEST_BROKER", "RabbitMQ");

    /// <summary>Skips the test for lack of something, or fails it where no test may skip.</summary>
    public static void SkipUnless(bool isThere, string reason)
    {
        Assert.True(isThere || Environment.GetEnvironmentVariable("QUADRILLE_TEST_NO_SKIP") is null, reason);
        Assert.SkipUnless(isThere, reason);
    }

    private static string Require(string variable, string server)
    {
        var address = Environment.GetEnvironmentVariable(variable);
        SkipUnless(!string.IsNullOrEmpty(address), $"This needs {server}. Run scripts/test, or name a server in {variable}.");
        return address!;
    }
}

/// <summary>A database of one test's own, which is dropped afterwards.</summary>
internal sealed class TestDatabase : IAsyncDisposable
{
    private readonly NpgsqlConnectionStringBuilder? _postgres;
    private Database? _open;

    public TestDatabase(Provider provider, string? server = null)
    {
        if (provider == Provider.Postgres)
        {
            _postgres = PostgresAddress.Parse(server ?? NamedServers.Postgres);
            _postgres.Database = $"quadrille_test_{Guid.NewGuid():N}";
        }
        Scratch = new Scratch();
        Address = _postgres?.ConnectionString ?? Scratch.PathOf("test.db");
    }

    public Scratch Scratch { get; }

    public string Address { get; }

    public ManualClock? Clock { get; init; }

    public async Task<Database> OpenAsync() => _open ??= await Database.OpenAsync(Address, create: true, Clock);

    /// <summary>The rows of a query, each as its values with | between them.</summary>
    public async Task<string[]> RowsAsync(string sql)
    {
        var rows = new List<string>();
        await (await OpenAsync()).QueryAsync(
            sql,
            async reader =>
            {
                var cells = new Cells(reader);
                while (await reader.ReadAsync())
                    rows.Add(string.Join('|', cells.Names.Select((_, column) => Cells.Text(cells[column]))));
            },
            CancellationToken.None);
        return [.. rows];
    }

    public async Task<string> RowAsync(string sql) => Assert.Single(await RowsAsync(sql));

    /// <summary>The number of results that meet a condition; -1 while the server is away.</summary>
    public async Task<int> CountAsync(string condition)
    {
        try
        {
            return (int)Repository.Number(await RowAsync($"SELECT count(*) FROM results WHERE {condition}"));
        }
        catch (Exception error) when (_open?.IsTransient(error) == true)
        {
            return -1;
        }
    }

    /// <summary>Runs a command on this database.</summary>
    public Task<Exit> RunAsync(params string[] arguments) => Spawned.RunAsync(Scratch.Folder, [.. arguments, "--db", Address]);

    public async ValueTask DisposeAsync()
    {
        await (_open?.DisposeAsync() ?? ValueTask.CompletedTask);
        Scratch.Dispose();
        if (_postgres is not null)
            await OnServerAsync("DROP DATABASE IF EXISTS {0} WITH (FORCE)");
    }

    /// <summary>Runs a statement on the PostgreSQL server, outside this database, whose name takes the place of {0}.</summary>
    public async Task OnServerAsync(string statement)
    {
        await using var connection = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(Address) { Database = "postgres", Pooling = false }.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(statement.Replace("{0}", _postgres!.Database), connection);
        await command.ExecuteNonQueryAsync();
    }
}

internal sealed class ManualClock : TimeProvider
{
    private DateTimeOffset _now = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public override DateTimeOffset GetUtcNow() => _now;

    public void Advance(TimeSpan time) => _now += time;
}
