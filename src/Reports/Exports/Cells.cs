using System.Data.Common;
using System.Globalization;
using System.Text.Json;

namespace Quadrille.Reports.Exports;

/// <summary>The values of a query's rows, made the same on both databases.</summary>
internal sealed class Cells
{
    private readonly DbDataReader _reader;

    public Cells(DbDataReader reader)
    {
        _reader = reader;
        Names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
    }

    public string[] Names { get; }

    /// <summary>A value of the current row. SQLite has no type for a flag or a time, so the views' columns of those kinds are known by name.</summary>
    public object? this[int column] => _reader.GetValue(column) switch
    {
        DBNull => null,
        long flag and (0 or 1) when Names[column] is "verified" or "superseded" or "starved" or "dropped" => flag == 1,
        string text when Names[column].EndsWith("_at", StringComparison.Ordinal)
            && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var time) => time,
        int whole => (long)whole,
        short whole => (long)whole,
        float number => (double)number,
        var value => value,
    };

    public static string Text(object? value) => value switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture),
        byte[] bytes => Convert.ToHexStringLower(bytes),
        Array items => $"{{{string.Join(',', items.Cast<object?>().Select(Text))}}}",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    public void WriteObject(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        for (var column = 0; column < Names.Length; column++)
        {
            json.WritePropertyName(Names[column]);
            switch (this[column])
            {
                case null: json.WriteNullValue(); break;
                case bool flag: json.WriteBooleanValue(flag); break;
                case long whole: json.WriteNumberValue(whole); break;
                case decimal number: json.WriteNumberValue(number); break;
                case double number when double.IsFinite(number): json.WriteNumberValue(number); break;
                case var other: json.WriteStringValue(Text(other)); break;
            }
        }
        json.WriteEndObject();
    }
}
