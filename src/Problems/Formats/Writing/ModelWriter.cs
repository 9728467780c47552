using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems.Formats;

/// <summary>Writes a model in any of the formats that can be written.</summary>
internal static class ModelWriter
{
    public static IReadOnlyList<FileFormat> Formats { get; } = [.. FormatTable.All.Where(entry => entry.Write is not null)
        .Select(entry => entry.Format)];

    /// <summary>The format that is written under a path's ending, if there is one.</summary>
    public static FileFormat? FormatOf(string path) =>
        FormatTable.ByEnding(path) is { Write: not null } entry && FormatTable.EndingOf(path) != ".qh" && !Compression.IsOnlyRead(path)
            ? entry.Format
            : null;

    /// <summary>The problem as the format is to hold it. An Ising model stays in spins wherever it can.</summary>
    public static WritableModel ModelOf(Problem problem, FileFormat format)
    {
        var isInSpins = format == FileFormat.Ising || (format is FileFormat.Coo or FileFormat.Bqm && Spins.IsIsing(problem));
        return isInSpins && problem.ConstraintCount == 0
            ? WritableModel.Of(Spins.TermsOf(problem)) with { IsInSpins = true }
            : WritableModel.Of(problem);
    }

    /// <summary>Why the format cannot hold the model, or null if it can.</summary>
    public static string? Obstacle(WritableModel model, FileFormat format)
    {
        var entry = FormatTable.Of(format);
        if (!entry.HoldsConstraints && (model.Rows.Count > 0 || model.Columns.Any(column => !column.IsBinary)))
            return $"the {entry.Word} format cannot hold constraints. Write .lp, .mps or .qplib, or make them penalties with --penalty auto.";
        return model.Columns.Count == 0 ? "the problem has no variables, so there is nothing to write." : null;
    }

    /// <summary>Returns the number of variables whose names had to be replaced.</summary>
    public static int Write(WritableModel model, FileFormat format, string name, TextWriter output)
    {
        var (safe, renamed) = format == FileFormat.Bqm ? (model, 0) : model.WithSafeNames(format);
        var title = SafeNames.For(FileFormat.Lp, [name.Length > 0 ? name : "model"])[0];
        output.NewLine = "\n";
        FormatTable.Of(format).Write!(safe, title, output);
        return renamed;
    }
}
