using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Quadrille.Storage.Providers;

internal sealed class SqliteContext(DbContextOptions options) : QuadrilleContext(options);

internal sealed class SqliteDesignFactory : IDesignTimeDbContextFactory<SqliteContext>
{
    public SqliteContext CreateDbContext(string[] args) => (SqliteContext)new SqliteDatabase("design.db").CreateContext();
}

/// <summary>A SQLite file in write-ahead mode, in which readers never block the writer.</summary>
internal sealed class SqliteDatabase : Database
{
    private const int Busy = 5;
    private const int Locked = 6;
    private const int InputOutputError = 10;
    private const int DiskFull = 13;
    private const int NoSpaceErrno = 28;
    private const int QuotaErrno = 122;
    private const int ProbeBytes = 64 << 10;
    private const string NoRoom = "its disk is full, or the quota there is used up. Free some space.";

    private readonly string _path;
    private readonly DbContextOptions _options;

    public SqliteDatabase(string path)
    {
        (Name, _path) = (path, Path.GetFullPath(path));
        _options = Configure(new DbContextOptionsBuilder().UseSqlite(ConnectionString(SqliteOpenMode.ReadWrite), sqlite => sqlite.MigrationsHistoryTable(HistoryTable)));
    }

    public override string Name { get; }

    public override QuadrilleContext CreateContext() => new SqliteContext(_options);

    public override bool IsTransient(Exception error) => Cause<SqliteException>(error) is { SqliteErrorCode: Busy or Locked or InputOutputError or DiskFull };

    public override async Task QueryAsync(string sql, Func<DbDataReader, Task> read, CancellationToken token, string? sweep = null)
    {
        await using var connection = new SqliteConnection(ConnectionString(SqliteOpenMode.ReadOnly) + ";Pooling=False");
        await connection.OpenAsync(token);
        // ATTACH and VACUUM INTO write other files, even from a read-only connection.
        SQLitePCL.raw.sqlite3_limit(connection.Handle, SQLitePCL.raw.SQLITE_LIMIT_ATTACHED, 0);
        await using var interruption = token.Register(() => SQLitePCL.raw.sqlite3_interrupt(connection.Handle));
        await using var command = new SqliteCommand(sql, connection);
        if (sweep is not null)
            command.Parameters.AddWithValue("@sweep", sweep);
        await using var reader = await command.ExecuteReaderAsync(token);
        await read(reader);
        if (await reader.NextResultAsync(token))
            throw new UsageException("Give one SQL statement at a time.");
    }

    public override async Task InsertAsync(QuadrilleContext context, string table, IReadOnlyList<IProperty> columns, IEnumerable<object?[]> rows)
    {
        await using var command = (SqliteCommand)context.Database.GetDbConnection().CreateCommand();
        command.CommandText = $"INSERT INTO {table} ({ColumnList(columns)}) VALUES ({string.Join(", ", columns.Select((_, k) => $"@p{k}"))})";
        var parameters = columns.Select((_, k) => command.Parameters.AddWithValue($"@p{k}", null)).ToArray();
        foreach (var row in rows)
        {
            for (var k = 0; k < row.Length; k++)
                parameters[k].Value = row[k] ?? DBNull.Value;
            command.ExecuteNonQuery();
        }
    }

    /// <summary>Closes the pooled connections, which folds the write-ahead log into the file.</summary>
    public override ValueTask DisposeAsync()
    {
        using var connection = new SqliteConnection(ConnectionString(SqliteOpenMode.ReadWrite));
        SqliteConnection.ClearPool(connection);
        return base.DisposeAsync();
    }

    /// <summary>A transaction here begins with BEGIN IMMEDIATE, which is the lock.</summary>
    protected override Task LockAsync(QuadrilleContext context, CancellationToken token) => Task.CompletedTask;

    protected override async Task ReachAsync(bool create, CancellationToken token)
    {
        if (Directory.Exists(_path))
            throw new UsageException($"{Name} is a folder. --db takes the path of a SQLite file, or a postgres:// URL.");
        if (!create && !File.Exists(_path))
            throw new UsageException($"There is no database at {Name}. Run a sweep first, or name the database with --db.");
        if (!Directory.Exists(Path.GetDirectoryName(_path)))
            throw new UsageException($"The folder of the database {Name} does not exist.");
        await using var connection = new SqliteConnection(ConnectionString(SqliteOpenMode.ReadWriteCreate) + ";Pooling=False");
        await connection.OpenAsync(token);
        await using var tables = new SqliteCommand($"SELECT count(*) - 1000000 * count(CASE name WHEN '{HistoryTable}' THEN 1 END) FROM sqlite_master", connection);
        var count = (long)(await tables.ExecuteScalarAsync(token))!;
        if (count > 0)
            throw new UsageException($"{Name} is the SQLite database of another program. Name another file with --db.");
        if (count == 0 && create)
        {
            await using var pragma = new SqliteCommand("PRAGMA journal_mode = WAL", connection);
            await pragma.ExecuteNonQueryAsync(token);
        }
    }

    protected override string Explain(DbException error) => ((SqliteException)error).SqliteErrorCode switch
    {
        8 or 14 => "it or its folder cannot be written. Move to a folder of your own, or name another file with --db.",
        26 => "it is not a SQLite database.",
        DiskFull => NoRoom,
        InputOutputError => Probe() ?? error.Message,
        _ => error.Message,
    };

    /// <summary>Only a write finds a quota, which the free space of the disk does not show.</summary>
    protected override string? Probe()
    {
        try
        {
            using var file = File.OpenHandle($"{_path}-probe{Guid.NewGuid():N}", FileMode.CreateNew, FileAccess.Write, options: FileOptions.DeleteOnClose);
            RandomAccess.Write(file, new byte[ProbeBytes], 0);
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.HResult is NoSpaceErrno or QuotaErrno ? NoRoom : null;
        }
    }

    private string ConnectionString(SqliteOpenMode mode) =>
        new SqliteConnectionStringBuilder { DataSource = _path, Mode = mode, ForeignKeys = true, DefaultTimeout = 120 }.ToString();
}
