namespace Quadrille.Problems.Formats;

/// <summary>
/// Splits the plain formats at white space, and keeps the line for errors.
/// A token that starts with one of the comment marks begins a comment, which runs to the end of the line.
/// Separators count as white space, and the lone mark is a token even where none stands around it.
/// </summary>
internal sealed class Tokenizer(SourceText source, string commentMarks = "#%", string separators = "", char? loneMark = null)
{
    private readonly bool[] _isSpace = [.. Enumerable.Range(0, 256)
        .Select(letter => letter <= ' ' || separators.Contains((char)letter, StringComparison.Ordinal))];
    private readonly byte[] _bytes = source.Bytes.Array!;
    private readonly int _end = source.Bytes.Offset + source.Bytes.Count;
    private int _at = source.Bytes.Offset;
    private int _lineAhead = 1;

    /// <summary>The line of the token last read.</summary>
    public int Line { get; private set; } = 1;

    public bool HasDecimalCommas { get; init; }

    public bool AtEnd => !Advance(acrossLines: true);

    public bool AtLineEnd => !Advance(acrossLines: false);

    /// <summary>The first letter of the next token, if there is one.</summary>
    public char? Peek() => AtEnd ? null : (char)_bytes[_at];

    public InputException Error(string cause) => source.Error(Line, cause);

    public ReadOnlySpan<byte> Word(string what)
    {
        if (AtEnd)
            throw Error($"the file ends where {what} should be. It seems to be cut short.");
        var start = _at;
        while (_at < _end && SpaceLength() == 0)
            _at++;
        if (loneMark is { } mark && _bytes.AsSpan(start, _at - start).IndexOf((byte)mark) is >= 0 and var length)
            _at = start + Math.Max(1, length);
        Line = _lineAhead;
        return _bytes.AsSpan(start, _at - start);
    }

    public string Text(string what) => SourceText.Decode(Word(what));

    /// <summary>The remaining tokens of the current line.</summary>
    public List<string> RestOfLine()
    {
        var words = new List<string>();
        while (!AtLineEnd)
            words.Add(Text("a word"));
        return words;
    }

    /// <summary>What is left of the current line, which stays unread.</summary>
    public ReadOnlySpan<byte> PeekLine()
    {
        var rest = _bytes.AsSpan(_at, _end - _at);
        return rest.IndexOf((byte)'\n') is >= 0 and var length ? rest[..length] : rest;
    }

    public void SkipLine() => _at += PeekLine().Length;

    /// <summary>Insists that the line goes on, and returns this tokenizer for reading what follows.</summary>
    public Tokenizer OnLine(string what) =>
        !AtLineEnd ? this : throw Error($"the line ends where {what} should be." + (AtEnd ? " The file seems to be cut short." : ""));

    public void EndLine(string after)
    {
        if (!AtLineEnd)
            throw Unexpected(Word(after), $"the end of the line after {after}");
    }

    /// <summary>A number that may be infinite.</summary>
    public double Bound(string what)
    {
        var token = Word(what);
        if (Numbers.TryParse(token, out var value))
            return value;
        var hasComma = HasDecimalCommas && !token.Contains((byte)'.');
        return (hasComma ? Numbers.Parse(SourceText.Decode(token).Replace(',', '.')) : null) ?? throw Unexpected(token, what);
    }

    /// <summary>A number within the limit for coefficients.</summary>
    public double Number(string what) => Limits.RequireCoefficient(Bound(what));

    public int Whole(string what, int min, int max)
    {
        var token = Word(what);
        if (!Numbers.TryParse(token, out var value) || !double.IsInteger(value))
            throw Unexpected(token, what);
        return value >= min && value <= max
            ? (int)value
            : throw Error(FormattableString.Invariant($"{what} is {SourceText.Quote(token)}, and must be from {min} to {max}."));
    }

    /// <summary>Reads numbers into an array that grows with what the file holds, not with what its header promises.</summary>
    public double[] Many(int count, string what)
    {
        var values = new List<double>();
        while (values.Count < count)
            values.Add(Number(what));
        return [.. values];
    }

    /// <summary>Runs a reader, and adds the file and the line to a limit that it passes.</summary>
    public T Read<T>(Func<Tokenizer, T> reader)
    {
        try
        {
            return reader(this);
        }
        catch (LimitException error)
        {
            throw Error(error.Message);
        }
    }

    public InputException Unexpected(ReadOnlySpan<byte> token, string what) => Error($"expected {what}, found {SourceText.Quote(token)}.");

    private bool Advance(bool acrossLines)
    {
        while (_at < _end)
        {
            var next = _bytes[_at];
            if (next == '\n')
            {
                if (!acrossLines)
                    return false;
                _lineAhead++;
                _at++;
            }
            else if (SpaceLength() is > 0 and var length)
                _at += length;
            else if ((uint)(next - '0') > 9 && AtComment())
                SkipLine();
            else
                return true;
        }
        return false;
    }

    private bool AtComment() =>
        commentMarks.Contains((char)_bytes[_at], StringComparison.Ordinal) && !SpreadsheetErrors.StartsWithError(PeekLine());

    /// <summary>The bytes of white space here. Text pasted from a web page has no-break spaces.</summary>
    private int SpaceLength() => _isSpace[_bytes[_at]] ? 1 : _bytes[_at] == 0xC2 && _at + 1 < _end && _bytes[_at + 1] == 0xA0 ? 2 : 0;
}
