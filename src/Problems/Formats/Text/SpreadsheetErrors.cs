using System.Text.RegularExpressions;

namespace Quadrille.Problems.Formats;

/// <summary>
/// What a spreadsheet saves in place of a number: #N/A, #REF!, #NAME?, their translations, and #### for a narrow column.
/// These start as comments do, and skipping one would drop the rest of its row.
/// </summary>
internal static partial class SpreadsheetErrors
{
    private const string Value = @"#(N/?[ABDV]|[Nn]/[Aa]|[\p{Lu}¡¿][\p{Lu}/0_]+[!?])";

    /// <summary>Enough for the longest error value and the start of the next cell.</summary>
    private const int Reach = 48;

    public static bool IsError(string cell) => WholeCell().IsMatch(cell);

    /// <summary>
    /// Whether the text starts with an error value that the line's end or another cell follows, and no prose.
    /// </summary>
    public static bool StartsWithError(ReadOnlySpan<byte> text)
    {
        if (text is not [(byte)'#', > (byte)' ', ..])
            return false;
        return FirstCell().IsMatch(SourceText.Decode(text[..Math.Min(text.Length, Reach)]));
    }

    [GeneratedRegex($"^({Value}|#{{3,}})$")]
    private static partial Regex WholeCell();

    [GeneratedRegex($@"^({Value}[ \t]*($|[\r\n,;|]|[ \t][-+#.\d])|#{{3,}}[,;|\t][-+\d])")]
    private static partial Regex FirstCell();
}
