using static Quadrille.Problems.Formats.Numbers;

namespace Quadrille.Problems.Formats;

/// <summary>Free MPS, padded so that short names also fall in the columns of the fixed layout.</summary>
internal static class MpsWriter
{
    public static void Write(WritableModel model, string title, TextWriter output)
    {
        void Line(string kind, string first, string second = "", string third = "") => output.WriteLine($" {kind,-2} {first,-8}  {second,-8}  {third}".TrimEnd());

        output.WriteLine($"NAME          {title}");
        output.WriteLine(model.Sense == Sense.Max ? "OBJSENSE\n    MAX\nROWS" : "ROWS");
        Line("N", SafeNames.Objective);
        foreach (var row in model.Rows)
            Line(row.Lower == row.Upper ? "E" : double.IsFinite(row.Upper) ? "L" : "G", row.Name);

        output.WriteLine("COLUMNS");
        var terms = model.Rows.SelectMany(row => row.Variables.Select((j, k) => (Column: j, Row: row.Name, Value: row.Coefficients[k]))).ToLookup(term => term.Column);
        foreach (var (j, column) in model.Columns.Index())
        {
            if (column.IsBinary && (j == 0 || !model.Columns[j - 1].IsBinary))
                Line("", "MARKER", "'MARKER'", "               'INTORG'");
            Line("", column.Name, SafeNames.Objective, Format(column.Cost));
            foreach (var term in terms[j])
                Line("", column.Name, term.Row, Format(term.Value));
            if (column.IsBinary && (j + 1 == model.Columns.Count || !model.Columns[j + 1].IsBinary))
                Line("", "MARKER", "'MARKER'", "               'INTEND'");
        }

        output.WriteLine("RHS");
        if (model.Constant != 0)
            Line("", "rhs", SafeNames.Objective, Format(-model.Constant));
        foreach (var row in model.Rows)
            Line("", "rhs", row.Name, Format(double.IsFinite(row.Upper) ? row.Upper : row.Lower));
        output.WriteLine("RANGES");
        foreach (var row in model.Rows.Where(row => row.Lower != row.Upper && double.IsFinite(row.Upper - row.Lower)))
            Line("", "range", row.Name, Format(Decimals.Add(row.Upper, -row.Lower)));

        output.WriteLine("BOUNDS");
        foreach (var column in model.Columns)
        {
            if (column.Lower != 0)
                Line("LO", "bound", column.Name, Format(column.Lower));
            Line("UP", "bound", column.Name, Format(column.Upper));
        }
        if (model.Pairs.Any())
            output.WriteLine("QUADOBJ");
        foreach (var (i, j, value) in model.Pairs)
            Line("", model.Columns[i].Name, model.Columns[j].Name, Format(value));
        output.WriteLine("ENDATA");
    }
}
