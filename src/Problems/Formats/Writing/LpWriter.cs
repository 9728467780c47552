using static Quadrille.Problems.Formats.Numbers;

namespace Quadrille.Problems.Formats;

internal static class LpWriter
{
    private const int LineLength = 120;

    public static void Write(WritableModel model, string title, TextWriter output)
    {
        var columns = model.Columns;
        output.WriteLine($"\\ Problem name: {title}");
        output.WriteLine(model.Sense == Sense.Max ? "Maximize" : "Minimize");
        // Every variable is listed, with a zero if need be, because readers number variables as they first meet them.
        var products = model.Pairs.Select(pair => Term(2 * pair.Value, $"{columns[pair.Row].Name} * {columns[pair.Column].Name}"));
        Wrap(output, columns.Select(column => Term(column.Cost, column.Name)).Prepend($"{SafeNames.Objective}:")
            .Concat(model.Pairs.Any() ? products.Prepend("+ [").Append("] / 2") : [])
            .Concat(model.Constant == 0 ? [] : [Term(model.Constant, "").TrimEnd()]));

        output.WriteLine("Subject To");
        foreach (var row in model.Rows)
        {
            var side = row.Lower == row.Upper ? $"= {Format(row.Upper)}" : double.IsFinite(row.Upper) ? $"<= {Format(row.Upper)}" : $">= {Format(row.Lower)}";
            Wrap(output, row.Variables.Select((j, k) => Term(row.Coefficients[k], columns[j].Name)).DefaultIfEmpty(Term(0, columns[0].Name)).Prepend($"{row.Name}:").Append(side));
        }
        output.WriteLine("Bounds");
        foreach (var column in columns.Where(column => (column.IsBinary, column.Lower, column.Upper) != (true, 0, 1)))
            output.WriteLine($" {Format(column.Lower)} <= {column.Name} <= {Format(column.Upper)}");
        output.WriteLine("Binaries");
        Wrap(output, columns.Where(column => column.IsBinary).Select(column => column.Name));
        output.WriteLine("End");
    }

    private static string Term(double coefficient, string name) => $"{(coefficient < 0 ? '-' : '+')} {Format(Math.Abs(coefficient))} {name}";

    private static void Wrap(TextWriter output, IEnumerable<string> pieces)
    {
        var length = 0;
        foreach (var piece in pieces)
        {
            if (length > 0 && length + piece.Length > LineLength)
            {
                output.WriteLine();
                length = 0;
            }
            output.Write(' ');
            output.Write(piece);
            length += piece.Length + 1;
        }
        output.WriteLine();
    }
}
