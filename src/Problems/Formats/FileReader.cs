using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems.Formats;

/// <summary>Reads a file with the reader of its format, applies its comments, and says what else a file that fails may be.</summary>
internal sealed class FileReader(SourceText source, FormatEntry entry, ProblemComments comments, bool isNamed)
{
    private bool IsTerms => entry.Format is FileFormat.Coo or FileFormat.Ising;

    /// <summary>Text pasted from a web page has no-break spaces. A name may hold one too, so they are spaces only at a second try.</summary>
    public static Reading[] Read(SourceText source, FileFormat? named)
    {
        try
        {
            return ReadAsItIs(source, named);
        }
        catch (InputException) when (source.WithPlainSpaces() is { } plain)
        {
            return ReadAsItIs(plain, named);
        }
    }

    private static Reading[] ReadAsItIs(SourceText source, FileFormat? named)
    {
        var comments = new ProblemComments(source);
        var (format, note) = named is { } stated ? (stated, null) : FormatDetection.Detect(source, comments);
        if (source.IsArray && format is not (FileFormat.Npy or FileFormat.Matrix or FileFormat.Maxcut))
            throw source.Error(0, "this is a NumPy array file. Use --format npy, or maxcut if it is an adjacency matrix.");
        var entry = FormatTable.Of(source.IsArray && format == FileFormat.Matrix ? FileFormat.Npy : format);
        return source.Convert(() => new FileReader(source, entry, comments, named is not null).Read(note is null ? [] : [note]));
    }

    private Reading[] Read(string[] notes)
    {
        if (entry.IsSelfContained)
            return ReadOrExplain();
        RefuseDeclared();
        var readings = ReadOrExplain();
        // Those of a qubo file's comments that start with c are met only in reading it.
        RefuseDeclared();
        if (!isNamed && readings[0].Doubts is { } doubts)
            notes = [.. notes, .. doubts.Settle()];
        return Array.ConvertAll(readings, reading => Finish(comments.Apply(reading.WithNotes(notes), entry.Format)));
    }

    private Reading Finish(Reading reading)
    {
        if (!IsTerms)
            return reading;
        var problem = comments.Own.Restore(reading.Problem);
        return reading with { Problem = entry.Format == FileFormat.Ising || comments.SpinLine is not null ? Spins.From(problem) : problem };
    }

    /// <summary>What a comment declares is no guess, so it holds under --format too.</summary>
    private void RefuseDeclared()
    {
        if (entry.Format is not (FileFormat.Mtx or FileFormat.Maxcut) && MatrixMarketReader.Fits(source, comments))
            throw source.Error(0, $"this is a Matrix Market file, and no {entry.Word} file. Use --format mtx, or maxcut if it is a graph.");
        // A cut is the same whether its sides are called 0 and 1 or -1 and 1.
        if (comments.SpinLine is { } line && !IsTerms && entry.Format != FileFormat.Maxcut)
            throw source.Error(line,
                $"this comment makes it an Ising model, which a {entry.Word} file cannot be. Use --format ising if its lines are 'i j value'.");
        if (entry.Format == FileFormat.Ising && comments is { HasVariableType: true, SpinLine: null })
            throw source.Error(0, "a comment says that its variables are binary, and those of an Ising model are spins. Use --format coo.");
    }

    private Reading[] ReadOrExplain()
    {
        try
        {
            return entry.Read(source, comments);
        }
        catch (InputException error) when (!isNamed && !entry.IsSelfContained && Alternative() is { } hint)
        {
            throw new InputException($"{error.Message} {hint}");
        }
    }

    private string? Alternative()
    {
        if (entry.Format is FileFormat.Matrix or FileFormat.Qaplib && ListShape.Of(source) is { IsList: true } or { Header: [_, ..] })
            return $"If it is {ListShape.Description}, use {ListShape.Formats}.";
        return FormatTable.ByEnding(source.Name) is null
            ? $"If this is no {entry.Word} file, its layout was not recognised. {FormatDetection.NameIt}"
            : null;
    }
}
