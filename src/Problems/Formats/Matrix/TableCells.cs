using System.Text.RegularExpressions;

namespace Quadrille.Problems.Formats;

/// <summary>One line of a table. A cell is a number, or NaN if it is empty or text.</summary>
internal sealed record TableRow(int Line, double[] Values, IReadOnlyDictionary<int, string> Texts)
{
    public bool IsEmpty(int cell) => cell >= Values.Length || (double.IsNaN(Values[cell]) && !Texts.ContainsKey(cell));

    public bool IsBlank => Texts.Count == 0 && Array.TrueForAll(Values, double.IsNaN);

    /// <summary>Whether numbers count up from 0 or 1, as labels do.</summary>
    public static bool Counts(IEnumerable<double> labels) =>
        labels.ToList() is [0 or 1, ..] all && all.Index().All(label => label.Item == all[0] + label.Index);

    /// <summary>The cell as a label: its text, its number, or nothing.</summary>
    public string Label(int cell) => Texts.GetValueOrDefault(cell) ?? (IsEmpty(cell) ? "" : Numbers.Format(Values[cell]));

    public TableRow Keep(IReadOnlyList<int> cells) => new(
        Line,
        [.. cells.Select(cell => cell >= 0 && cell < Values.Length ? Values[cell] : double.NaN)],
        Texts.Count == 0 ? Texts : cells.Index().Where(cell => Texts.ContainsKey(cell.Item)).ToDictionary(cell => cell.Index, cell => Texts[cell.Item]));
}

/// <summary>Splits CSV or text into cells. It finds the separator, and whether the decimal mark is a point or a comma.</summary>
internal sealed partial class TableCells
{
    private readonly SourceText _source;
    private (int Line, string Cell)? _decimalComma;
    private (int Line, string Cell)? _decimalPoint;
    private (int Line, string Cell)? _unclearComma;
    private (int Line, string Cell)? _unclearPoint;
    private long _cells;

    public TableCells(SourceText source)
    {
        _source = source;
        var lines = Lines(source).ToList();
        // The last lines hold data, where the first may be a title. A space stands for any run of white space.
        var data = lines.Where(line => line.Text.AsSpan().ContainsAnyInRange((byte)'0', (byte)'9')).TakeLast(3).Select(line => SourceText.Decode(line.Text)).ToList();
        Separator = ";\t|,".FirstOrDefault(mark => data.Count > 0 && data.Count(line => Separates(mark, line)) * 2 > data.Count, ' ');
        Rows = [.. lines.Select(Split)];
        RequireOneDecimalMark();
    }

    public char Separator { get; }

    public List<TableRow> Rows { get; }

    private static bool Separates(char mark, string line) => mark switch
    {
        ',' => line.Contains(mark) && !SpacedDecimalCommas().IsMatch(line),
        ';' => line.TrimEnd().TrimEnd(']').Contains(mark),
        _ => line.Contains(mark),
    };

    private static IEnumerable<(int Number, ArraySegment<byte> Text)> Lines(SourceText source)
    {
        var number = 0;
        for (var rest = source.Bytes; rest.Count > 0;)
        {
            var end = rest.AsSpan().IndexOf((byte)'\n') is >= 0 and var at ? at : rest.Count;
            var line = rest[..end];
            (rest, number) = (rest[Math.Min(end + 1, rest.Count)..], number + 1);
            var text = line.AsSpan().Trim(" \r"u8);
            var isComment = text is [(byte)'#' or (byte)'%', ..] && !SpreadsheetErrors.StartsWithError(text);
            if (!text.IsEmpty && !isComment && !text.StartsWith("sep="u8))
                yield return (number, line);
        }
    }

    private TableRow Split((int Number, ArraySegment<byte> Text) line)
    {
        var (values, texts, bytes) = (new List<double>(), new Dictionary<int, string>(), line.Text.AsSpan().TrimEnd("\r"u8).ToArray());
        var isQuoted = false;
        for (int at = 0, start = 0; at <= bytes.Length; at++)
        {
            isQuoted ^= at < bytes.Length && bytes[at] == '"';
            if (at < bytes.Length && (isQuoted || (Separator == ' ' ? bytes[at] > ' ' : bytes[at] != Separator)))
                continue;
            var cell = bytes.AsSpan(start, at - start).Trim(" \t\""u8);
            start = at + 1;
            // NumPy pads its rows, which can leave a bracket by itself.
            if (Separator == ' ' && cell.Trim("[]"u8).IsEmpty)
                continue;
            Limits.Require(++_cells <= Limits.Cells, "cells", Limits.Cells);
            if (Read(cell, line.Number, out var value) is { } text)
                texts[values.Count] = NoError(text, line.Number, values.Count);
            values.Add(value);
        }
        return new TableRow(line.Number, [.. values], texts);
    }

    /// <summary>An error value is refused at once, before it can pass for a label or a title.</summary>
    private string NoError(string text, int line, int cell) => SpreadsheetErrors.IsError(text)
        ? throw _source.Error(line, $"expected a number in column {cell + 1}, found '{text}'. "
            + "Correct that cell in the spreadsheet.")
        : text;

    /// <summary>Reads a cell as a number, or returns its text.</summary>
    private string? Read(ReadOnlySpan<byte> cell, int line, out double value)
    {
        if (!cell.Contains((byte)',') && Numbers.TryParse(cell, out value))
        {
            if (cell.Contains((byte)'.') && (_decimalPoint is null || _unclearPoint is null) && SourceText.Decode(cell) is var pointed)
                Note(ref Thousands().IsMatch(pointed) ? ref _unclearPoint : ref _decimalPoint, line, pointed);
            return null;
        }
        value = double.NaN;
        if (cell.IsEmpty || SourceText.Decode(cell).Trim() is not { Length: > 0 } text)
            return null;

        // What is left: brackets as numpy prints them, and numbers with a decimal comma or with their thousands grouped.
        var number = Grouping().Replace(text.Trim('[', ']'), "");
        var (comma, point) = (number.LastIndexOf(','), number.LastIndexOf('.'));
        var grouping = comma >= 0 && point >= 0 ? (comma > point ? "." : ",") : number.Count(',') > 1 ? "," : number.Count('.') > 1 ? "." : null;
        if (grouping is not null && !Grouped().IsMatch(number))
            return text;
        var plain = grouping is null ? number : number.Replace(grouping, "", StringComparison.Ordinal);
        if (!Numbers.TryParse(System.Text.Encoding.UTF8.GetBytes(plain.Replace(',', '.')), out var parsed))
            return number.Length > 0 ? text : null;
        if (grouping is not null || comma >= 0)
            Note(ref grouping == "," ? ref _decimalPoint : ref grouping is null && Thousands().IsMatch(number) ? ref _unclearComma : ref _decimalComma, line, text);
        value = parsed;
        return null;
    }

    private static void Note(ref (int, string)? first, int line, string cell) => first ??= (line, cell);

    /// <summary>1,234 is a fraction or a thousand. It is taken as a fraction only where the rest of the file says so.</summary>
    private void RequireOneDecimalMark()
    {
        var hasCommas = _decimalComma is not null || (_unclearComma is not null && Separator == ';');
        if ((hasCommas ? _decimalPoint ?? _unclearPoint : _unclearComma) is var (line, cell))
            throw _source.Error(line, $"'{cell}' could be read in two ways. Use one decimal mark throughout, and no separator for thousands.");
    }

    [GeneratedRegex(@"^[-+−]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[-+−]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$|^[-+−]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"(?<=\d)[\u00A0\u202F'’](?=\d{3})")]
    private static partial Regex Grouping();

    [GeneratedRegex(@"^\s*[-+]?\d+(,\d+)?(\s+[-+]?\d+(,\d+)?)+\s*$", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedDecimalCommas();
}
