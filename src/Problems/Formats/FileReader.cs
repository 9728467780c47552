namespace Quadrille.Problems.Formats;

/// <summary>
/// Reads a file with the reader of its format, applies its comments, and explains a failure by the layout that it
/// has.
/// </summary>
internal sealed class FileReader(SourceText source, FileFormat format, ProblemComments comments, bool isNamed)
{
    private TableDoubts? _doubts;

    /// <summary>LP, MPS and QPLIB files have keywords for all that they state, and comments of their own.</summary>
    private bool IsPlain => format is not (FileFormat.Lp or FileFormat.Mps or FileFormat.Qplib);

    public static Reading[] Read(SourceText source, FileFormat? named)
    {
        var comments = new ProblemComments(source);
        var (format, note) = named is { } stated ? (stated, null) : FormatDetection.Detect(source, comments);
        return new FileReader(source, format, comments, named is not null).Read(note is null ? [] : [note]);
    }

    private Reading[] Read(string[] notes)
    {
        if (!IsPlain)
            return ReadOrExplain();
        OtherLayouts.RefuseDeclared(source, comments, format);
        var readings = ReadOrExplain();
        // Those of a qubo file's comments that start with c are met only in reading it.
        OtherLayouts.RefuseDeclared(source, comments, format);
        if (!isNamed && _doubts is not null)
            notes = [.. notes, .. _doubts.Settle(comments.HasVariableType)];
        return Array.ConvertAll(readings, reading => comments.Apply(reading.WithNotes(notes), format));
    }

    private Reading[] ReadOrExplain()
    {
        try
        {
            return ReadFormat();
        }
        catch (InputException error) when (Explain(error.Message) is { } explained)
        {
            throw explained;
        }
    }

    private Reading[] ReadFormat()
    {
        var tokens = new Tokenizer(source);
        return format switch
        {
            FileFormat.Qaplib => [new(tokens.Read(QaplibReader.Read))],
            FileFormat.Qkp => [new(tokens.Read(QkpReader.Read))],
            FileFormat.Biqmac => [new(tokens.Read(EdgeListReader.ReadBiqMac))],
            FileFormat.Orlib => [.. tokens.Read(EdgeListReader.ReadOrLibrary).Select(problem => new Reading(problem))],
            FileFormat.Maxcut => [new(tokens.Read(EdgeListReader.ReadMaxCut))],
            FileFormat.Qubo => [new(tokens.Read(lines => QuboReader.Read(lines, comments)))],
            FileFormat.Qplib => [QplibReader.Read(source)],
            FileFormat.Lp => [LpReader.Read(source)],
            FileFormat.Mps => [MpsReader.Read(source)],
            FileFormat.Matrix => [ReadMatrix()],
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    private Reading ReadMatrix()
    {
        (var problem, _doubts) = MatrixReader.Read(source);
        return new Reading(problem);
    }

    /// <summary>
    /// A reader's complaint misleads where the file is in another layout, or may be. Null if it stands as it is.
    /// </summary>
    private InputException? Explain(string complaint)
    {
        var word = format.ToString().ToLowerInvariant();
        if (OtherLayouts.Resembled(source, format) is { } layout)
            return source.Error(0, $"{layout.Refusal} As {word} it fails at {complaint}");
        var isGuess = !isNamed && IsPlain && FormatDetection.FromEnding(source.Name) is null;
        return isGuess
            ? new InputException($"{complaint} If this is no {word} file, its layout was not recognised. "
                + FormatDetection.NameIt)
            : null;
    }
}
