using System.Text.RegularExpressions;

namespace Quadrille.Storage.Addresses;

/// <summary>Finds a password in text that was meant as an address, wherever the user has put that text.</summary>
internal static partial class Passwords
{
    public static bool AreIn(string text) => Password().IsMatch(text);

    public static string Hide(string message) => Password().Replace(message, "${before}***");

    /// <summary>After its keyword, or between a URL's user and its host. The three dots of a message's own example are none.</summary>
    [GeneratedRegex(
        """
        (?<before>(password|pwd)\s*=\s*) (?!\.\.\.) ('[^']*' | \S+)
        | (?<before>(^|[\s'/]) [\w.%+-]* :) (?!//|password@) \S+ (?=@)
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Password();
}
