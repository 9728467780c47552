using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Quadrille.Tests.Fixtures;

/// <summary>
/// PostgreSQL and RabbitMQ that the fault tests may kill, restart and wipe. Both also speak TLS,
/// and the broker takes back a delivery after 5 seconds instead of 30 minutes, and refuses a message of over 4 MiB.
/// </summary>
public sealed class PrivateServers : IAsyncLifetime
{
    private string? _folder;

    internal string Postgres { get; private set; } = "";

    internal string Broker { get; private set; } = "";

    internal string Authority => Path.Combine(_folder!, "authority.pem");

    internal string SocketFolder => Path.Combine(_folder!, "postgres");

    internal int BrokerTlsPort => new Uri(Broker).Port + 3;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (_folder is null)
            return;
        await ControlAsync("kill");
        Directory.Delete(_folder, recursive: true);
    }

    internal async Task<TestCluster> ClusterAsync()
    {
        NamedServers.SkipUnless(Environment.GetEnvironmentVariable("QUADRILLE_TEST_OWN_SERVERS") is not null, "This starts and kills servers of its own. Run scripts/test.");
        if (_folder is null)
        {
            _folder = Directory.CreateTempSubdirectory("quadrille-servers-").FullName;
            await ConfigureAsync(_folder);
            var exports = (await ControlAsync("env")).Split('\n').Select(line => line.Split('=', 2)[^1]).ToArray();
            (Postgres, Broker) = (exports[0], exports[1]);
        }
        await ControlAsync("start");
        return await TestCluster.StartAsync(Postgres, Broker);
    }

    internal async Task<string> ControlAsync(string action, params string[] arguments)
    {
        using var script = new Spawned(Repository.File("scripts/servers"), [action, _folder!, .. arguments], _folder!);
        return (await script.ExitAsync()).Expect(0).Output;
    }

    private static async Task ConfigureAsync(string folder)
    {
        WriteCertificates(folder);
        // PostgreSQL wants a key that only its own user can read.
        var owner = Environment.IsPrivilegedProcess ? "-o postgres" : "";
        using (var copy = new Spawned("sh", ["-c", $"install -m 600 {owner} server.key postgres.key"], folder))
            (await copy.ExitAsync()).Expect(0);
        await File.WriteAllTextAsync(Path.Combine(folder, "postgres.conf"), $"""
            ssl = on
            ssl_cert_file = '{folder}/server.pem'
            ssl_key_file = '{folder}/postgres.key'
            unix_socket_directories = '{folder}/postgres'

            """);
        await File.WriteAllTextAsync(Path.Combine(folder, "advanced.config"), "[{rabbit, [{channel_tick_interval, 1000}]}].\n");
        await File.WriteAllTextAsync(Path.Combine(folder, "rabbitmq.extra.conf"), $"""
            consumer_timeout = 5000
            max_message_size = 4194304
            listeners.ssl.1 = 127.0.0.1:TLS_PORT
            ssl_options.cacertfile = {folder}/authority.pem
            ssl_options.certfile = {folder}/server.pem
            ssl_options.keyfile = {folder}/server.key
            ssl_options.verify = verify_none

            """);
    }

    private static void WriteCertificates(string folder)
    {
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using RSA authorityKey = RSA.Create(2048), serverKey = RSA.Create(2048);
        var request = new CertificateRequest("CN=Test authority", authorityKey, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = request.CreateSelfSigned(from, to);

        request = new CertificateRequest("CN=127.0.0.1", serverKey, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var server = request.Create(authority, from, to, [1]);
        File.WriteAllText(Path.Combine(folder, "authority.pem"), authority.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, "server.pem"), server.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, "server.key"), serverKey.ExportPkcs8PrivateKeyPem());
    }
}

/// <summary>The tests that run real clusters. They share the brokers' queues, so they run one at a time.</summary>
[CollectionDefinition]
public sealed class Clusters : ICollectionFixture<PrivateServers>;

/// <summary>More such tests, on servers of their own. These mostly wait for leases and restarts, so they run beside the others.</summary>
[CollectionDefinition]
public sealed class WaitingClusters : ICollectionFixture<PrivateServers>;
