using System.Data.Common;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Metadata;
using Npgsql;
using Quadrille.Storage.Addresses;

namespace Quadrille.Storage.Providers;

internal sealed class PostgresContext(DbContextOptions options) : QuadrilleContext(options);

internal sealed class PostgresDesignFactory : IDesignTimeDbContextFactory<PostgresContext>
{
    public PostgresContext CreateDbContext(string[] args) => (PostgresContext)new PostgresDatabase(PostgresAddress.Parse("Host=localhost")).CreateContext();
}

internal sealed class PostgresDatabase : Database
{
    /// <summary>The key of the advisory lock that writers take: "quadrill" in ASCII.</summary>
    private const long WriteLock = 0x71756164_72696C6C;

    private readonly NpgsqlConnectionStringBuilder _address;
    private readonly DbContextOptions _options;

    public PostgresDatabase(NpgsqlConnectionStringBuilder address)
    {
        _address = address;
        _options = Configure(new DbContextOptionsBuilder().UseNpgsql(address.ConnectionString, npgsql => npgsql.MigrationsHistoryTable(HistoryTable).CommandTimeout(3600)));
    }

    public override string Name => PostgresAddress.Describe(_address);

    public override QuadrilleContext CreateContext() => new PostgresContext(_options);

    /// <summary>Class 25 covers a standby that is not yet promoted, and a transaction ended for idling.</summary>
    public override bool IsTransient(Exception error) =>
        Cause<NpgsqlException>(error) is { } cause && (cause is not PostgresException server || server.IsTransient || server.SqlState[..2] is "25" or "28" or "57");

    public override async Task QueryAsync(string sql, Func<DbDataReader, Task> read, CancellationToken token, string? sweep = null)
    {
        await using var connection = new NpgsqlConnection(_address.ConnectionString);
        await connection.OpenAsync(token);
        await using var transaction = await connection.BeginTransactionAsync(token);
        // After its first query a transaction can no longer be made writable, and a batch command is one statement, so no COMMIT can come first.
        await using (var guard = new NpgsqlCommand("SET TRANSACTION READ ONLY; SELECT 1", connection))
            await guard.ExecuteNonQueryAsync(token);
        await using var batch = new NpgsqlBatch(connection) { BatchCommands = { new NpgsqlBatchCommand(sql.TrimEnd().TrimEnd(';')) }, Timeout = 0 };
        if (sweep is not null)
            batch.BatchCommands[0].Parameters.AddWithValue("sweep", sweep);
        try
        {
            await using var reader = await batch.ExecuteReaderAsync(token);
            await read(reader);
        }
        catch (NotSupportedException)
        {
            throw new UsageException("Give one SQL statement at a time.");
        }
    }

    public override async Task InsertAsync(QuadrilleContext context, string table, IReadOnlyList<IProperty> columns, IEnumerable<object?[]> rows)
    {
        await using var copy = await ((NpgsqlConnection)context.Database.GetDbConnection()).BeginBinaryImportAsync($"COPY {table} ({ColumnList(columns)}) FROM STDIN (FORMAT BINARY)");
        copy.Timeout = TimeSpan.FromHours(1);
        foreach (var row in rows)
            copy.WriteRow(row);
        await copy.CompleteAsync();
    }

    public override ValueTask DisposeAsync()
    {
        using var connection = new NpgsqlConnection(_address.ConnectionString);
        NpgsqlConnection.ClearPool(connection);
        return base.DisposeAsync();
    }

    /// <summary>
    /// The server ends the transaction of a writer that freezes while it holds the lock. Writers only look up rows by their keys,
    /// and a table's statistics lag far behind while a sweep fills it, so the planner is kept from scanning and compiling.
    /// </summary>
    protected override Task LockAsync(QuadrilleContext context, CancellationToken token) => context.Database.ExecuteSqlAsync(
        $"""
        SELECT set_config('idle_in_transaction_session_timeout', '30s', true), set_config('enable_seqscan', 'off', true),
               set_config('jit', 'off', true), pg_advisory_xact_lock({WriteLock})
        """,
        token);

    protected override async Task ReachAsync(bool create, CancellationToken token)
    {
        try
        {
            await using var connection = new NpgsqlConnection(_address.ConnectionString);
            await connection.OpenAsync(token);
        }
        catch (NpgsqlException error) when (create && OfEachHost(error).Any(IsMissingDatabase))
        {
            await CreateAsync(token);
        }
    }

    protected override string Explain(DbException error)
    {
        var failures = OfEachHost(error);
        var reasons = failures.Select(failure => ((failure as PostgresException)?.MessageText ?? failure.GetBaseException().Message).TrimEnd('.'));
        var advice = failures.Any(failure => failure is PostgresException) ? ""
            : _address.TargetSessionAttributes is { } role ? $" Is a server running that is {role}, and are the address and its TLS settings right?"
            : " Is the server running, and are the address and its TLS settings right?";
        return $"{string.Join("; ", reasons.Distinct())}.{advice}";
    }

    private static Exception[] OfEachHost(DbException error) =>
        error.InnerException is AggregateException several ? [.. several.InnerExceptions] : [error];

    private static bool IsMissingDatabase(Exception error) => error is PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName };

    private async Task CreateAsync(CancellationToken token)
    {
        var maintenance = new NpgsqlConnectionStringBuilder(_address.ConnectionString) { Database = "postgres", Pooling = false };
        await using var connection = new NpgsqlConnection(maintenance.ConnectionString);
        await connection.OpenAsync(token);
        await using var command = new NpgsqlCommand($"CREATE DATABASE {new NpgsqlCommandBuilder().QuoteIdentifier(_address.Database!)}", connection);
        try
        {
            await command.ExecuteNonQueryAsync(token);
        }
        catch (PostgresException error) when (error.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation)
        {
            // Another process made it first.
        }
    }
}
