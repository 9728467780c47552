using System.Web;
using Npgsql;

namespace Quadrille.Storage.Providers;

/// <summary>Reads a <c>postgres://</c> URL or an Npgsql connection string. Its errors never repeat the text, which may hold a password.</summary>
internal static class PostgresAddress
{
    /// <summary>The parameters of libpq whose names Npgsql spells differently.</summary>
    private static readonly Dictionary<string, string> Parameters = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
    };

    public static bool Matches(string text) =>
        IsUrl(text) || text.Split(';').Any(part => part.Split('=') is [var key, _, ..] && key.Trim().ToLowerInvariant() is "host" or "server" or "password" or "database");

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
        try
        {
            if (IsUrl(text))
                ReadUrl(new Uri(text), address);
            else
                address.ConnectionString += ";" + text;
        }
        catch (Exception error) when (error is FormatException or ArgumentException or KeyNotFoundException or OverflowException)
        {
            throw new UsageException("The PostgreSQL address cannot be read. Write postgres://user:password@host:5432/database, "
                + "with special characters in the password percent-encoded, or an Npgsql connection string.");
        }
        if (string.IsNullOrEmpty(address.Host))
            address.Host = "localhost";
        if (string.IsNullOrEmpty(address.Database))
            address.Database = address.Username ?? Environment.UserName;
        return address;
    }

    private static bool IsUrl(string text) =>
        text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);

    private static void ReadUrl(Uri url, NpgsqlConnectionStringBuilder address)
    {
        // An @ past the host means that a / or # in the password cut the URL in the wrong place.
        if (url.AbsolutePath.Contains('@', StringComparison.Ordinal) || url.Fragment.Length > 0)
            throw new FormatException();
        (address.Host, address.Database) = (url.IdnHost, Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')));
        if (url.Port > 0)
            address.Port = url.Port;
        if (url.UserInfo.Length > 0)
        {
            var parts = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
            (address.Username, address.Password) = (parts[0], parts.ElementAtOrDefault(1));
        }
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys)
        {
            var name = key ?? throw new FormatException();
            address[Parameters.GetValueOrDefault(name, name)] = name == "sslmode" ? query[name]!.Replace("-", "", StringComparison.Ordinal) : query[name];
        }
    }
}
