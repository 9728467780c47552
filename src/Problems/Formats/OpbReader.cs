using System.Buffers;
using System.Globalization;
using System.Text;

namespace Quadrille.Problems.Formats;

/// <summary>
/// The format of the pseudo-Boolean competitions: <c>min: terms ;</c> and rows <c>terms &gt;= number ;</c>. A term is a number and one or
/// two literals, and <c>~x</c> is 1 - x. Comments start with a star.
/// </summary>
internal sealed class OpbReader(Tokenizer tokens)
{
    private static readonly SearchValues<byte> Operators = SearchValues.Create("~<>=+*"u8);

    private readonly MixedModel _model = new();
    private double _constant;

    public static bool Fits(SourceText source)
    {
        var start = source.Bytes.AsSpan().TrimStart(" \t\r\n"u8);
        var hasObjective = FormatDetection.FirstLines(Tokenize(source), 1) is [[var first, ..]] && first.ToLowerInvariant() is "min" or "max";
        return (start.Length > 12 && Ascii.EqualsIgnoreCase(start[..12], "* #variable="u8))
            || (hasObjective && start.TrimEnd(" \t\r\n"u8) is [.., (byte)';']);
    }

    public static Reading Read(SourceText source)
    {
        var reader = new OpbReader(Tokenize(source));
        reader.NumberVariables(Tokenize(source));
        return reader.ReadAll();
    }

    private static Tokenizer Tokenize(SourceText source) => new(source, "*", separators: ":", loneMark: ';');

    /// <summary>The variables x1, x2 and so on get the order of their numbers, in which a row of bits lists them.</summary>
    private void NumberVariables(Tokenizer scan) => scan.Read(_ =>
    {
        var numbers = new HashSet<int>();
        while (!scan.AtEnd && numbers.Count <= Limits.Variables)
        {
            if (scan.Word("a word").TrimStart((byte)'~') is [(byte)'x', not (byte)'0', ..] name
                && int.TryParse(name[1..], NumberStyles.None, null, out var number))
                numbers.Add(number);
        }
        return numbers.Order().Select(number => Variable(Encoding.ASCII.GetBytes(Problem.DefaultName(number - 1)))).ToArray();
    });

    private Reading ReadAll() => tokens.Read(_ =>
    {
        if (tokens.Peek() is 'm' or 'M')
            ReadObjective();
        while (!tokens.AtEnd)
            ReadRow();
        return _model.Columns.Count > 0 ? Reading.Of(_model) : throw tokens.Error("the file has no terms.");
    });

    private void ReadObjective()
    {
        var sense = tokens.Word("min:");
        _model.Sense = Ascii.EqualsIgnoreCase(sense, "min"u8) ? Sense.Min
            : Ascii.EqualsIgnoreCase(sense, "max"u8) ? Sense.Max
            : throw tokens.Unexpected(sense, "min:");
        ReadTerms(null);
        _model.Constant = _constant;
        EndStatement();
    }

    private void ReadRow()
    {
        var row = new Row(null);
        ReadTerms(row);
        var word = tokens.Word("a relation");
        var length = word is [(byte)'<' or (byte)'>', (byte)'=', ..] ? 2 : word is [(byte)'=', ..] ? 1 : throw tokens.Unexpected(word, ">=, <= or =");
        var relation = (char)word[0];
        var number = word.Length > length ? word[length..] : tokens.Word("the right-hand side");
        var side = Numbers.TryParse(number, out var value)
            ? Decimals.Add(Limits.RequireCoefficient(value), -_constant)
            : throw tokens.Unexpected(number, "the right-hand side");
        row.Lower = relation == '<' ? row.Lower : side;
        row.Upper = relation == '>' ? row.Upper : side;
        _model.AddRow(row);
        EndStatement();
    }

    private void EndStatement()
    {
        if (tokens.Word("the closing ;") is var word and not [(byte)';'])
            throw tokens.Unexpected(word, "the closing ;");
    }

    private void ReadTerms(Row? row)
    {
        for (_constant = 0; tokens.Peek() is not (';' or '<' or '>' or '=');)
        {
            var coefficient = tokens.Number("a coefficient");
            var first = ReadLiteral();
            var second = ReadLiteral();
            if (ReadLiteral() is not null)
                throw tokens.Error("a term has more than two factors. Quadrille solves quadratic problems.");
            AddTerm(row, coefficient, first, second);
        }
    }

    /// <summary>Multiplies out one negated literal at a time.</summary>
    private void AddTerm(Row? row, double coefficient, Literal? first, Literal? second)
    {
        if (first is null || second is { IsNegated: true })
            (first, second) = (second, first);
        if (first is not { } literal)
        {
            _constant = Decimals.Add(_constant, coefficient);
        }
        else if (literal.IsNegated)
        {
            AddTerm(row, coefficient, null, second);
            AddTerm(row, -coefficient, literal with { IsNegated = false }, second);
        }
        else if (second is { } other)
        {
            _model.AddProduct(coefficient, literal.Variable, other.Variable, row);
        }
        else if (row is null)
        {
            _model.AddLinear(coefficient, literal.Variable);
        }
        else
        {
            _model.AddTerm(_model.Rows.Count, coefficient, literal.Variable);
        }
    }

    private Literal? ReadLiteral()
    {
        if (tokens.Peek() is not { } letter || !(char.IsAsciiLetter(letter) || letter is '~' or '_'))
            return null;
        var word = tokens.Word("a literal");
        var name = word[(letter == '~' ? 1 : 0)..];
        if (name.IsEmpty || name.ContainsAny(Operators) || Numbers.TryParse(name, out _) || Ascii.EqualsIgnoreCase(name, "nan"u8))
            throw tokens.Unexpected(word, "a variable");
        return new Literal(Variable(name), IsNegated: letter == '~');
    }

    private int Variable(ReadOnlySpan<byte> name)
    {
        var index = _model.Variable(name, tokens.Line);
        _model.Columns[index].IsBinary = true;
        return index;
    }

    private readonly record struct Literal(int Variable, bool IsNegated);
}
