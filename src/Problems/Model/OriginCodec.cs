using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems;

/// <summary>The part of a stored problem that holds its <see cref="Origin"/>. It is hashed too, so its layout must never change.</summary>
internal static class OriginCodec
{
    private const int None = -1;

    public static void Write(BinaryWriter writer, Origin origin)
    {
        var model = origin.Model;
        writer.Write(model.Constant);
        writer.WriteList(model.Columns, column =>
        {
            writer.Write(column.Name);
            writer.Write(column.IsSpin);
            writer.Write(column.IsInteger);
            writer.WriteArray([column.Cost + 0.0, column.Lower + 0.0, column.Upper + 0.0]);
        });
        writer.WriteArray<Entry>(model.Products);
        writer.WriteList(model.Rows, row =>
        {
            writer.Write(row.Name ?? "");
            writer.WriteArray([row.Lower + 0.0, row.Upper + 0.0]);
            writer.WriteArray<Entry>([.. row.Products ?? []]);
            writer.Write(row.Condition is var (variable, value) ? (2 * variable) + (value ? 1 : 0) : None);
        });
        writer.WriteMatrix(model.Terms);
        writer.WriteList(model.Sets, set =>
        {
            writer.Write(set.Name);
            writer.WriteArray<int>([.. set.Variables]);
        });
        writer.WriteList(origin.Codes, code =>
        {
            writer.Write(code.Offset + 0.0);
            writer.Write(code.FirstBit);
            writer.Write(code.Most);
            writer.Write(code.Step);
            writer.Write(code.DefiningRow ?? None);
        });
        writer.WriteList(origin.Helpers, helper => writer.WriteArray([(int)helper.Kind, helper.First, helper.Second]));
    }

    public static Origin Read(BinaryReader reader, Sense sense)
    {
        var model = new UserModel(
            sense,
            reader.ReadDouble(),
            reader.ReadList(() => ReadColumn(reader)),
            reader.ReadArray<Entry>(),
            reader.ReadList(() => ReadRow(reader)),
            reader.ReadMatrix(),
            reader.ReadList(() => new Sos1(reader.ReadString(), [.. reader.ReadArray<int>()])));
        var codes = reader.ReadList(() => ReadCode(reader));
        var helpers = reader.ReadList(reader.ReadArray<int>);
        return new Origin(model, codes, Array.ConvertAll(helpers, helper => new Helper((HelperKind)helper[0], helper[1], helper[2])));
    }

    private static Code ReadCode(BinaryReader reader)
    {
        var code = new Code(reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadInt32());
        return reader.ReadInt32() is var row and not None ? code with { DefiningRow = row } : code;
    }

    private static Column ReadColumn(BinaryReader reader)
    {
        var name = reader.ReadString();
        var column = reader.ReadBoolean() ? Column.Spin(name) : new Column(name);
        column.IsInteger = reader.ReadBoolean();
        var numbers = reader.ReadArray<double>();
        return column with { Cost = numbers[0], Lower = numbers[1], Upper = numbers[2] };
    }

    private static Row ReadRow(BinaryReader reader)
    {
        var name = reader.ReadString();
        var sides = reader.ReadArray<double>();
        var products = reader.ReadArray<Entry>();
        var condition = reader.ReadInt32();
        return new Row(name.Length == 0 ? null : name)
        {
            Lower = sides[0],
            Upper = sides[1],
            Products = products.Length == 0 ? null : [.. products],
            Condition = condition == None ? null : (condition / 2, condition % 2 == 1),
        };
    }
}
