using System.Text.RegularExpressions;

namespace Quadrille.Problems.Formats;

/// <summary>The text above a list of terms or edges. A line that could be an entry is never taken for a title.</summary>
/// <param name="Lines">The number of lines of text.</param>
/// <param name="HasWords">Whether the list's labels are words.</param>
/// <param name="Header">The last of those lines.</param>
internal sealed partial record ListHead(int Lines, bool HasWords, string[]? Header)
{
    /// <summary><paramref name="sample"/> is the first lines' cells.</summary>
    public static ListHead Of(SourceText source, List<string[]> sample, bool hasIndexColumn)
    {
        var rows = sample.Select((line, k) => hasIndexColumn && k > 0 ? line[1..] : line).ToList();
        var numeric = rows.FindIndex(line => line.Take(2).All(IsNumber));
        var width = rows.Count == 0 ? 0 : Width(rows[numeric < 0 ? ^1 : numeric]);
        var above = rows[..(numeric < 0 ? rows.Count : numeric)];
        var wordEntries = above.Count(line => Width(line) == width && !line.Take(2).Any(IsNumber) && (width == 2 || (width == 3 && IsValue(line[2]))));
        // One line of two words is the header of a list of numbers.
        var hasWords = numeric < 0 || wordEntries > (width == 2 ? 1 : 0);
        var lines = hasWords
            ? rows.Take(1).Count(line => IsHeaderOfWords(line, width))
            : above.TakeWhile(line => !HasBadCell(line, width)).Count();
        var header = lines > 0 ? rows[lines - 1] : null;
        if (header is [var leading, _, _] && TermLists.NamesValue(leading))
            throw source.Error(0, $"its first column is '{leading}'. Put the two indices first, and the value last.");
        if (hasWords)
            RefuseSpacedLabels(source);
        return new ListHead(lines, hasWords, header);
    }

    private static int Width(string[] line) => line is [_, _, ['{', ..], ..] ? 3 : line.Length;

    private static bool IsHeaderOfWords(string[] line, int width) =>
        line.Length == width && (line is [_, _, var third] ? !IsValue(third) : line is [var first, var second] && TermLists.NamesEnds(first, second));

    private static bool HasBadCell(string[] line, int width) => width > 1 && line.Length >= width && line.Count(IsNumber) >= width - 1;

    /// <summary>Cells are split at spaces too, so such a label would pass for two cells.</summary>
    private static void RefuseSpacedLabels(SourceText source)
    {
        for (var tokens = new Tokenizer(source); !tokens.AtEnd; tokens.SkipLine())
        {
            var line = tokens.PeekLine();
            var hasCells = line.ContainsAny((byte)',', (byte)';') && !line.Contains((byte)'{');
            if (!hasCells || !line.Contains((byte)' ') || !SpacedCell().IsMatch(SourceText.Decode(line)))
                continue;
            tokens.Word("a label");
            throw tokens.Error("a label has a space in it. Replace that, such as with _.");
        }
    }

    private static bool IsValue(string word) => word[0] == '{' || IsNumber(word.Replace(',', '.'));

    private static bool IsNumber(string word) => Numbers.Parse(word) is not null;

    [GeneratedRegex("""[^\s,;"] +[^\s,;"]""")]
    private static partial Regex SpacedCell();
}
