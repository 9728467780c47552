using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Quadrille.Tests.Cluster;

/// <summary>Health checks, metrics, logs, TLS and passwords.</summary>
[Collection<Clusters>]
public sealed class OperationTests(PrivateServers servers)
{
    private const string Sweep = "instances:\n- generate: { family: qubo, n: 8 }\ngrid: { method: pl2 }";

    [Fact]
    public async Task The_coordinator_serves_health_and_metrics_and_no_password_gets_out()
    {
        await using var cluster = await servers.ClusterAsync();
        await cluster.SubmitAsync(Sweep);
        var coordinator = cluster.Start("coordinator", "--listen", "http://127.0.0.1:0", "--log-format", "json", "--log-level", "debug");
        var worker = cluster.Start("worker", "--log-level", "debug");
        await cluster.FinishAsync();
        await Wait.UntilAsync(() => coordinator.Log.Contains("Serving"));
        using var http = new HttpClient { BaseAddress = new Uri(Regex.Match(coordinator.Log, @"http://127\.0\.0\.1:\d+").Value) };
        Assert.Equal("ready", await http.GetStringAsync("/health/ready"));
        var metrics = await http.GetStringAsync("/metrics");
        Assert.Matches(@"quadrille_tasks_recorded_total\{.*\} 2", metrics);
        Assert.Matches(@"quadrille_runs\{.*state=""done"".*\} 1", metrics);

        await servers.ControlAsync("kill", "postgres");
        await Wait.UntilAsync(async () => (await http.GetAsync("/health/ready")).StatusCode == HttpStatusCode.ServiceUnavailable);
        Assert.Equal("live", await http.GetStringAsync("/health/live"));
        await servers.ControlAsync("start", "postgres");
        await Wait.UntilAsync(async () => (await http.GetAsync("/health/ready")).IsSuccessStatusCode);
        await cluster.FinishAsync();

        var lines = coordinator.Log.Split('\n').Select(line => JsonSerializer.Deserialize<JsonElement>(line)).ToList();
        Assert.Contains(lines, line => line.TryGetProperty("Run", out _) && line.TryGetProperty("SweepId", out _) && line.TryGetProperty("Worker", out _));
        var child = worker.Children[0];
        string[] places =
        [
            cluster.Logs, metrics, File.ReadAllText($"/proc/{child}/cmdline"), File.ReadAllText($"/proc/{child}/environ"),
            .. await cluster.Db.RowsAsync("SELECT * FROM q_worker, q_sweep, q_task, q_meta, q_result"),
        ];
        Assert.All(places, place => Assert.DoesNotContain(new Uri(servers.Broker).UserInfo.Split(':')[1], place));
    }

    [Fact]
    public async Task TLS_works_to_both_servers_and_an_unknown_authority_is_refused()
    {
        await using var cluster = await servers.ClusterAsync();
        var sweep = cluster.Db.Scratch.Write("s.yaml", Sweep);
        var broker = new UriBuilder(servers.Broker) { Scheme = "amqps", Port = servers.BrokerTlsPort }.ToString();
        var database = new UriBuilder(servers.Postgres) { Path = new Npgsql.NpgsqlConnectionStringBuilder(cluster.Db.Address).Database } + "?sslmode=verify-full";

        Assert.Contains("not trusted", (await cluster.Start("worker", "--broker", broker).ExitAsync()).Expect(1).Error);
        Assert.Contains("certificate", (await cluster.Start("status", "--db", database).ExitAsync()).Expect(1).Error);
        database += $"&sslrootcert={servers.Authority}";
        (await cluster.Start("run", sweep, "--broker", $"{broker}?cacertfile={servers.Authority}", "--db", database).ExitAsync()).Expect(0);
        Assert.Equal(1, await cluster.Db.CountAsync("status = 'optimal'"));
        Assert.Contains("true", (await cluster.Start("query", "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()", "--db", database).ExitAsync()).Expect(0).Output);
    }

    [Fact]
    public async Task A_wrong_password_or_a_stopped_server_gets_one_line_without_the_password()
    {
        await using var cluster = await servers.ClusterAsync();
        async Task ExpectAsync(string message, string command, string flag, string url, string password = "sesame")
        {
            var exit = await cluster.Start(command, flag, Regex.Replace(url, ":[0-9a-f]+@", $":{password}@")).ExitAsync();
            Assert.Contains(message, Assert.Single(exit.Error.Split('\n')));
            Assert.DoesNotContain("sesame", exit.Error);
            Assert.NotEqual(0, exit.Code);
        }

        await ExpectAsync("refused the user 'quadrille' or the password", "worker", "--broker", servers.Broker);
        await ExpectAsync("password authentication failed", "status", "--db", servers.Postgres);
        await ExpectAsync("percent-encoded", "worker", "--broker", servers.Broker, "open/sesame");
        await ExpectAsync("percent-encoded", "status", "--db", servers.Postgres, "12/sesame");
        await servers.ControlAsync("kill");
        await ExpectAsync("Is RabbitMQ listening there?", "worker", "--broker", servers.Broker);
        await ExpectAsync("Is the server running", "status", "--db", servers.Postgres);
        await servers.ControlAsync("start", "postgres");
    }
}
