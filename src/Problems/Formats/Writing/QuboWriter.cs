using static Quadrille.Problems.Formats.Numbers;

namespace Quadrille.Problems.Formats;

/// <summary>qbsolv's format, which is always minimised. A maximisation is negated, so that any tool finds the right point.</summary>
internal static class QuboWriter
{
    public static void Write(WritableModel model, string title, TextWriter output)
    {
        var sign = model.Sense == Sense.Max ? -1 : 1;
        output.WriteLine($"c {title}");
        if (sign < 0)
            output.WriteLine($"c {OwnComments.Negated}");
        if (model.Constant != 0)
            output.WriteLine($"c quadrille: constant {Format(model.Constant)}");
        foreach (var (i, column) in model.Columns.Index().Where(column => column.Item.Name != Problem.DefaultName(column.Index)))
            output.WriteLine($"c {OwnComments.Name(i, column.Name)}");

        var nodes = model.Columns.Select((column, i) => new Entry(i, i, column.Cost)).Where(node => node.Value != 0).ToList();
        output.WriteLine($"p qubo 0 {model.Columns.Count} {nodes.Count} {model.Pairs.Count()}");
        foreach (var (i, j, value) in nodes.Concat(model.Pairs))
            output.WriteLine($"{i} {j} {Format(sign * value)}");
    }
}
