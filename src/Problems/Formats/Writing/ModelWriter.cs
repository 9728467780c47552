namespace Quadrille.Problems.Formats;

/// <summary>Writes a model in any of the formats that can be written.</summary>
internal static class ModelWriter
{
    public static IReadOnlyList<FileFormat> Formats { get; } = [FileFormat.Lp, FileFormat.Mps, FileFormat.Qplib, FileFormat.Qubo];

    /// <summary>Why the format cannot hold the model, or null if it can.</summary>
    public static string? Obstacle(WritableModel model, FileFormat format) => format switch
    {
        FileFormat.Qubo when model.Rows.Count > 0 || model.Columns.Any(column => !column.IsBinary) => "the qubo format cannot hold constraints. Write .lp, .mps or .qplib.",
        _ => model.Columns.Count == 0 ? "the problem has no variables, so there is nothing to write." : null,
    };

    /// <summary>Returns the number of variables whose names had to be replaced.</summary>
    public static int Write(WritableModel model, FileFormat format, string name, TextWriter output)
    {
        var (safe, renamed) = model.WithSafeNames(format);
        var title = SafeNames.For(FileFormat.Lp, [name.Length > 0 ? name : "model"])[0];
        output.NewLine = "\n";
        Action<WritableModel, string, TextWriter> write = format switch
        {
            FileFormat.Lp => LpWriter.Write,
            FileFormat.Mps => MpsWriter.Write,
            FileFormat.Qplib => QplibWriter.Write,
            _ => QuboWriter.Write,
        };
        write(safe, title, output);
        return renamed;
    }
}
