using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Quadrille.Tests.Cluster;

/// <summary>Health checks, metrics, logs, TLS and passwords.</summary>
[Collection<WaitingClusters>]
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
    public async Task Each_of_libpq_s_forms_reaches_the_server()
    {
        await using var cluster = await servers.ClusterAsync();
        var url = new Uri(servers.Postgres);
        var password = url.UserInfo.Split(':')[1];
        var socket = Uri.EscapeDataString(servers.SocketFolder);
        var secondOfTwo = $"postgresql://{url.UserInfo}@127.0.0.1:1,127.0.0.1:{url.Port}/forms?target_session_attrs=read-write";
        (await cluster.Start("submit", cluster.Db.Scratch.Write("s.yaml", Sweep), "--db", secondOfTwo).ExitAsync()).Expect(0);

        (string Address, string Way)[] forms =
        [
            (secondOfTwo, "tcp"),
            ($"dbname=forms host=127.0.0.1 port={url.Port} user=quadrille password='{password}' target_session_attrs=primary", "tcp"),
            ($"host={servers.SocketFolder} port={url.Port} dbname=forms user=quadrille password={password}", "socket"),
            ($"postgresql://{url.UserInfo}@{socket}:{url.Port}/forms", "socket"),
            ($"postgresql://{url.UserInfo}@/forms?host={servers.SocketFolder}&port={url.Port}", "socket"),
            ($"Host={servers.SocketFolder};Port={url.Port};Database=forms;Username=quadrille;Password={password}", "socket"),
        ];
        const string Query = "SELECT sweep, CASE WHEN inet_client_addr() IS NULL THEN 'socket' ELSE 'tcp' END AS way FROM sweeps";
        foreach (var (address, way) in forms)
            Assert.Equal($"sweep,way\ns,{way}", (await cluster.Start("query", "--csv", Query, "--db", address).ExitAsync()).Expect(0).Output.Trim());

        var standby = await cluster.Start("status", "--db", $"{new Uri(url, "forms")}?target_session_attrs=standby").ExitAsync();
        Assert.Contains("Is a server running that is standby", standby.Expect(1).Error);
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
