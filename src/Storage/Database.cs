using System.Data.Common;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Quadrille.Storage.Addresses;
using Quadrille.Storage.Providers;

namespace Quadrille.Storage;

/// <summary>A server or a file that cannot be used. The message is for the user, and holds no password.</summary>
internal sealed class UnavailableException(string message) : Exception(message);

/// <summary>
/// A Quadrille database on SQLite or PostgreSQL. Every write is one transaction under one lock for the whole database, so both
/// providers behave alike, and any number of coordinators and commands can share it. Readers take no lock.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    protected const string HistoryTable = "q_migration";

    private readonly SemaphoreSlim _oneWriter = new(1);
    private volatile string? _writeFailure;

    /// <summary>Where it is, with no password.</summary>
    public abstract string Name { get; }

    public TimeProvider Clock { get; private set; } = TimeProvider.System;

    public DateTime Now => Clock.GetUtcNow().UtcDateTime;

    /// <summary>Opens the database that <c>--db</c> names, and migrates it. With <paramref name="create"/>, a missing one is made.</summary>
    public static async Task<Database> OpenAsync(string address, bool create, TimeProvider? clock = null, CancellationToken token = default)
    {
        var database = At(address);
        database.Clock = clock ?? TimeProvider.System;
        try
        {
            await database.ReachAsync(create, token);
            await database.MigrateAsync(create, token);
            return database;
        }
        catch (Exception error)
        {
            await database.DisposeAsync();
            if (Cause<DbException>(error) is { } cause)
                throw new UnavailableException($"Cannot open the database {database.Name}: {database.Explain(cause)}");
            throw;
        }
    }

    public static T? Cause<T>(Exception? error) where T : Exception => error is null ? null : error as T ?? Cause<T>(error.InnerException);

    /// <summary>A context for reading.</summary>
    public abstract QuadrilleContext CreateContext();

    /// <summary>Whether the error is an outage, after which the same work may succeed.</summary>
    public abstract bool IsTransient(Exception error);

    /// <summary>What went wrong, for the user.</summary>
    public string Describe(Exception error) => Cause<DbException>(error) is { } cause ? Explain(cause) : error.GetBaseException().Message;

    /// <summary>A sentence on why nothing can be stored, if this process can tell; otherwise null.</summary>
    public string? WhyUnwritable() => (_writeFailure ?? Probe()) is { } cause ? $"The database {Name} cannot be written: {cause}" : null;

    /// <summary>Runs one SQL statement on a connection that the database itself keeps from writing. It may use the parameter @sweep.</summary>
    public abstract Task QueryAsync(string sql, Func<DbDataReader, Task> read, CancellationToken token, string? sweep = null);

    /// <summary>Inserts rows in the context's transaction, in the provider's quickest way.</summary>
    public abstract Task InsertAsync(QuadrilleContext context, string table, IReadOnlyList<IProperty> columns, IEnumerable<object?[]> rows);

    public async Task<T> ReadAsync<T>(Func<QuadrilleContext, Task<T>> read)
    {
        await using var context = CreateContext();
        return await read(context);
    }

    /// <summary>Runs the work in one transaction, with no other writer at work.</summary>
    public Task<T> WriteAsync<T>(Func<Transaction, Task<T>> work, CancellationToken token = default) => LockedAsync(
        async context =>
        {
            var meta = await context.Meta.AsTracking().SingleAsync(token);
            var result = await work(new Transaction(this, context, meta));
            await context.SaveChangesAsync(token);
            return result;
        },
        token);

    public Task WriteAsync(Func<Transaction, Task> work, CancellationToken token = default) => WriteAsync(
        async transaction =>
        {
            await work(transaction);
            return true;
        },
        token);

    public virtual ValueTask DisposeAsync()
    {
        _oneWriter.Dispose();
        return ValueTask.CompletedTask;
    }

    protected static DbContextOptions Configure(DbContextOptionsBuilder options) =>
        options.UseSnakeCaseNamingConvention().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options;

    protected static string ColumnList(IEnumerable<IProperty> columns) => string.Join(", ", columns.Select(column => $"\"{column.GetColumnName()}\""));

    /// <summary>Makes sure that the file or the server's database is there.</summary>
    protected abstract Task ReachAsync(bool create, CancellationToken token);

    protected abstract Task LockAsync(QuadrilleContext context, CancellationToken token);

    protected abstract string Explain(DbException error);

    /// <summary>Looks for a cause that would make another process's writes fail.</summary>
    protected virtual string? Probe() => null;

    private static Database At(string address)
    {
        if (PostgresAddress.Matches(address))
            return new PostgresDatabase(PostgresAddress.Parse(address));
        var isOtherAddress = address.Contains("://", StringComparison.Ordinal) || (Passwords.AreIn(address) && !File.Exists(address));
        if (isOtherAddress || string.IsNullOrWhiteSpace(address))
            throw new UsageException("--db takes the path of a SQLite file, a postgres:// URL, libpq's keywords or an Npgsql connection string.");
        return new SqliteDatabase(address);
    }

    private async Task<T> LockedAsync<T>(Func<QuadrilleContext, Task<T>> work, CancellationToken token)
    {
        await _oneWriter.WaitAsync(token);
        try
        {
            await using var context = CreateContext();
            await using var transaction = await context.Database.BeginTransactionAsync(token);
            await LockAsync(context, token);
            var result = await work(context);
            await transaction.CommitAsync(token);
            _writeFailure = null;
            return result;
        }
        catch (Exception error) when (IsTransient(error))
        {
            _writeFailure = Describe(error);
            throw;
        }
        finally
        {
            _oneWriter.Release();
        }
    }

    /// <summary>
    /// Applies the missing migrations as one script under the write lock. EF Core's own lock on SQLite is a row,
    /// which a killed process leaves behind to block every later start.
    /// </summary>
    private async Task MigrateAsync(bool create, CancellationToken token)
    {
        var (applied, pending) = await ReadAsync(MigrationsAsync);
        if (pending == 0)
            return;
        if (applied is null && !create)
            throw new UsageException($"The database {Name} holds no sweeps yet. Run or submit one first.");
        await LockedAsync(
            async context =>
            {
                if (await MigrationsAsync(context) is not (var last, > 0))
                    return false;
                var script = context.GetService<IMigrator>().GenerateScript(last, null, MigrationsSqlGenerationOptions.NoTransactions);
                await using var command = context.Database.GetDbConnection().CreateCommand();
                (command.CommandText, command.CommandTimeout) = (script, 0);
                await command.ExecuteNonQueryAsync(token);
                if (last is null)
                    context.Meta.Add(new MetaRow { DatabaseId = Guid.NewGuid() });
                return await context.SaveChangesAsync(token) > 0;
            },
            token);
    }

    private async Task<(string? Last, int Pending)> MigrationsAsync(QuadrilleContext context)
    {
        var known = context.Database.GetMigrations().ToList();
        var applied = await HasHistoryAsync(context) ? (await context.Database.GetAppliedMigrationsAsync()).ToList() : [];
        return applied.Except(known).Any()
            ? throw new UnavailableException($"The database {Name} was written by a newer version of Quadrille than {Product.Version}. It was left untouched; upgrade to open it.")
            : (applied.LastOrDefault(), known.Count - applied.Count);
    }

    /// <summary>Npgsql would find out by failing, which spoils a transaction. to_regclass would answer from its cache, and miss a table made while this one waited for the lock.</summary>
    private static async Task<bool> HasHistoryAsync(QuadrilleContext context) =>
        context is SqliteContext
        || await context.Database.SqlQuery<int>($"SELECT 1 AS \"Value\" FROM pg_class WHERE relname = {HistoryTable} AND pg_table_is_visible(oid)").AnyAsync();
}
