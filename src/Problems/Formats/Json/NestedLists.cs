namespace Quadrille.Problems.Formats;

/// <summary>A square matrix as a list of its rows, as JSON and Python write it.</summary>
internal static class NestedLists
{
    /// <summary>Null for other text, such as NumPy's print of an array, which has no commas and is a table.</summary>
    public static Reading? Read(SourceText source)
    {
        var text = source.Bytes.AsSpan().Trim(" \t\r\n"u8);
        var isNested = text is [(byte)'[', .. var inner] && inner.TrimStart(" \t\r\n"u8) is [(byte)'[', ..];
        if (!isNested || !text.Contains((byte)',') || IsTable(source))
            return null;

        var json = new JsonCursor(source);
        json.Next();
        var builder = new ProblemBuilder();
        var rows = 0;
        for (; json.NextItem(); rows++)
        {
            var row = json.NumberList("entries of a row");
            if (rows == 0)
                builder.AddVariables(row.Count);
            if (row.Count != builder.VariableCount || rows == row.Count)
                throw json.Error($"row {rows + 1} has {row.Count} entries and the first has {builder.VariableCount}, and the matrix must be square.");
            for (var j = 0; j < row.Count; j++)
                builder.AddTerm(row[j], rows, j);
        }
        if (rows != builder.VariableCount)
            throw json.Error($"the matrix has {rows} rows and {builder.VariableCount} columns, and must be square.");
        json.ExpectEnd();
        return new Reading(builder.Build());
    }

    /// <summary>With a row on each line it is a table too, and that reader also takes numbers that JSON does not, such as "1.".</summary>
    private static bool IsTable(SourceText source)
    {
        var text = source.Bytes.AsSpan().Trim(" \t\r\n"u8);
        var firstLine = text.IndexOf((byte)'\n') is >= 0 and var end ? text[..end] : [];
        return firstLine.Count((byte)']') == 1 && firstLine.Count((byte)'[') == 2;
    }
}
