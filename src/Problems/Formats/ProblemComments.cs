using System.Text;
using System.Text.RegularExpressions;

namespace Quadrille.Problems.Formats;

/// <summary>
/// The comments that change the problem in a plain format: QOBLIB's <c>ObjectiveOffset c</c>, dimod's <c>vartype=SPIN</c>,
/// and the <c>scale : s</c> and <c>offset : c</c> of bqpjson and QUBOTools. The objective f becomes s (c + f).
/// </summary>
internal sealed partial class ProblemComments
{
    /// <summary>A longer comment is prose.</summary>
    private const int MaxLength = 200;

    private readonly SourceText _source;
    private readonly List<string> _doubts = [];
    private Stated? _offset;
    private Stated? _scale;

    /// <summary>Held back until the comments are applied, since in some formats such a line means nothing.</summary>
    private InputException? _flaw;

    /// <summary>
    /// Collects the lines that start with # or %. It jumps from mark to mark, which costs little beside reading.
    /// </summary>
    public ProblemComments(SourceText source)
    {
        _source = source;
        var line = 1;
        for (ReadOnlySpan<byte> rest = source.IsArray ? [] : source.Bytes; rest.IndexOfAny("#%"u8) is >= 0 and var mark;)
        {
            var before = rest[..mark];
            line += before.Count((byte)'\n');
            var end = rest[mark..].IndexOf((byte)'\n') is >= 0 and var length ? mark + length : rest.Length;
            if (before.TrimEnd(Indentation) is [] or [.., (byte)'\n'])
                Add(rest[mark..end], line);
            rest = rest[end..];
        }
    }

    /// <summary>White space, a quote, and the bytes of a no-break space.</summary>
    private static ReadOnlySpan<byte> Indentation => [(byte)' ', (byte)'\t', (byte)'"', 0xC2, 0xA0];

    /// <summary>The line of QOBLIB's offset, which marks its layout.</summary>
    public int? ObjectiveOffsetLine { get; private set; }

    /// <summary>The line that says that the variables are -1 or 1.</summary>
    public int? SpinLine { get; private set; }

    /// <summary>Whether dimod's line on the variables is there, which marks its lists of terms.</summary>
    public bool HasVariableType { get; private set; }

    /// <summary>Its words, in lower case.</summary>
    public string[]? MatrixMarketBanner { get; private set; }

    public OwnComments Own { get; } = new();

    public void Add(ReadOnlySpan<byte> comment, int line)
    {
        if (comment.Contains((byte)0xA0))
            comment = Encoding.UTF8.GetBytes(SourceText.Decode(comment).Replace('\u00A0', ' '));
        var text = comment.TrimStart("#% \t"u8).TrimEnd(" \t\r,;\""u8);
        if (comment is [(byte)'%', ..] && StartsWith(text, "MatrixMarket"))
            MatrixMarketBanner ??= SourceText.Decode(text).ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (comment is [(byte)'#', ..] && StartsWith(text, OwnComments.Mark))
            Own.Add(SourceText.Decode(comment[1..]));
        var mayBeSetting = text.Length is > 0 and <= MaxLength && "oOsSvV"u8.Contains(text[0]);
        if (!mayBeSetting || Setting().Match(SourceText.Decode(text)) is not { Success: true } setting)
            return;
        var key = setting.Groups["key"].Value.ToLowerInvariant();
        if (key == "vartype")
            AddVariableType(setting.Groups["value"].Value, line);
        else
            AddNumber(key, setting, line);
    }

    /// <summary>The reading with the stated scale and offset in its objective.</summary>
    public Reading Apply(Reading reading, FileFormat format)
    {
        if (_flaw is not null)
            throw _flaw;
        // Graph generators write a lone "scale" for the size of the graph. Outside qubo, a factor comes with an offset.
        var isFactor = format == FileFormat.Qubo || _offset is not null;
        var scale = isFactor ? _scale?.Value ?? 1 : 1;
        var offset = _offset?.Value ?? 0;
        reading = reading.WithNotes(isFactor || _scale is null ? _doubts : [.. _doubts, NotApplied(_scale.Line)]);
        if (scale == 1 && offset == 0)
            return reading;

        var line = (scale == 1 ? _offset : _scale)!.Line;
        if (format == FileFormat.Qaplib)
        {
            throw _source.Error(line, "this comment states an offset, which a QAP cannot have. Remove it, "
                + "and add it to the result.");
        }
        if (scale == 0)
            throw _source.Error(line, "a scale of 0 leaves no objective. Correct the comment, or remove it.");
        var note = scale == 1
            ? $"added the offset {Numbers.Format(offset)}, which a comment states."
            : $"read as {Numbers.Format(scale)} * ({Numbers.Format(offset)} + f), "
                + "with the scale and offset of its comments.";
        try
        {
            return new Reading(Transformed(reading.Problem, scale, offset), [.. reading.Notes, note]);
        }
        catch (LimitException error)
        {
            throw _source.Error(line, error.Message);
        }
    }

    private void AddVariableType(string type, int line)
    {
        var isSpin = type.Contains("spin", StringComparison.OrdinalIgnoreCase);
        HasVariableType |= isSpin || type.Contains("binary", StringComparison.OrdinalIgnoreCase);
        if (isSpin)
            SpinLine ??= line;
    }

    private void AddNumber(string key, Match setting, int line)
    {
        var word = setting.Groups["value"].Value;
        var isQoblib = key == "objectiveoffset";
        var standsAlone = setting.Groups["rest"].Length == 0;
        var isNumber = Numbers.TryParse(Encoding.UTF8.GetBytes(word), out var value) && double.IsFinite(value);
        if (!isNumber)
        {
            var isMistyped = standsAlone && (isQoblib || (setting.Groups["sign"].Success && AlmostNumber().IsMatch(word)));
            if (isMistyped)
            {
                _flaw ??= _source.Error(line, $"expected a number after '{key}', found '{word}'. Correct the comment, "
                    + "or remove it.");
            }
            return;
        }
        if (!standsAlone && !isQoblib)
        {
            _doubts.Add(NotApplied(line));
            return;
        }

        ref var stated = ref key == "scale" ? ref _scale : ref _offset;
        if (stated is not null && stated.Value != value)
        {
            _flaw ??= _source.Error(line, $"this comment and the one on line {stated.Line} state different values. "
                + "Keep only one.");
        }
        stated = new Stated(value, line);
        if (isQoblib)
            ObjectiveOffsetLine = line;
    }

    private static string NotApplied(int line) => $"the scale or offset in the comment on line {line} was not applied.";

    private static Problem Transformed(Problem problem, double scale, double offset)
    {
        var constant = Scaled(Decimals.Add(problem.Constant, Limits.RequireCoefficient(offset)));
        var linear = Array.ConvertAll(problem.Linear, Scaled);
        var pairs = scale == 1 ? problem.Pairs : problem.Pairs with { Values = Array.ConvertAll(problem.Pairs.Values, Scaled) };
        return new Problem(problem.Sense, constant, linear, pairs, problem.Constraints, problem.Names);

        double Scaled(double value) => Limits.RequireCoefficient(Decimals.Multiply(value, scale));
    }

    private static bool StartsWith(ReadOnlySpan<byte> text, string word) =>
        text.Length >= word.Length && Ascii.EqualsIgnoreCase(text[..word.Length], word);

    [GeneratedRegex(
        @"^(?<key>objective[ _]?offset|offset|scale|vartype)(\s*(?<sign>[:=])\s*|\s+)(?<value>\S+)(?<rest>.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Setting();

    [GeneratedRegex(@"^[-+]?(\.?\d[^:]*|nan|inf(inity)?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AlmostNumber();

    private sealed record Stated(double Value, int Line);
}
