using Microsoft.EntityFrameworkCore;
using Quadrille.Storage;

namespace Quadrille.Tests.Storage;

public sealed class MigrationTests
{
    [Theory]
    [InlineData(Provider.Sqlite)]
    [InlineData(Provider.Postgres)]
    public async Task The_migrations_match_the_model(Provider provider)
    {
        await using var db = new TestDatabase(provider);
        await using var context = (await db.OpenAsync()).CreateContext();
        Assert.False(context.Database.HasPendingModelChanges(), "The model has changed. Run scripts/add-migration.");
    }

    [Theory]
    [InlineData(Provider.Sqlite)]
    [InlineData(Provider.Postgres)]
    public async Task A_database_from_a_newer_version_is_refused_and_left_untouched(Provider provider)
    {
        await using var db = new TestDatabase(provider);
        await (await db.OpenAsync()).WriteAsync(tx => tx.Db.Database.ExecuteSqlRawAsync("INSERT INTO q_migration VALUES ('29990101000000_Later', '99.0.0')"));
        var sweep = db.Scratch.Write("s.yaml", "instances:\n- generate: { family: qkp, n: 9 }");
        var before = await ContentAsync();

        foreach (var command in new[] { ["run", sweep], new[] { "query", "SELECT 1" } })
            Assert.Contains("written by a newer version of Quadrille", Assert.Single((await db.RunAsync(command)).Expect(1).Error.Split('\n')));
        Assert.Equal(before, await ContentAsync());

        async Task<string[]> ContentAsync() => [.. await db.RowsAsync("SELECT * FROM q_migration"), .. await db.RowsAsync("SELECT * FROM q_meta"), .. await db.RowsAsync("SELECT * FROM sweeps")];
    }

    /// <summary>Each opener has connections of its own, so they meet only in the database's locks, as processes do, and start closer together.</summary>
    [Theory]
    [InlineData(Provider.Sqlite, 12)]
    [InlineData(Provider.Postgres, 2)]
    public async Task Openers_that_migrate_at_once_make_one_database(Provider provider, int rounds)
    {
        foreach (var _ in RandomProblems.Seeds(rounds))
        {
            await using var db = new TestDatabase(provider);
            using var start = new Barrier(4);
            var ids = await Task.WhenAll(Enumerable.Range(0, start.ParticipantCount).Select(_ => Task.Factory.StartNew(
                async () =>
                {
                    start.SignalAndWait();
                    await using var database = await Database.OpenAsync(db.Address, create: true);
                    return await database.ReadAsync(context => context.Meta.Select(meta => meta.DatabaseId).SingleAsync());
                },
                TaskCreationOptions.LongRunning).Unwrap()));
            Assert.Single(ids.Distinct());
        }
    }

    [Theory]
    [InlineData(Provider.Sqlite)]
    [InlineData(Provider.Postgres)]
    public async Task Two_processes_that_migrate_at_once_both_store_their_sweeps(Provider provider)
    {
        await using var db = new TestDatabase(provider);
        string[] names = ["one", "two"];
        foreach (var exit in await Task.WhenAll(names.Select(name => db.RunAsync("submit", db.Scratch.Write($"{name}.yaml", "instances:\n- generate: { family: qkp, n: 9 }")))))
            exit.Expect(0);
        Assert.Equal(["one|1", "two|1"], await db.RowsAsync("SELECT sweep, runs FROM sweeps ORDER BY 1"));
    }
}
