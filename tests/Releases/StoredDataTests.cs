using System.Text.Json.Nodes;
using Npgsql;
using Quadrille.Coordinator.Sweeps;
using Quadrille.Problems.Checking;
using Quadrille.Problems.Formats;
using Quadrille.Storage.Queue;

namespace Quadrille.Tests.Releases;

/// <summary>Each folder beside this file holds what one release stored, and is never changed. Every later version must open it whole.</summary>
public sealed class StoredDataTests
{
    public static TheoryData<string> Versions => [.. Directory.GetDirectories(Repository.File("tests/Releases")).Select(folder => Path.GetFileName(folder))];

    public static MatrixTheoryData<string, Provider> Databases => new(Versions.Select(row => row.Data), Enum.GetValues<Provider>());

    [Fact]
    public async Task This_version_has_stored_its_data()
    {
        if (Environment.GetEnvironmentVariable("QUADRILLE_TEST_STORE") is not null && !Directory.Exists(Folder(Product.Version)))
            await ReleaseWriter.WriteAsync(Folder(Product.Version));
        Assert.True(Directory.Exists(Folder(Product.Version)), "Store this version's data, as CONTRIBUTING.md says under Releasing.");
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task Its_views_keep_their_rows_and_its_sweeps_can_be_finished(string version, Provider provider)
    {
        await using var rig = await Rig.StartAsync(await RestoreAsync(version, provider));
        foreach (var (query, rows) in JsonNode.Parse(await File.ReadAllTextAsync(Folder(version, "views.json")))!.AsObject())
            Assert.Equal(rows!.AsArray().Select(row => row!.GetValue<string>()), (await rig.Test.RowsAsync(query)).Order(StringComparer.Ordinal));

        // The files must still mean the same runs, and the stored instances and bounds must still serve those that are left.
        var before = await rig.Test.RowsAsync("SELECT * FROM results WHERE state = 'done'");
        foreach (var file in Directory.GetFiles(Folder(version), "*.yaml"))
        {
            var plan = SweepFile.Read(file);
            Assert.Equal(new SubmissionSummary(0, 0, plan.Runs, 0), await SweepSubmission.SubmitAsync(rig.Database, plan));
            await rig.Database.RetrySweepAsync(plan.Name);
        }
        await rig.PassAsync(3 * Rig.Lease / 2);
        Assert.True(await rig.DrainAsync() > 0);
        Assert.Equal(["done|optimal|true"], await rig.Test.RowsAsync("SELECT DISTINCT state, status, verified FROM results WHERE method <> 'r-pl2'"));
        Assert.Subset((await rig.Test.RowsAsync("SELECT * FROM results")).ToHashSet(), before.ToHashSet());
        Assert.Empty(await rig.Test.RowsAsync("SELECT * FROM contradictions WHERE kind NOT LIKE '%known%'"));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void Its_solution_file_still_checks(string version)
    {
        var problem = ProblemFile.Read(Folder(version, "plant.lp"));
        var solution = SolutionFile.Read(SourceText.Load(Folder(version, "plant.sol")), problem);
        Assert.Equal(Enumeration.Optimum(problem), solution.Stated!.Value.Value);
        Assert.Null(SolutionChecker.Refute(problem, solution.Ones!, solution.Stated.Value.Value));
    }

    [Fact]
    public async Task Every_release_s_checkpoint_is_carried_on()
    {
        var checkpoints = Directory.GetFiles(Repository.File("tests/Releases"), "qap.checkpoint", SearchOption.AllDirectories);
        Assert.NotEmpty(checkpoints);
        foreach (var stored in checkpoints)
        {
            using var scratch = new Scratch();
            var instance = Path.ChangeExtension(stored, "dat");
            var copy = scratch.Write("copy", await File.ReadAllTextAsync(stored));
            var earlier = JsonNode.Parse((await File.ReadAllLinesAsync(stored))[1])!["result"]!;
            var result = (await Spawned.RunAsync(scratch.Folder, "solve", instance, "--checkpoint", copy, "--json", "--target", $"{earlier["objective"]}")).Json;
            Assert.Equal($"{earlier["objective"]} {earlier["bound"]}", $"{result.GetProperty("objective")} {result.GetProperty("bound")}");
            result = (await Spawned.RunAsync(scratch.Folder, "solve", instance, "--checkpoint", copy, "--json")).Json;
            Assert.Equal(Enumeration.Optimum(ProblemFile.Read(instance)), result.GetProperty("bound").GetDouble());
        }
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void Its_messages_are_read_with_nothing_lost(string version)
    {
        var types = ReleaseWriter.Messages.ToDictionary(message => MassTransit.MessageUrn.ForTypeString(message.GetType()), message => message.GetType());
        foreach (var (urn, stored) in JsonNode.Parse(File.ReadAllText(Folder(version, "messages.json")))!.AsObject())
            AssertHolds(stored, ReleaseWriter.ToJson(System.Text.Json.JsonSerializer.Deserialize(stored, types[urn], ReleaseWriter.BusJson)!));
    }

    /// <summary>A later version may add fields.</summary>
    private static void AssertHolds(JsonNode? stored, JsonNode? read)
    {
        if (stored is JsonObject fields)
            Assert.All(fields, field => AssertHolds(field.Value, read?[field.Key]));
        else if (stored is JsonArray items)
            Assert.All(items, (item, k) => AssertHolds(item, read?[k]));
        else
            Assert.True(JsonNode.DeepEquals(stored, read), $"{stored?.GetPath()} was {stored}, and is read as {read}.");
    }

    private static string Folder(string version, string file = "") => Path.Combine(Repository.File("tests/Releases"), version, file);

    private static async Task<TestDatabase> RestoreAsync(string version, Provider provider)
    {
        var db = new TestDatabase(provider) { Clock = new ManualClock() };
        if (provider == Provider.Sqlite)
        {
            File.Copy(Folder(version, "quadrille.sqlite"), db.Address);
            return db;
        }
        await db.OnServerAsync("CREATE DATABASE {0}");
        await using var connection = new NpgsqlConnection(db.Address + ";Pooling=false");
        await connection.OpenAsync();
        await using var restore = new NpgsqlCommand(await File.ReadAllTextAsync(Folder(version, "postgres.sql")), connection);
        await restore.ExecuteNonQueryAsync();
        return db;
    }
}
