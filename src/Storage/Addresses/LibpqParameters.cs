using System.Globalization;
using Npgsql;

namespace Quadrille.Storage.Addresses;

/// <summary>What libpq's parameters mean to Npgsql. Npgsql's own keywords are taken too.</summary>
internal static class LibpqParameters
{
    private const int DefaultPort = 5432;

    private static readonly string[] SocketFolders = ["/var/run/postgresql", "/tmp"];

    private static readonly Dictionary<string, Action<NpgsqlConnectionStringBuilder, string>> Setters = new()
    {
        ["dbname"] = (address, value) => address.Database = value,
        ["user"] = (address, value) => address.Username = value,
        ["password"] = (address, value) => address.Password = value,
        ["passfile"] = (address, value) => address.Passfile = value,
        ["options"] = (address, value) => address.Options = value,
        ["connect_timeout"] = (address, value) => address["Timeout"] = value,
        ["client_encoding"] = (address, value) => address.ClientEncoding = value,
        ["application_name"] = (address, value) => address.ApplicationName = value,
        ["keepalives"] = (address, value) => address.TcpKeepAliveTime = value == "0" ? 0 : address.TcpKeepAliveTime,
        ["keepalives_idle"] = (address, value) => address["TCP Keepalive Time"] = value,
        ["keepalives_interval"] = (address, value) => address["TCP Keepalive Interval"] = value,
        ["ssl"] = (address, value) => address.SslMode = bool.Parse(value) ? SslMode.Require : SslMode.Disable,
        ["sslmode"] = (address, value) => address["SSL Mode"] = value.Replace("-", "", StringComparison.Ordinal),
        ["sslrootcert"] = (address, value) => address.RootCertificate = value == "system" ? null : value,
        ["sslcert"] = (address, value) => address.SslCertificate = value,
        ["sslkey"] = (address, value) => address.SslKey = value,
        ["sslpassword"] = (address, value) => address.SslPassword = value,
        ["sslnegotiation"] = (address, value) => address["SSL Negotiation"] = value,
        ["channel_binding"] = (address, value) => address["Channel Binding"] = value,
        ["require_auth"] = (address, value) => address.RequireAuth = value.Replace("-", "", StringComparison.Ordinal),
        ["gssencmode"] = (address, value) => address["GSS Encryption Mode"] = value,
        ["krbsrvname"] = (address, value) => address.KerberosServiceName = value,
        ["target_session_attrs"] = (address, value) => address.TargetSessionAttributes = value,
        ["load_balance_hosts"] = (address, value) => address.LoadBalanceHosts = value == "random",
    };

    private static readonly string[] Servers = ["host", "hostaddr", "port"];

    /// <summary>These tune what Npgsql has no setting for, and nothing depends on them.</summary>
    private static readonly string[] Ignored = ["fallback_application_name", "keepalives_count", "tcp_user_timeout", "sslcompression"];

    private static readonly string[] Unsupported =
    [
        "service", "replication", "requirepeer", "requiressl", "sslcertmode", "sslcrl", "sslcrldir", "sslsni",
        "ssl_min_protocol_version", "ssl_max_protocol_version", "gsslib", "gssdelegation",
    ];

    public static bool IsKeyword(string word) =>
        Setters.ContainsKey(word) || Servers.Contains(word) || Ignored.Contains(word) || Unsupported.Contains(word);

    public static void Apply(List<Parameter> parameters, NpgsqlConnectionStringBuilder address)
    {
        var servers = new Dictionary<string, string>();
        foreach (var (given, value) in parameters.Where(parameter => parameter.Value.Length > 0))
        {
            var keyword = given.ToLowerInvariant();
            if (Servers.Contains(keyword))
                servers[keyword] = value;
            else if (!Ignored.Contains(keyword))
                Set(address, keyword, value);
        }

        var hosts = servers.GetValueOrDefault("hostaddr") ?? servers.GetValueOrDefault("host") ?? address.Host;
        var ports = servers.GetValueOrDefault("port");
        if (hosts is null)
        {
            hosts = Environment.GetEnvironmentVariable("PGHOST");
            ports ??= Environment.GetEnvironmentVariable("PGPORT");
        }
        SetServers(address, (hosts ?? "").Split(','), Array.ConvertAll((ports ?? "").Split(','), ReadPort));
    }

    /// <summary>An error names only a keyword that is known, since any other word may be part of a password.</summary>
    private static void Set(NpgsqlConnectionStringBuilder address, string keyword, string value)
    {
        if (Unsupported.Contains(keyword))
            throw PostgresAddress.Unreadable($"the parameter {keyword} is not supported");
        if (!Setters.TryGetValue(keyword, out var setter) && !address.ContainsKey(keyword))
            throw PostgresAddress.Unreadable("it has a parameter that neither libpq nor Npgsql knows");
        try
        {
            if (setter is null)
                address[keyword] = value;
            else
                setter(address, value);
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw PostgresAddress.Unreadable($"the value of {keyword} is not valid");
        }
    }

    private static void SetServers(NpgsqlConnectionStringBuilder address, string[] hosts, int[] ports)
    {
        if (ports.Length != 1 && ports.Length != hosts.Length)
            throw PostgresAddress.Unreadable($"it has {ports.Length} ports for {hosts.Length} hosts");
        var servers = hosts
            .Select((host, k) => (Host: host.Trim(), Port: ports[k % ports.Length]))
            .SelectMany(server => server.Host == "" ? ThisMachine(server.Port) : [server])
            .ToList();
        address.Port = servers[0].Port;
        address.Host = servers is [var only]
            ? Bracketed(only.Host)
            : string.Join(',', servers.Select(server => $"{Bracketed(server.Host)}:{server.Port}"));
    }

    /// <summary>The usual Unix socket, as libpq takes it, and then the loopback address.</summary>
    private static IEnumerable<(string Host, int Port)> ThisMachine(int port) =>
        SocketFolders.Where(folder => File.Exists($"{folder}/.s.PGSQL.{port}")).Take(1).Append("localhost").Select(host => (host, port));

    private static string Bracketed(string host) => host[0] != '[' && Uri.CheckHostName(host) == UriHostNameType.IPv6 ? $"[{host}]" : host;

    private static int ReadPort(string text)
    {
        if (text == "")
            return DefaultPort;
        return ushort.TryParse(text, CultureInfo.InvariantCulture, out var port) && port > 0
            ? port
            : throw PostgresAddress.Unreadable("a port is not a number from 1 to 65535");
    }
}
