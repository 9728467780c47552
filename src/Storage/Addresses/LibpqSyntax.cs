using System.Text.RegularExpressions;
using System.Web;

namespace Quadrille.Storage.Addresses;

internal readonly record struct Parameter(string Keyword, string Value);

/// <summary>Splits libpq's two forms of an address into parameters. Of two with one keyword, the later one counts.</summary>
internal static partial class LibpqSyntax
{
    public static bool IsUrl(string text) => Scheme().IsMatch(text);

    /// <summary><c>keyword = value</c> with spaces between. A value may be in single quotes, and a backslash escapes a character.</summary>
    public static List<Parameter> ReadKeywords(string text)
    {
        var parameters = new List<Parameter>();
        var end = 0;
        foreach (Match pair in Pair().Matches(text))
        {
            parameters.Add(new Parameter(pair.Groups["keyword"].Value, Escaped().Replace(pair.Groups["value"].Value, "$1")));
            end = pair.Index + pair.Length;
        }
        return end == text.Length
            ? parameters
            : throw PostgresAddress.Unreadable($"its part {parameters.Count + 1} is not keyword=value. A value with spaces needs single quotes");
    }

    /// <summary><c>postgres://user:password@host:port,host:port/dbname?keyword=value</c>, where every part is optional.</summary>
    public static List<Parameter> ReadUrl(string text)
    {
        // An @ past the host, or a #, means that a special character in the password cut the URL in the wrong place.
        if (Url().Match(text) is not { Success: true, Groups: var parts })
            throw PostgresAddress.Unreadable("it is no well-formed URL. Special characters in the password must be percent-encoded");

        var parameters = new List<Parameter>();
        Add("user", parts["user"].Value);
        Add("password", parts["password"].Value);
        Add("host", string.Join(',', parts["host"].Captures));
        Add("port", string.Join(',', parts["port"].Captures));
        Add("dbname", parts["dbname"].Value);
        foreach (var (keyword, value) in parts["keyword"].Captures.Zip(parts["value"].Captures))
            parameters.Add(new Parameter(HttpUtility.UrlDecode(keyword.Value), HttpUtility.UrlDecode(value.Value)));
        return parameters;

        void Add(string keyword, string value) => parameters.Add(new Parameter(keyword, Uri.UnescapeDataString(value)));
    }

    [GeneratedRegex("^postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();

    [GeneratedRegex(@"\G\s*(?<keyword>\w+)\s*=\s*('(?<value>(\\.|[^'\\])*)'|(?!')(?<value>(\\.|[^\s\\])*)(?!\S))")]
    private static partial Regex Pair();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escaped();

    [GeneratedRegex(
        """
        ^\w+://
        ( (?<user>[^:/?\#]*) (:(?<password>[^/?\#]*))? @ )?
        (?<host>\[[^]/@]+\] | [^]:,/?\#@]*) (:(?<port>\d*) | (?<port>))
        ( , (?<host>\[[^]/@]+\] | [^]:,/?\#@]*) (:(?<port>\d*) | (?<port>)) )*
        ( /+ (?<dbname>[^?\#@]*) )?
        ( \? ( (?<keyword>[^=&\#@]+) = (?<value>[^&\#]*) (&|$) )* )?
        $
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Url();
}
