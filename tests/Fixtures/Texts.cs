using Quadrille.Problems.Formats;

namespace Quadrille.Tests.Fixtures;

internal static class Texts
{
    public static Problem Read(string name, string text, FileFormat? format = null) => ProblemFile.Parse(SourceText.FromString(name, text), format)[0].Problem;

    public static string Write(WritableModel model, FileFormat format)
    {
        using var text = new StringWriter();
        ModelWriter.Write(model, format, "test", text);
        return text.ToString();
    }

    /// <summary>The objective and the constraints in one form, whatever the names, the split and the order of the constraints.</summary>
    public static string Canonical(Problem problem, bool asMinimum = false)
    {
        var (model, sign) = (WritableModel.Of(problem), asMinimum && problem.Sense == Sense.Max ? -1 : 1);
        string Sum(Constraint row) => string.Join(' ', row.Variables.Zip(row.Coefficients));
        var sides = model.Rows.SelectMany(row => new[] { (Sum(row), ">=", row.Lower), (Sum(row), "<=", row.Upper) }).Where(side => double.IsFinite(side.Item3));
        return string.Join('\n', [
            $"{(asMinimum ? Sense.Min : problem.Sense)} {Numbers.Format(sign * model.Constant)}",
            string.Join(' ', model.Columns.Select(column => Numbers.Format(sign * column.Cost))),
            string.Join(' ', model.Pairs.Select(pair => (pair.Row, pair.Column, sign * pair.Value)).Order()),
            .. sides.Where(side => side.Item1.Length > 0).Select(side => side.ToString()).Order()]);
    }
}
