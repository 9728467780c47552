using static Quadrille.Problems.Formats.TableRow;

namespace Quadrille.Problems.Formats;

/// <summary>
/// A square table Q for the minimum of x'Qx, as numpy, pandas or a spreadsheet saves it. It may have a title,
/// a header row, an index column, and one triangle left empty. Labels that are not numbers name the variables.
/// </summary>
internal static class MatrixReader
{
    public static Reading Read(SourceText source)
    {
        try
        {
            var cells = new TableCells(source);
            var rows = WithoutTitle(cells.Rows);
            if (Remarks(cells.Rows) is var (line, column, remark))
                throw source.Error(line,
                    $"column {column + 1} holds text, such as '{remark}', beside the square table of numbers. Remove that column.");
            if (rows.TrueForAll(row => row.IsBlank))
                throw source.Error(0, "the file holds no table of numbers.");
            if (cells.Separator == ' ')
                rows = Aligned(rows);
            var width = rows.Max(row => row.Values.Length);
            Limits.Require((long)width * rows.Count <= Limits.Cells, "cells", Limits.Cells);

            // An empty row or column may be padding, or the edge of a triangle. Dropping one of those would shift every entry.
            var filled = rows.FindAll(row => !row.IsBlank);
            var used = Enumerable.Range(0, width).Where(cell => filled.Exists(row => !row.IsEmpty(cell))).ToList();
            var table = new[] { Square.Of(rows, width), Square.Of(filled.ConvertAll(row => row.Keep(used)), used.Count) };
            var square = Array.Find(table, square => square.Flaw is null)
                ?? throw source.Error(table[1].Flaw!.Value.Line, table[1].Flaw!.Value.Cause);
            var header = cells.Rows.FindLast(row => row.Line < square.Rows[0].Line && !row.IsBlank);
            return new Reading(square.ToProblem()) { Doubts = new TableDoubts(source, header, square.Rows, square.Left) };
        }
        catch (LimitException error)
        {
            throw source.Error(0, error.Message);
        }
    }

    /// <summary>The first cell of text to the right of rows of numbers that are as many as their numbers, or one fewer for an index.</summary>
    private static (int Line, int Column, string Text)? Remarks(List<TableRow> rows)
    {
        var body = rows.FindAll(row => row.Values.Count(double.IsFinite) > 1);
        var ends = body.ConvertAll(row => row.Values.Index().Skip(1).TakeWhile(cell => double.IsFinite(cell.Item)).Count() + 1);
        if (body.Count < 2 || ends.Exists(end => end != ends[0]) || ends[0] - body.Count is not (0 or 1))
            return null;
        var remarked = body.FindAll(row => row.Texts.Keys.Any(cell => cell >= ends[0]));
        return remarked is [var first, ..] && first.Texts.Keys.Where(cell => cell >= ends[0]).Min() is var column
            ? (first.Line, column, first.Texts[column])
            : null;
    }

    /// <summary>A line of text above the table is a title, unless it is the last such line and as wide as a header would be.</summary>
    private static List<TableRow> WithoutTitle(List<TableRow> rows)
    {
        // A row of numbers with a bad cell in it is no title: it stays, so that the cell is named.
        var first = rows.FindIndex(row => row.Values.Count(double.IsFinite) is > 0 and var numbers && numbers >= row.Texts.Count - 1);
        var last = first <= 0 ? -1 : rows.FindLastIndex(first - 1, row => !row.IsBlank);
        if (last < 0)
            return rows;
        var (labels, below) = (rows[last].Texts.Count, rows.Count - first);
        var isHeader = labels >= Math.Min(2, below) && labels <= below + 1 && rows[last].Values.All(double.IsNaN) && labels >= rows.Skip(first).Max(row => row.Values.Count(double.IsFinite));
        return [.. isHeader ? [rows[last]] : Array.Empty<TableRow>(), .. rows.Skip(isHeader ? last + 1 : first)];
    }

    /// <summary>Plain text has no empty cells, so an upper triangle, and a header over an index column, are moved to the right.</summary>
    private static List<TableRow> Aligned(List<TableRow> rows)
    {
        var width = rows.Max(row => row.Values.Length);
        var isUpper = rows.Index().All(row => row.Item.Values.Length == width - row.Index);
        var hasShortHeader = rows[0].Values.Length == width - 1 && rows.Count == width && rows.Skip(1).All(row => row.Values.Length == width) && rows.Count > 2;
        return [.. rows.Select((row, r) => isUpper || (hasShortHeader && r == 0) ? row.Keep([.. Enumerable.Range(row.Values.Length - width, width)]) : row)];
    }

    /// <summary>One reading of the table, with its labels taken off.</summary>
    private sealed record Square(List<TableRow> Rows, int Left, string[]? Names, (int Line, string Cause)? Flaw)
    {
        public static Square Of(List<TableRow> rows, int width)
        {
            var (top, left) = Labels(rows, width);
            var body = rows.Skip(top).ToList();
            while (body.Count > width - left && body[^1].IsBlank)
                body.RemoveAt(body.Count - 1);
            while (width - left > body.Count && rows.TrueForAll(row => row.IsEmpty(width - 1)))
                width--;
            var n = width - left;
            if (body.Count != n || n == 0)
                return new Square(body, left, null, ShapeFlaw(rows[^1].Line, body, left, n));

            var across = top == 0 ? null : Enumerable.Range(left, n).Select(rows[0].Label).ToArray();
            var down = left == 0 ? null : body.Select(row => row.Label(0)).ToArray();
            var flaw = across is not null && down is not null && !across.SequenceEqual(down) && across.Order().SequenceEqual(down.Order())
                ? (rows[0].Line, "the rows and the columns have the same labels in a different order. Sort them alike.")
                : CellFlaw(body, left);
            var names = rows[0].Texts.Count >= n && across is not null ? across : body.TrueForAll(row => row.Texts.ContainsKey(0)) ? down : null;
            return new Square(body, left, names, flaw);
        }

        public Problem ToProblem()
        {
            var builder = new ProblemBuilder();
            var names = Names?.Select(name => string.Concat(name.Select(c => char.IsWhiteSpace(c) ? '_' : c))).ToArray();
            if (names is null || names.Contains("") || names.Distinct().Count() < names.Length)
                builder.AddVariables(Rows.Count);
            else
                Array.ForEach(names, name => builder.AddVariable(name));
            foreach (var (i, row) in Rows.Index())
            {
                for (var j = 0; j < Rows.Count; j++)
                    builder.AddTerm(row.IsEmpty(Left + j) ? 0 : row.Values[Left + j], i, j);
            }
            return builder.Build();
        }

        /// <summary>Labels are text, or count up from 0 or 1 where the table is one too long or too wide, or its corner holds no number.</summary>
        private static (int Top, int Left) Labels(List<TableRow> rows, int width)
        {
            var first = rows[0];
            var isTextTop = first.Texts.Count > 0 && first.Values.All(double.IsNaN) && rows.Count > 1;
            var hasCorner = rows.Count > 1 && !double.IsFinite(first.Values.FirstOrDefault()) && (isTextTop || Counts(first.Values.Skip(1).TakeWhile(double.IsFinite)));
            var column = rows.Skip(isTextTop || hasCorner ? 1 : 0).Where(row => !row.IsBlank).ToList();
            var isTextLeft = column.Count > 0 && column.TrueForAll(row => row.Texts.ContainsKey(0));
            var isCountLeft = Counts(column.Select(row => row.Values.FirstOrDefault(double.NaN))) && width > column.Count && rows.Exists(row => !row.IsEmpty(column.Count));
            if (isTextTop || (hasCorner && (isTextLeft || isCountLeft) && !first.Texts.ContainsKey(0)) || (hasCorner && isCountLeft))
                return (1, isTextLeft || isCountLeft ? 1 : 0);
            if (rows.TrueForAll(row => row.IsBlank || row.Texts.ContainsKey(0)) || (!hasCorner && isCountLeft))
                return (0, 1);
            return (rows.Count(row => !row.IsBlank) == width + 1 && Counts(first.Values) ? 1 : 0, 0);
        }

        /// <summary>A table is one column too wide when a bad label keeps its index column from being one.</summary>
        private static (int, string) ShapeFlaw(int lastLine, List<TableRow> body, int left, int n)
        {
            var cause = $"the table has {body.Count} rows and {n} columns of numbers, and must be square.";
            if (left > 0 || n != body.Count + 1 || body is not [{ Values: [0 or 1, ..] } first, ..])
                return (lastLine, cause);
            var (k, row) = body.Index().FirstOrDefault(row => row.Item.Label(0) != Numbers.Format(first.Values[0] + row.Index));
            return row is null
                ? (lastLine, cause)
                : (row.Line, $"{cause} If the first column is an index, "
                    + $"it has '{row.Label(0)}' where {first.Values[0] + k} should be.");
        }

        private static (int, string)? CellFlaw(List<TableRow> body, int left)
        {
            var (hasUpper, hasLower) = (false, false);
            (int, string)? hole = null;
            foreach (var (i, row) in body.Index())
            {
                for (var j = 0; j < body.Count; j++)
                {
                    if (row.IsEmpty(left + j))
                        hole ??= (row.Line, $"the cell in column {left + j + 1} is empty. Only a whole triangle may be left empty; write 0 elsewhere.");
                    else if (!double.IsFinite(row.Values[left + j]))
                        return (row.Line, $"expected a number in column {left + j + 1}, found '{row.Label(left + j)}'.");
                    else
                        (hasUpper, hasLower) = (hasUpper || j > i, hasLower || j < i);
                }
            }
            return hasUpper && hasLower ? hole : null;
        }
    }
}
