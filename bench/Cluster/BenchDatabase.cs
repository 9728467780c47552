using Npgsql;
using Quadrille.Coordinator.Sweeps;
using Quadrille.Storage;
using Quadrille.Storage.Addresses;

namespace Quadrille.Bench;

/// <summary>A new database on the server in QUADRILLE_DB, and the processes that work on it. All are gone afterwards.</summary>
internal sealed class BenchDatabase : IAsyncDisposable
{
    private readonly List<Process> _processes = [];

    private BenchDatabase(NpgsqlConnectionStringBuilder address, Database database) => (Address, Database) = (address, database);

    public NpgsqlConnectionStringBuilder Address { get; }

    public Database Database { get; }

    public static async Task<BenchDatabase> CreateAsync()
    {
        var address = PostgresAddress.Parse(Measure.Server("QUADRILLE_DB"));
        address.Database = $"quadrille_bench_{Guid.NewGuid():N}";
        var bench = new BenchDatabase(address, await Database.OpenAsync(address.ConnectionString, create: true));
        return await bench.ValueAsync("SELECT count(*) FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'on'") == 2
            ? bench
            : throw new InvalidOperationException("The benchmarks are measured with durability on, and this server has it off.");
    }

    public async Task SubmitAsync(string yaml)
    {
        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, yaml);
        await SweepSubmission.SubmitAsync(Database, SweepFile.Read(file));
        File.Delete(file);
    }

    public Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo(Measure.Quadrille, [.. arguments, "--log-level", "error"]) { Environment = { ["QUADRILLE_DB"] = Address.ConnectionString } };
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
        await Database.DisposeAsync();
        var name = Address.Database;
        Address.Database = "postgres";
        await ValueAsync($"DROP DATABASE {name} WITH (FORCE)");
    }
}
