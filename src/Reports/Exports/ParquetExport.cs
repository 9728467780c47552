using System.Data.Common;
using System.Text.Json;
using Parquet;
using Parquet.Schema;

namespace Quadrille.Reports.Exports;

/// <summary>Writes rows of the view <c>results</c> as Parquet, one row group at a time.</summary>
internal static class ParquetExport
{
    /// <summary>Small enough that a column stays off the large-object heap, which is collected seldom and would grow with the file.</summary>
    private const int GroupRows = 5_000;

    public static async Task WriteAsync(DbDataReader reader, Stream output)
    {
        var cells = new Cells(reader);
        var types = typeof(ResultRecord).GetProperties().ToDictionary(
            property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name), property => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType);
        var columns = Array.ConvertAll(cells.Names, name => Type.GetTypeCode(types[name]) switch
        {
            TypeCode.Int64 => Column.Of<long>(new DataField<long?>(name)),
            TypeCode.Double => Column.Of<double>(new DataField<double?>(name)),
            TypeCode.Boolean => Column.Of<bool>(new DataField<bool?>(name)),
            TypeCode.DateTime => Column.Of<DateTime>(new DateTimeDataField(name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Micros, isNullable: true)),
            _ => Column.OfText(new DataField<string?>(name)),
        });

        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(columns.Select(column => column.Field)), output);
        for (var count = GroupRows; count == GroupRows;)
        {
            for (count = 0; count < GroupRows && reader.Read(); count++)
            {
                for (var k = 0; k < columns.Length; k++)
                    columns[k].Set(count, cells[k]);
            }
            if (count == 0)
                break;
            using var group = writer.CreateRowGroup();
            foreach (var column in columns)
                await column.WriteAsync(group, count);
        }
    }

    private sealed record Column(DataField Field, Action<int, object?> Set, Func<ParquetRowGroupWriter, int, Task> WriteAsync)
    {
        public static Column Of<T>(DataField field) where T : struct
        {
            var values = new T?[GroupRows];
            return new Column(
                field,
                (row, value) => values[row] = value is null ? null : value as T? ?? (T)Convert.ChangeType(value, typeof(T), null),
                (group, count) => group.WriteAsync<T>(field, new ReadOnlyMemory<T?>(values, 0, count)));
        }

        public static Column OfText(DataField field)
        {
            var values = new string?[GroupRows];
            return new Column(field, (row, value) => values[row] = (string?)value, (group, count) => group.WriteAsync(field, values[..count]));
        }
    }
}
