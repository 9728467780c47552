namespace Quadrille.Problems.Formats;

internal static class QplibWriter
{
    private const double Infinity = 1e30;

    public static void Write(WritableModel model, string title, TextWriter output)
    {
        var (columns, rows) = (model.Columns, model.Rows);
        var isBinary = columns.All(column => (column.IsBinary, column.Lower, column.Upper) == (true, 0, 1));
        output.WriteLine($"{title}\n{(model.Pairs.Any() ? 'Q' : 'L')}{(isBinary ? 'B' : 'G')}{(rows.Count > 0 ? 'L' : 'B')}\n{(model.Sense == Sense.Max ? "maximize" : "minimize")}");
        Item(columns.Count, "variables");
        if (rows.Count > 0)
            Item(rows.Count, "constraints");
        if (model.Pairs.Any())
            List(model.Pairs.Select(pair => $"{pair.Column + 1} {pair.Row + 1} {Format(2 * pair.Value)}"), "quadratic terms in the objective");
        Vector(columns.Select(column => column.Cost), 0, "linear coefficient");
        Item(model.Constant, "objective constant");
        if (rows.Count > 0)
            List(rows.SelectMany((row, r) => row.Variables.Select((j, k) => $"{r + 1} {j + 1} {Format(row.Coefficients[k])}")), "terms in the constraints");
        Item(Infinity, "infinity");
        if (rows.Count > 0)
        {
            Vector(rows.Select(row => row.Lower), double.NegativeInfinity, "left-hand side");
            Vector(rows.Select(row => row.Upper), double.PositiveInfinity, "right-hand side");
        }
        if (!isBinary)
        {
            Vector(columns.Select(column => column.Lower), 0, "lower bound");
            Vector(columns.Select(column => column.Upper), 1, "upper bound");
            Vector(columns.Select(column => column.IsBinary ? 1.0 : 0), 1, "variable type");
        }
        Vector([], 0, "starting value");
        if (rows.Count > 0)
            Vector([], 0, "starting dual value");
        Vector([], 0, "starting dual value of a bound");
        List(columns.Index().Where(column => column.Item.Name != Problem.DefaultName(column.Index)).Select(column => $"{column.Index + 1} {column.Item.Name}"), "variable names");
        List(rows.Select((row, r) => $"{r + 1} {row.Name}"), "constraint names");

        void Item(double value, string what) => output.WriteLine($"{Format(value)} # {what}");

        void List(IEnumerable<string> lines, string what)
        {
            Item(lines.Count(), what);
            foreach (var line in lines)
                output.WriteLine(line);
        }

        void Vector(IEnumerable<double> values, double usual, string what)
        {
            Item(usual, $"default {what}");
            List(values.Index().Where(value => value.Item != usual).Select(value => $"{value.Index + 1} {Format(value.Item)}"), "exceptions");
        }
    }

    private static string Format(double value) => Numbers.Format(Math.Clamp(value, -Infinity, Infinity));
}
