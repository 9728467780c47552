using System.Text.RegularExpressions;
using Npgsql;

namespace Quadrille.Storage.Addresses;

/// <summary>
/// Reads a <c>postgres://</c> URL, libpq's keywords or an Npgsql connection string. Its errors never repeat the text, and it refuses
/// a reading that puts a password where a message would show it.
/// </summary>
internal static partial class PostgresAddress
{
    /// <summary>An address may be one of these keywords alone. A file's name may well start with another, as in <c>user=ann.db</c>.</summary>
    private static readonly string[] DecisiveKeywords = ["host", "hostaddr", "server", "password", "database", "dbname", "service"];

    public static bool Matches(string text)
    {
        var keywords = Keyword().Matches(text).Select(match => match.Groups[1].Value.ToLowerInvariant()).ToList();
        var startsWithKeyword = Keyword().Match(text) is { Success: true, Index: 0 };
        return LibpqSyntax.IsUrl(text.Trim())
            || (startsWithKeyword && (keywords.Exists(DecisiveKeywords.Contains) || keywords.Count(LibpqParameters.IsKeyword) > 1));
    }

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        // Keep-alives find a server that vanished without closing the connection.
        var address = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "quadrille",
            Timeout = 10,
            TcpKeepAliveTime = 30,
            TcpKeepAliveInterval = 5,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        text = text.Trim();
        if (LibpqSyntax.IsUrl(text))
            LibpqParameters.Apply(LibpqSyntax.ReadUrl(text), address);
        else if (IsNpgsqlForm(text))
            ReadNpgsqlForm(text, address);
        else
            LibpqParameters.Apply(LibpqSyntax.ReadKeywords(text), address);

        if (string.IsNullOrEmpty(address.Host))
            address.Host = "localhost";
        if (string.IsNullOrEmpty(address.Database))
            address.Database = address.Username ?? Environment.UserName;
        RequireNoStrayPassword(address);
        FitToHosts(address);
        return address;
    }

    /// <summary>The address with no user and no password.</summary>
    public static string Describe(NpgsqlConnectionStringBuilder address)
    {
        var servers = address.Host!.Split(',').Select(host => EndsInPort().IsMatch(host) ? host : $"{host}:{address.Port}").Distinct();
        return $"postgres://{string.Join(',', servers).Replace("/", "%2F", StringComparison.Ordinal)}/{address.Database}";
    }

    public static UsageException Unreadable(string why) => new(
        $"The PostgreSQL address cannot be read: {why}. "
        + "Write postgres://user:password@host:5432/database, or \"host=... dbname=... user=... password=...\".");

    /// <summary>Npgsql has semicolons between its parameters, and libpq spaces. Either may have both within quotes.</summary>
    private static bool IsNpgsqlForm(string text)
    {
        var unquoted = Quoted().Replace(text, "=");
        return SemicolonAndKeyword().IsMatch(unquoted) || (Keyword().Count(unquoted) == 1 && !IsLibpqPair(unquoted));

        static bool IsLibpqPair(string pair) => LibpqParameters.IsKeyword(pair.Split('=')[0].Trim()) && !pair.EndsWith(';');
    }

    private static void ReadNpgsqlForm(string text, NpgsqlConnectionStringBuilder address)
    {
        try
        {
            address.ConnectionString += ";" + text;
        }
        catch (Exception error) when (error is FormatException or ArgumentException or KeyNotFoundException or OverflowException)
        {
            throw Unreadable("as an Npgsql connection string, it has an unknown keyword or a wrong value");
        }
    }

    private static void RequireNoStrayPassword(NpgsqlConnectionStringBuilder address)
    {
        if (!address.Host!.Split(',').All(host => Host().IsMatch(host.Trim())))
            throw Unreadable("a host is neither a name, an IP address nor the folder of a Unix socket");
        var shown = address.Keys.Where(key => !key.EndsWith("Password", StringComparison.Ordinal)).Select(key => $"{address[key]}");
        if (shown.Any(Passwords.AreIn))
            throw Unreadable("a password has run into another of its parts");
    }

    private static void FitToHosts(NpgsqlConnectionStringBuilder address)
    {
        var hosts = address.Host!.Split(',', StringSplitOptions.TrimEntries);
        // Npgsql would set the TCP options on a Unix socket too, which fails.
        if (address.TcpKeepAliveTime == 0 || Array.Exists(hosts, host => host[0] is '/' or '@'))
        {
            address.TcpKeepAliveTime = 0;
            address.TcpKeepAliveInterval = 0;
        }
        // Npgsql tests a server's role only when it has a list to choose from.
        if (hosts is [var only] && address.TargetSessionAttributes is not (null or "any"))
            address.Host = $"{only},{only}";
    }

    [GeneratedRegex(@"(?:^[\s;]*(?:[A-Za-z]+ )*|[\s;])(\w+)\s*=")]
    private static partial Regex Keyword();

    [GeneratedRegex("""=\s*('(\\.|[^'\\])*'|"[^"]*")""")]
    private static partial Regex Quoted();

    [GeneratedRegex(@";\s*[A-Za-z][A-Za-z ]*=")]
    private static partial Regex SemicolonAndKeyword();

    [GeneratedRegex(@"^([/@][^:]*|[\w.-]+|\[[\w:.%]+\])(:\d{1,5})?$|^[\da-fA-F]*:[\da-fA-F]*:[\da-fA-F:.]*$")]
    private static partial Regex Host();

    [GeneratedRegex(@"^([^:]*|\[.*\]):\d+$")]
    private static partial Regex EndsInPort();
}
