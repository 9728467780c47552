using System.Globalization;
using System.Text.Json;

namespace Quadrille.Problems.Formats;

/// <summary>
/// The JSON that dimod's <c>from_serializable</c> takes, in binaries or spins. It is always minimised, so a maximisation is negated.
/// </summary>
internal static class BqmWriter
{
    public static void Write(WritableModel model, string title, TextWriter output)
    {
        var sign = model.Sense == Sense.Max ? -1 : 1;
        output.WriteLine("""{"type": "BinaryQuadraticModel", "version": {"bqm_schema": "3.0.0"}, "use_bytes": false,""");
        Field("index_type", Quoted("int32"));
        Field("bias_type", Quoted("float64"));
        Field("num_variables", Whole(model.Columns.Count));
        Field("num_interactions", Whole(model.Pairs.Count()));
        Field("variable_type", Quoted(model.IsInSpins ? "SPIN" : "BINARY"));
        Field("offset", Numbers.Format(sign * model.Constant));
        List("variable_labels", model.IndexLabels?.Select(Whole) ?? model.Columns.Select(column => Quoted(column.Name)));
        List("linear_biases", model.Columns.Select(column => Numbers.Format(sign * column.Cost)));
        List("quadratic_biases", model.Pairs.Select(pair => Numbers.Format(sign * pair.Value)));
        List("quadratic_head", model.Pairs.Select(pair => Whole(pair.Row)));
        List("quadratic_tail", model.Pairs.Select(pair => Whole(pair.Column)));
        output.WriteLine($$$""" "info": {"name": {{{Quoted(title)}}}, "{{{BqmReader.Negated}}}": {{{(sign < 0 ? "true" : "false")}}}}}""");

        void Field(string name, string value) => output.WriteLine($" \"{name}\": {value},");

        void List(string name, IEnumerable<string> items)
        {
            output.Write($" \"{name}\": [");
            foreach (var (k, item) in items.Index())
                output.Write(k == 0 ? item : ", " + item);
            output.WriteLine("],");
        }
    }

    private static string Whole(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text)}\"";
}
