using System.Text.RegularExpressions;

namespace Quadrille.Problems.Formats;

/// <summary>
/// Reads the lines <c>i j value</c> of every format that has them. Those of a graph may leave the value out, or give it as networkx does.
/// </summary>
internal sealed partial class TripletReader(Tokenizer tokens, bool mayLackValues = false)
{
    private bool? _hasValues;

    /// <summary>Reads an index, where the file has more to it than a number in a range.</summary>
    public Func<string, int>? ReadIndex { get; init; }

    /// <summary>Cells may stand between commas and in quotes, or between semicolons, and then have decimal commas.</summary>
    public static Tokenizer Tokenize(SourceText source)
    {
        var lines = FormatDetection.FirstLines(new Tokenizer(source), 3);
        var hasSemicolons = lines is [.., var last] && string.Concat(last).Trim(';').Contains(';', StringComparison.Ordinal);
        return new Tokenizer(source, separators: hasSemicolons ? ";\"" : ",;\"") { HasDecimalCommas = hasSemicolons };
    }

    /// <summary>pandas numbers the rows in a first column, whose header is empty.</summary>
    public static bool HasIndexColumn(SourceText source) =>
        FormatDetection.FirstLines(new Tokenizer(source), 1) is [[var header, ..]] && EmptyFirstHeader().IsMatch(header);

    /// <summary>Reads the entries that a header has announced. The indices run from <paramref name="first"/>, and are returned from 0.</summary>
    public List<Entry> ReadCounted(int count, int first, int n, Action? beforeEach = null)
    {
        var entries = new List<Entry>();
        for (beforeEach?.Invoke(); entries.Count < count; beforeEach?.Invoke())
        {
            if (tokens.AtEnd)
                throw CutShort(entries.Count, count);
            entries.Add(ReadEntry(first, n));
        }
        return entries;
    }

    public Entry ReadEntry(int first, int n)
    {
        var entry = new Entry(Index(tokens, "the first index"), Index(tokens.OnLine("the second index"), "the second index"), ReadValue());
        tokens.EndLine(_hasValues is false ? "two indices, since the first edge has no weight" : "two indices and a value");
        return entry;

        int Index(Tokenizer line, string what) => ReadIndex?.Invoke(what) ?? line.Whole(what, first, first + n - 1) - first;
    }

    public InputException CutShort(int read, int count) =>
        tokens.Error($"the file ends after {read} of the {count} entries that its header announces. It seems to be cut short.");

    public void ExpectEnd()
    {
        if (!tokens.AtEnd)
            throw tokens.Unexpected(tokens.Word("more"), "the end of the file after the entries that the header announces");
    }

    private double ReadValue()
    {
        if (mayLackValues && !tokens.AtLineEnd && tokens.Peek() == '{')
            return ReadAttributes();
        _hasValues ??= !mayLackValues || !tokens.AtLineEnd;
        return _hasValues.Value ? tokens.OnLine("the value").Number("the value") : 1;
    }

    private double ReadAttributes()
    {
        var text = SourceText.Decode(tokens.PeekLine()).TrimEnd();
        tokens.SkipLine();
        if (!text.EndsWith('}'))
            throw tokens.Error("the edge's attributes have no closing brace.");
        if (Weight().Match(text) is not { Success: true } weight)
            return 1;
        var word = weight.Groups["value"].Value;
        return Limits.RequireCoefficient(Numbers.Parse(word) ?? throw tokens.Error($"expected a number as the weight, found '{word}'."));
    }

    [GeneratedRegex("""['"]weight['"]\s*:\s*(np\.\w+\()?(?<value>[^,)}\s]*)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Weight();

    [GeneratedRegex("""^("")?([,;]"?[A-Za-z_]\w*"?){2,3}$""")]
    private static partial Regex EmptyFirstHeader();
}
