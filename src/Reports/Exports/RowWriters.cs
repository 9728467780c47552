using System.Data.Common;
using System.Text.Encodings.Web;
using System.Text.Json;
using nietras.SeparatedValues;

namespace Quadrille.Reports.Exports;

/// <summary>Streams a query's rows as text, in constant memory.</summary>
internal static class RowWriters
{
    private static readonly JsonWriterOptions Json = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    /// <summary>RFC 4180. A text that a spreadsheet would take for a formula gets an apostrophe before it.</summary>
    public static void Csv(DbDataReader reader, Stream output)
    {
        var cells = new Cells(reader);
        using var csv = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true }.To(new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true));
        WriteRow(csv, cells.Names.Length, column => cells.Names[column]);
        Func<int, object?> valueOf = column => cells[column];
        while (reader.Read())
            WriteRow(csv, cells.Names.Length, valueOf);
    }

    public static void JsonLines(DbDataReader reader, Stream output) => Objects(reader, output, ""u8, "\n"u8, "\n"u8, ""u8);

    public static void JsonArray(DbDataReader reader, Stream output) => Objects(reader, output, "[\n"u8, ",\n"u8, "\n]\n"u8, "[]\n"u8);

    private static void WriteRow(SepWriter csv, int count, Func<int, object?> valueOf)
    {
        using var row = csv.NewRow();
        for (var column = 0; column < count; column++)
        {
            switch (valueOf(column))
            {
                case double number: row[column].Format(number); break;
                case long whole: row[column].Format(whole); break;
                case string text: row[column].Set(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text); break;
                case var other: row[column].Set(Cells.Text(other)); break;
            }
        }
    }

    private static void Objects(DbDataReader reader, Stream output, ReadOnlySpan<byte> open, ReadOnlySpan<byte> between, ReadOnlySpan<byte> close, ReadOnlySpan<byte> empty)
    {
        var cells = new Cells(reader);
        var buffer = new System.Buffers.ArrayBufferWriter<byte>();
        var buffered = new BufferedStream(output, 1 << 16);
        using var json = new Utf8JsonWriter(buffer, Json);
        var isFirst = true;
        for (; reader.Read(); isFirst = false)
        {
            cells.WriteObject(json);
            json.Flush();
            buffered.Write(isFirst ? open : between);
            buffered.Write(buffer.WrittenSpan);
            buffer.ResetWrittenCount();
            json.Reset();
        }
        buffered.Write(isFirst ? empty : close);
        buffered.Flush();
    }
}
