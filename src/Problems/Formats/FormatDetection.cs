namespace Quadrille.Problems.Formats;

/// <summary>Recognises a file's format from its name and, where the ending does not settle it, from its first lines.</summary>
internal static class FormatDetection
{
    private const int MaxWords = 8;

    private static readonly Dictionary<string, FileFormat?> Endings = new(StringComparer.OrdinalIgnoreCase)
    {
        [".lp"] = FileFormat.Lp,
        [".mps"] = FileFormat.Mps,
        [".qplib"] = FileFormat.Qplib,
        [".qubo"] = FileFormat.Qubo,
        [".csv"] = FileFormat.Matrix,
        [".tsv"] = FileFormat.Matrix,
        [".mc"] = FileFormat.Maxcut,
        [".qkp"] = FileFormat.Qkp,
        [".qap"] = FileFormat.Qaplib,
        [".sparse"] = null,
        [".dat"] = null,
        [".txt"] = null,
    };

    /// <summary>What to do about a layout that was not recognised.</summary>
    public static string NameIt => $"Name it with --format: {string.Join(", ", Enum.GetNames<FileFormat>()).ToLowerInvariant()}.";

    /// <summary>The file's name without its folder and its format's ending. The ".0" of g05_60.0 is no such ending.</summary>
    public static string InstanceName(string path)
    {
        if (path.Split('#') is [.. var file, var number] && file.Length > 0 && number.Length > 0 && IsWhole(number))
            return $"{InstanceName(string.Join('#', file))}#{number}";
        var name = WithoutGzip(Path.GetFileName(path));
        return Endings.ContainsKey(Path.GetExtension(name)) ? Path.GetFileNameWithoutExtension(name) : name;
    }

    public static FileFormat? FromEnding(string path) => Endings.GetValueOrDefault(Path.GetExtension(WithoutGzip(path)));

    /// <summary>The format, and a sentence for the user where another reading was possible.</summary>
    public static (FileFormat Format, string? Note) Detect(SourceText source, ProblemComments? comments = null)
    {
        var stated = FromEnding(source.Name);
        if (stated is { } format and not FileFormat.Maxcut)
            return (format, null);
        comments ??= new ProblemComments(source);
        if (stated is FileFormat.Maxcut)
            return ByGraphEnding(source, comments);

        var ending = Path.GetExtension(WithoutGzip(source.Name)).ToLowerInvariant();
        if (ending is ".yaml" or ".yml")
            throw source.Error(0, "this is a sweep file, and no instance. Give it to 'quadrille run'.");
        var lines = FirstLines(source, 4);
        if (lines.Count == 0)
            throw source.Error(0, "the file is empty.");
        var guess = FromContent(lines) ?? throw source.Error(1, $"the layout was not recognised. {NameIt}");
        OtherLayouts.RefuseMarked(source, ending, comments, guess);
        return guess switch
        {
            FileFormat.Maxcut => EdgeList(source, ending, comments),
            FileFormat.Qaplib when TermLists.RivalsQap(source) => throw source.Error(0, Layout.Terms.Or(guess, "a QAP")),
            FileFormat.Matrix => (guess, "read as a square matrix Q, for the minimum of x'Qx. "
                + "Use --format if it is something else."),
            _ => (guess, null),
        };
    }

    /// <summary>The first words of the first lines that are neither blank nor comments.</summary>
    public static List<string[]> FirstLines(SourceText source, int count)
    {
        var tokens = new Tokenizer(source);
        var lines = new List<string[]>();
        for (; lines.Count < count && !tokens.AtEnd; tokens.SkipLine())
        {
            var words = new List<string>();
            while (words.Count < MaxWords && !tokens.AtLineEnd)
                words.Add(tokens.Text("a word"));
            lines.Add([.. words]);
        }
        return lines;
    }

    private static (FileFormat, string?) ByGraphEnding(SourceText source, ProblemComments comments) =>
        comments.ObjectiveOffsetLine is { } line
            ? throw source.Error(line, "this fits two formats: the ending is that of a graph, "
                + "and this comment that of QOBLIB's matrices to minimise. Use --format maxcut or --format biqmac.")
            : (FileFormat.Maxcut, null);

    private static FileFormat? FromContent(List<string[]> lines)
    {
        var (first, second) = (lines[0], lines.ElementAtOrDefault(1) ?? []);
        if (second is [var type, ..] && QplibReader.IsType(type) && lines.ElementAtOrDefault(2) is [['m' or 'M', ..], ..])
            return FileFormat.Qplib;
        if (first[0][0] == '\\' || (first[0][0] is 'm' or 'M' && LpLexer.IsKeyword(first[0].TrimEnd(':'))))
            return FileFormat.Lp;
        if (first[0][0] == '*' || first[0].ToUpperInvariant() is "NAME" or "ROWS" or "OBJSENSE")
            return FileFormat.Mps;
        if (first[0].ToLowerInvariant() is "c" or "p" && !(second is [var cell, ..] && IsNumber(cell) && first is not [_, "qubo" or "QUBO", ..]))
            return FileFormat.Qubo;
        if (!IsNumber(first[0]) && second is [var size] && IsWhole(size) && lines.Count > 3)
            return HasSquareRows(lines) ? null : FileFormat.Qkp;
        if (!IsWhole(first[0]) || (first.Length > 1 && !IsWhole(first[1])) || (first.Length > 2 && IsNumber(first[2])))
            return lines.Exists(line => line.Any(word => word.Any(char.IsAsciiDigit))) ? FileFormat.Matrix : null;
        if (first.Length == 1)
            return second.Length == 2 && lines.ElementAtOrDefault(2)?.Length != 2 ? FileFormat.Orlib : FileFormat.Qaplib;
        if (lines.Count == 2 && second.Length == 2)
            return FileFormat.Matrix;
        // "n optimum" heads a QAP and "n m" an edge list, whose entries are three words and never start with 0.
        return second.Length > 3 || (second is ["0", ..] && first[0] is "1" or "2" or "3") ? FileFormat.Qaplib : FileFormat.Maxcut;
    }

    /// <summary>
    /// A knapsack's rows get shorter. Two rows of n below the size are those of a matrix or a QAP with a title.
    /// </summary>
    private static bool HasSquareRows(List<string[]> lines) =>
        lines[2].Length is > 3 and < MaxWords and var width && lines[3].Length == width && Numbers.Parse(lines[1][0]) == width;

    private static (FileFormat, string) EdgeList(SourceText source, string ending, ProblemComments comments)
    {
        var because = ending is ".sparse" or ".qs" ? "of its ending"
            : comments.ObjectiveOffsetLine is not null ? "it has QOBLIB's comment ObjectiveOffset"
            : HasDiagonalEntry(source) ? "it has diagonal entries"
            : null;
        return because is null
            ? (FileFormat.Maxcut, "read as a max-cut graph, because it has no diagonal entries. Use --format biqmac if it is a matrix to minimise.")
            : (FileFormat.Biqmac, $"read as a Biq Mac matrix to minimise, in which a pair counts twice, because {because}. "
                + "Use --format maxcut if it is a graph, or --sense max if it is one of MQLib's.");
    }

    private static bool HasDiagonalEntry(SourceText source)
    {
        var tokens = new Tokenizer(source);
        tokens.Word("the header");
        for (tokens.SkipLine(); !tokens.AtEnd; tokens.SkipLine())
        {
            var i = tokens.Word("an index");
            if (!tokens.AtLineEnd && i.SequenceEqual(tokens.Word("an index")))
                return true;
        }
        return false;
    }

    private static bool IsWhole(string word) => word.All(char.IsAsciiDigit);

    private static bool IsNumber(string word) => Numbers.Parse(word) is not null;

    private static string WithoutGzip(string name) => name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
}
