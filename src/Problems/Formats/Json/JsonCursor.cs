using System.Text.Json;

namespace Quadrille.Problems.Formats;

/// <summary>Walks through a JSON file without building its tree, and names the line of what it does not expect.</summary>
internal ref struct JsonCursor(SourceText source)
{
    private static readonly JsonReaderOptions Options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private Utf8JsonReader _reader = new(source.Bytes, Options);

    public JsonTokenType Token => _reader.TokenType;

    public readonly InputException Error(string cause) =>
        source.Error(1 + source.Bytes.AsSpan(0, (int)_reader.TokenStartIndex).Count((byte)'\n'), cause);

    /// <summary>Moves to the next token. Returns false at the end of the file.</summary>
    public bool Next()
    {
        try
        {
            return _reader.Read();
        }
        catch (JsonException error)
        {
            throw source.Error(1 + (int)(error.LineNumber ?? 0),
                $"this is not valid JSON at column {error.BytePositionInLine + 1}, or is cut short there.");
        }
    }

    /// <summary>Moves to the value of an object's next field, and gives its name; null at the object's end.</summary>
    public string? NextField()
    {
        if (!Next() || Token != JsonTokenType.PropertyName)
            return null;
        var name = SourceText.Decode(_reader.ValueSpan);
        Next();
        return name;
    }

    /// <summary>Moves to a list's next item. Returns false at its end.</summary>
    public bool NextItem() => Next() && Token != JsonTokenType.EndArray;

    public void Expect(JsonTokenType token, string what)
    {
        if (Token != token)
            throw Error($"expected {what}, found {(Token == JsonTokenType.String ? "the text " : "")}{SourceText.Quote(_reader.ValueSpan)}.");
    }

    /// <summary>Passes over the present value.</summary>
    public void Skip()
    {
        if (Token is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            return;
        for (var depth = _reader.CurrentDepth; Next() && _reader.CurrentDepth > depth;)
        {
        }
    }

    public double Number(string what)
    {
        Expect(JsonTokenType.Number, what);
        return Numbers.TryParse(_reader.ValueSpan, out var value) && Math.Abs(value) <= Limits.Coefficient
            ? value
            : throw Error($"{what} is {SourceText.Quote(_reader.ValueSpan)}, and must be between -9e15 and 9e15.");
    }

    public int Index(string what) => Number(what) is >= 0 and <= int.MaxValue and var index && double.IsInteger(index)
        ? (int)index
        : throw Error($"{what} is {SourceText.Quote(_reader.ValueSpan)}, and must be a whole number from 0.");

    public List<double> NumberList(string what)
    {
        var values = new List<double>();
        for (Expect(JsonTokenType.StartArray, $"the list of {what}"); NextItem(); values.Add(Number($"one of the {what}")))
            Limits.Require(values.Count < Limits.NonZeros, what, Limits.NonZeros);
        return values;
    }

    public List<int> IndexList(string what)
    {
        var indices = new List<int>();
        for (Expect(JsonTokenType.StartArray, $"the list of {what}"); NextItem(); indices.Add(Index($"one of the {what}")))
            Limits.Require(indices.Count < Limits.NonZeros, what, Limits.NonZeros);
        return indices;
    }

    /// <summary>A text or a number as it stands, and a list as Python writes a tuple. Solution files separate with spaces, so it has none.</summary>
    public string Label()
    {
        if (Token is JsonTokenType.String or JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False)
            return string.Concat(Text().Select(letter => char.IsWhiteSpace(letter) || char.IsControl(letter) ? '_' : letter)) is { Length: > 0 } label
                ? label
                : "_";
        var parts = new List<string>();
        for (Expect(JsonTokenType.StartArray, "a label"); NextItem();)
            parts.Add(Label());
        return $"({string.Join(',', parts)})";
    }

    public void ExpectEnd()
    {
        if (Next())
            throw Error("expected the end of the file.");
    }

    private string Text()
    {
        try
        {
            return _reader.ValueIsEscaped ? _reader.GetString()! : SourceText.Decode(_reader.ValueSpan);
        }
        catch (InvalidOperationException)
        {
            throw Error($"{SourceText.Quote(_reader.ValueSpan)} is not valid Unicode.");
        }
    }
}
