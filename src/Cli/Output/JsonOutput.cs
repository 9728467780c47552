using System.Text.Encodings.Web;
using System.Text.Json;

namespace Quadrille.Cli;

/// <summary>Writes one JSON object of plain values, lists and objects. It uses no reflection, which would double the time of a small solve.</summary>
internal static class JsonOutput
{
    public static void Write(Stream output, IEnumerable<(string Name, object? Value)> fields)
    {
        using (var json = new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            WriteValue(json, fields);
        output.Write("\n"u8);
        output.Flush();
    }

    private static void WriteValue(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null: json.WriteNullValue(); break;
            case string text: json.WriteStringValue(text); break;
            case bool flag: json.WriteBooleanValue(flag); break;
            case double number: json.WriteNumberValue(number); break;
            case IEnumerable<(string Name, object? Value)> fields:
                json.WriteStartObject();
                foreach (var field in fields)
                {
                    json.WritePropertyName(field.Name);
                    WriteValue(json, field.Value);
                }
                json.WriteEndObject();
                break;
            case System.Collections.IEnumerable items:
                json.WriteStartArray();
                foreach (var item in items)
                    WriteValue(json, item);
                json.WriteEndArray();
                break;
            default: json.WriteNumberValue(Convert.ToInt64(value, null)); break;
        }
    }
}
