using Npgsql;
using Quadrille.Coordinator.Sweeps;
using Quadrille.Storage;
using Quadrille.Storage.Addresses;

namespace Quadrille.Bench;

/// <summary>A new database on the server in QUADRILLE_DB, and the processes that work on it. All are gone afterwards.</summary>
internal sealed class BenchDatabase : IAsyncDisposable
{
    private readonly List<Process> _processes = [];
    private readonly string _command;
    private Database? _database;

    private BenchDatabase(NpgsqlConnectionStringBuilder address, string command)
    {
        Address = address;
        _command = command;
    }

    public NpgsqlConnectionStringBuilder Address { get; }

    public Database Database => _database ?? throw new InvalidOperationException("This database is another version's.");

    /// <summary>With an <paramref name="otherVersion"/> of the command, this process never migrates the database.</summary>
    public static async Task<BenchDatabase> CreateAsync(string? otherVersion = null)
    {
        var bench = new BenchDatabase(PostgresAddress.Parse(Measure.Server("QUADRILLE_DB")), otherVersion ?? Measure.Quadrille);
        bench.Address.Database = "postgres";
        if (await bench.ValueAsync("SELECT count(*) FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'on'") != 2)
            throw new InvalidOperationException("The benchmarks are measured with durability on, and this server has it off.");
        bench.Address.Database = $"quadrille_bench_{Guid.NewGuid():N}";
        if (otherVersion is null)
            bench._database = await Database.OpenAsync(bench.Address.ConnectionString, create: true);
        return bench;
    }

    public async Task SubmitAsync(string yaml)
    {
        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, yaml);
        if (_database is null)
            Measure.Run(_command, "submit", file, "--db", Address.ConnectionString);
        else
            await SweepSubmission.SubmitAsync(_database, SweepFile.Read(file));
        File.Delete(file);
    }

    public async Task AwaitWorkersAsync(int count)
    {
        while (await ValueAsync("SELECT count(*) FROM q_worker") < count)
            await Task.Delay(200);
    }

    public Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo(_command, [.. arguments, "--log-level", "error"]) { Environment = { ["QUADRILLE_DB"] = Address.ConnectionString } };
        _processes.Add(Process.Start(start)!);
        return _processes[^1];
    }

    public Process StartCoordinator()
    {
        Measure.Server("QUADRILLE_BROKER");
        return Start("coordinator", "--listen", "http://127.0.0.1:0");
    }

    /// <summary>Waits until every run has ended.</summary>
    public async Task FinishAsync()
    {
        while (await ValueAsync("SELECT sum(runs - done - failed) FROM q_sweep") > 0)
            await Task.Delay(_processes.Exists(process => process.HasExited) ? throw new InvalidOperationException("A process has exited.") : 200);
    }

    /// <summary>Runs a statement, and returns the number that it gives, if any.</summary>
    public async Task<double> ValueAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(Address.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return Convert.ToDouble(await command.ExecuteScalarAsync(), null);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var process in _processes)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync();
        }
        await (_database?.DisposeAsync() ?? ValueTask.CompletedTask);
        var name = Address.Database;
        Address.Database = "postgres";
        await ValueAsync($"DROP DATABASE {name} WITH (FORCE)");
    }
}
