using System.Text.RegularExpressions;

namespace Quadrille.Problems.Formats;

/// <summary>The lines of an MPS file as fields: split at white space or, in the fixed layout, by column, where names may hold spaces.</summary>
internal sealed partial class MpsLines(SourceText source, bool isFixed)
{
    private static readonly (int Start, int Length)[] FixedFields = [(1, 2), (4, 8), (14, 8), (24, 12), (39, 8), (49, 12)];

    private readonly List<ReadOnlyMemory<byte>> _fields = [];
    private ReadOnlyMemory<byte> _rest = source.Bytes;

    public int Line { get; private set; }

    public bool AtMargin { get; private set; }

    /// <summary>
    /// The sense in the comment <c>*SENSE:Maximize</c>, if one has been passed. PuLP states it nowhere else.
    /// </summary>
    public Sense? SenseInComment { get; private set; }

    public int Count => _fields.Count;

    public ReadOnlySpan<byte> this[int field] => _fields[field].Span;

    /// <summary>Moves to the next line that is neither blank nor a comment.</summary>
    public bool Next()
    {
        for (_fields.Clear(); _fields.Count == 0 && !_rest.IsEmpty;)
        {
            var end = _rest.Span.IndexOf((byte)'\n') is >= 0 and var at ? at : _rest.Length;
            var line = _rest[..end];
            (_rest, Line) = (_rest[Math.Min(end + 1, _rest.Length)..], Line + 1);
            if (line.Span.TrimStart(" \t"u8) is [(byte)'*', .. var comment])
            {
                ReadComment(comment.TrimStart("* \t"u8));
                continue;
            }
            AtMargin = line.Span is [> (byte)' ', ..];
            if (isFixed && !AtMargin)
                SplitByColumn(line);
            else
                SplitAtSpaces(line);
        }
        return _fields.Count > 0;
    }

    public string Word(int field) => SourceText.Decode(this[field]).ToUpperInvariant();

    public double Bound(int field) => Numbers.TryParse(this[field], out var value) ? MixedModel.AsBound(value) : throw Error($"expected a number, found {SourceText.Quote(this[field])}.");

    public double Number(int field) => Limits.RequireCoefficient(Bound(field));

    public void Expect(bool holds, string what)
    {
        if (!holds)
            throw Error($"expected {what}." + (_rest.IsEmpty ? " The file seems to be cut short." : ""));
    }

    public InputException Error(string cause) => source.Error(Line, cause);

    private void ReadComment(ReadOnlySpan<byte> comment)
    {
        if (comment is not [(byte)'S' or (byte)'s', ..])
            return;
        if (SenseComment().Match(SourceText.Decode(comment)) is not { Success: true } match)
            return;
        var sense = match.Groups["max"].Success ? Sense.Max : Sense.Min;
        if (SenseInComment is { } earlier && earlier != sense)
            throw Error("this comment and an earlier one state opposite senses. Keep only one.");
        SenseInComment = sense;
    }

    [GeneratedRegex(@"^SENSE\s*[:=]\s*((?<max>MAX)|MIN)(IMI[SZ]E)?\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SenseComment();

    private void SplitAtSpaces(ReadOnlyMemory<byte> line)
    {
        var bytes = line.Span;
        for (int at = 0, start = 0; at <= bytes.Length && _fields.Count < 8; at++)
        {
            if (at < bytes.Length && bytes[at] > ' ')
                continue;
            if (at > start)
                _fields.Add(line[start..at]);
            start = at + 1;
        }
    }

    private void SplitByColumn(ReadOnlyMemory<byte> line)
    {
        var outside = line.ToArray();
        foreach (var (start, length) in FixedFields.Where(field => field.Start < line.Length))
        {
            var field = line.Slice(start, Math.Min(length, line.Length - start));
            outside.AsSpan(start, field.Length).Fill((byte)' ');
            // Solutions list names with spaces between them, so a space in a name becomes an underscore.
            if (field.Span.Trim(" \r"u8).ToArray() is { Length: > 0 } text)
                _fields.Add(Array.ConvertAll(text, letter => letter == ' ' ? (byte)'_' : letter));
        }
        Expect(!outside.AsSpan().ContainsAnyExcept(" \r"u8), "fields in the columns of the fixed layout");
    }
}
