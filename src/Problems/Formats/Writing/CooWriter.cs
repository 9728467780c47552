using System.Globalization;
using Quadrille.Problems.Checking;

namespace Quadrille.Problems.Formats;

/// <summary>
/// dimod's lines <c>i j value</c>, in binaries or spins, which are always minimised. dimod passes over a line that it cannot read, so no
/// number has an exponent. It passes over the comments too, which hold the offset, the names and the sense.
/// </summary>
internal static class CooWriter
{
    public static void Write(WritableModel model, string title, TextWriter output)
    {
        var sign = model.Sense == Sense.Max ? -1 : 1;
        output.WriteLine($"# vartype={(model.IsInSpins ? "SPIN" : "BINARY")}");
        output.WriteLine($"# problem {title}");
        if (sign < 0)
            output.WriteLine($"# {OwnComments.Negated}");
        if (model.Constant != 0)
            output.WriteLine($"# offset : {Numbers.Format(sign * model.Constant)}");
        var labels = model.IndexLabels ?? [.. Enumerable.Range(0, model.Columns.Count)];
        foreach (var (i, column) in model.Columns.Index().Where(_ => model.IndexLabels is null))
            output.WriteLine($"# {OwnComments.Name(i, column.Name)}");
        foreach (var (i, j, value) in model.Columns.Select((column, i) => new Entry(i, i, column.Cost)).Concat(model.Pairs))
            output.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{labels[i]} {labels[j]} {ExactNumber.From(sign * value)}"));
    }
}
