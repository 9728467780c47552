using System.Buffers;
using System.Text;

namespace Quadrille.Problems.Formats;

internal enum LpToken { EndOfFile, Keyword, Label, SetType, Name, Number, Plus, Minus, Times, Power, Open, Close, Slash, Less, Greater, Equal, Arrow }

internal enum LpSection { Minimize, Maximize, Constraints, Bounds, Binaries, Generals, Sos, Unsupported, End }

/// <summary>The tokens of a CPLEX LP file. A section's keyword counts as one only at the start of a line.</summary>
internal sealed class LpLexer
{
    private static readonly SearchValues<byte> NameEnds = SearchValues.Create(" \t\r\n\f\v+-*^<>=:[]\\"u8);
    private static readonly SearchValues<byte> SubscriptEnds = SearchValues.Create(" \t\r\n*^[]"u8);

    private static readonly (string First, string? Second, LpSection Section)[] Keywords =
    [
        .. Spellings(LpSection.Minimize, "min", "minimize", "minimise", "minimum"),
        .. Spellings(LpSection.Maximize, "max", "maximize", "maximise", "maximum"),
        .. Spellings(LpSection.Constraints, "subject to", "such that", "st", "s.t.", "st.", "lazy constraints"),
        .. Spellings(LpSection.Unsupported, "general constraints", "user cuts", "semi", "semis", "pwlobj"),
        .. Spellings(LpSection.Sos, "sos"),
        .. Spellings(LpSection.Bounds, "bounds", "bound"),
        .. Spellings(LpSection.Binaries, "binaries", "binary", "bin"),
        .. Spellings(LpSection.Generals, "generals", "general", "gen", "integers", "integer"),
        .. Spellings(LpSection.End, "end"),
    ];

    private readonly SourceText _source;
    private readonly byte[] _bytes;
    private readonly int _end;
    private int _at;
    private int _start;
    private int _length;
    private int _lineAhead = 1;
    private bool _pastSense;

    public LpLexer(SourceText source)
    {
        (_source, _bytes, _at, _end) = (source, source.Bytes.Array!, source.Bytes.Offset, source.Bytes.Offset + source.Bytes.Count);
        Next();
    }

    public LpToken Token { get; private set; }

    public ReadOnlySpan<byte> Text => _bytes.AsSpan(_start, _length);

    public double Value { get; private set; }

    public LpSection Section { get; private set; }

    public int Line { get; private set; }

    public bool StartsLine { get; private set; }

    public static bool IsKeyword(string word) => Array.Exists(Keywords, keyword => keyword.First.Equals(word, StringComparison.OrdinalIgnoreCase));

    public InputException Error(string cause) => _source.Error(Line, cause);

    public InputException Unexpected(string what) => Error(Token == LpToken.EndOfFile
        ? $"the file ends where {what} should be. It seems to be cut short."
        : $"expected {what}, found {SourceText.Quote(Text)}.");

    public bool Is(string word) => Token == LpToken.Name && Ascii.EqualsIgnoreCase(Text, word);

    public bool Accept(LpToken token)
    {
        if (Token != token)
            return false;
        Next();
        return true;
    }

    public void Next()
    {
        SkipSpace();
        StartsLine = _lineAhead != Line;
        (_start, _length) = (_at, 0);
        if (_at == _end)
        {
            Token = LpToken.EndOfFile;
            return;
        }
        Line = _lineAhead;
        Token = (char)_bytes[_at++] switch
        {
            '+' => LpToken.Plus,
            '-' => Take('>') ? LpToken.Arrow : LpToken.Minus,
            '*' => LpToken.Times,
            '^' => LpToken.Power,
            '[' => LpToken.Open,
            ']' => LpToken.Close,
            '/' when Token == LpToken.Close => LpToken.Slash,
            '<' => Relation(LpToken.Less),
            '>' => Relation(LpToken.Greater),
            '=' => Take('<') ? LpToken.Less : Take('>') ? LpToken.Greater : Relation(LpToken.Equal),
            ':' => throw Error("found a colon with no name before it."),
            (>= '0' and <= '9') or '.' => ScanNumber(),
            _ => ScanName(),
        };
        if (Token is not (LpToken.Label or LpToken.SetType))
            _length = _at - _start;
    }

    private LpToken Relation(LpToken token)
    {
        Take('=');
        return token;
    }

    private LpToken ScanNumber()
    {
        while (_at < _end && (IsDigit(_at) || _bytes[_at] == '.'))
            _at++;
        // The e of "2e3" is an exponent; that of "2 e3" or "2e" starts a name.
        if (_at + 1 < _end && (_bytes[_at] | 0x20) == 'e' && _at + (_bytes[_at + 1] is (byte)'+' or (byte)'-' ? 2 : 1) is var digit && IsDigit(digit))
        {
            for (_at = digit; IsDigit(_at);)
                _at++;
        }
        var text = _bytes.AsSpan(_start, _at - _start);
        if (_at < _end && _bytes[_at] == ',')
            throw Error($"found a comma after {SourceText.Quote(text)}. Write numbers with a decimal point and no separators.");
        if (StartsLine && Take(':'))
        {
            _length = text.Length;
            return LpToken.Label;
        }
        Value = Numbers.TryParse(text, out var value) ? value : throw Error($"{SourceText.Quote(text)} is not a number.");
        return LpToken.Number;
    }

    private LpToken ScanName()
    {
        while (true)
        {
            var rest = _bytes.AsSpan(_at, _end - _at);
            _at += rest.IndexOfAny(NameEnds) is >= 0 and var length ? length : rest.Length;
            if (!TakeSubscript())
                break;
        }
        _length = _at - _start;
        if (StartsLine && !_pastSense && ScanKeyword())
            return LpToken.Keyword;
        var after = _at;
        SkipBlanks();
        if (Take(':'))
            return Take(':') ? LpToken.SetType : LpToken.Label;
        _at = after;
        return StartsLine && ScanKeyword() ? LpToken.Keyword : LpToken.Name;
    }

    /// <summary>Gurobi writes names such as x[1,2].</summary>
    private bool TakeSubscript()
    {
        if (_at == _end || _bytes[_at] != '[')
            return false;
        var close = _bytes.AsSpan(_at + 1, _end - _at - 1).IndexOfAny(SubscriptEnds);
        if (close < 0 || _bytes[_at + 1 + close] != ']')
            return false;
        _at += close + 2;
        return true;
    }

    private bool ScanKeyword()
    {
        var after = _at;
        foreach (var (first, second, section) in Keywords)
        {
            if (first.Length != _length || !Ascii.EqualsIgnoreCase(Text, first) || (_pastSense && section <= LpSection.Maximize))
                continue;
            SkipBlanks();
            if (second is null || TakeWord(second))
            {
                TakeWord("-continuous");
                Take(':');
                (Section, _pastSense) = (section, true);
                return true;
            }
            _at = after;
        }
        return false;
    }

    private bool TakeWord(string word)
    {
        if (_end - _at < word.Length || !Ascii.EqualsIgnoreCase(_bytes.AsSpan(_at, word.Length), word))
            return false;
        _at += word.Length;
        return true;
    }

    private bool Take(char expected)
    {
        if (_at == _end || _bytes[_at] != expected)
            return false;
        _at++;
        return true;
    }

    private bool IsDigit(int at) => at < _end && (uint)(_bytes[at] - '0') <= 9;

    private void SkipBlanks()
    {
        while (_at < _end && _bytes[_at] is (byte)' ' or (byte)'\t')
            _at++;
    }

    private void SkipSpace()
    {
        for (; _at < _end; _at++)
        {
            var next = _bytes[_at];
            if (next == '\n')
                _lineAhead++;
            else if (next == '\\')
                _at += (_bytes.AsSpan(_at, _end - _at).IndexOf((byte)'\n') is >= 0 and var length ? length : _end - _at) - 1;
            else if (next > ' ')
                return;
        }
    }

    private static IEnumerable<(string, string?, LpSection)> Spellings(LpSection section, params string[] spellings) =>
        spellings.Select(spelling => spelling.Split(' ')).Select(words => (words[0], words.ElementAtOrDefault(1), section));
}
