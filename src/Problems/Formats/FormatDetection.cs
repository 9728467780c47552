namespace Quadrille.Problems.Formats;

/// <summary>Recognises a file's format from its name and, where the ending does not settle it, from its first lines.</summary>
internal static class FormatDetection
{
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
    public static (FileFormat Format, string? Note) Detect(SourceText source)
    {
        if (FromEnding(source.Name) is { } stated)
            return (stated, null);
        if (Path.GetExtension(source.Name).ToLowerInvariant() is ".yaml" or ".yml")
            throw source.Error(0, "this is a sweep file, and no instance. Give it to 'quadrille run'.");
        var lines = FirstLines(source);
        if (lines.Count == 0)
            throw source.Error(0, "the file is empty.");
        return FromContent(lines) switch
        {
            FileFormat.Maxcut => EdgeList(source),
            FileFormat.Matrix => (FileFormat.Matrix, "read as a square matrix Q, for the minimum of x'Qx. Use --format if it is something else."),
            { } format => (format, null),
            null => throw source.Error(1, $"the format is not recognised. Name it with --format: {string.Join(", ", Enum.GetNames<FileFormat>()).ToLowerInvariant()}."),
        };
    }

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
            return FileFormat.Qkp;
        if (!IsWhole(first[0]) || (first.Length > 1 && !IsWhole(first[1])) || (first.Length > 2 && IsNumber(first[2])))
            return lines.Exists(line => line.Any(word => word.Any(char.IsAsciiDigit))) ? FileFormat.Matrix : null;
        if (first.Length == 1)
            return second.Length == 2 && lines.ElementAtOrDefault(2)?.Length != 2 ? FileFormat.Orlib : FileFormat.Qaplib;
        if (lines.Count == 2 && second.Length == 2)
            return FileFormat.Matrix;
        // "n optimum" heads a QAP and "n m" an edge list, whose entries are three words and never start with 0.
        return second.Length > 3 || (second is ["0", ..] && first[0] is "1" or "2" or "3") ? FileFormat.Qaplib : FileFormat.Maxcut;
    }

    private static (FileFormat, string) EdgeList(SourceText source)
    {
        var because = WithoutGzip(source.Name).EndsWith(".sparse", StringComparison.OrdinalIgnoreCase) ? "of its ending"
            : HasDiagonalEntry(source) ? "it has diagonal entries"
            : null;
        return because is null
            ? (FileFormat.Maxcut, "read as a max-cut graph, because it has no diagonal entries. Use --format biqmac if it is a matrix to minimise.")
            : (FileFormat.Biqmac, $"read as a Biq Mac matrix to minimise, because {because}. Use --format maxcut if it is a graph.");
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

    /// <summary>The first words of the first lines that are neither blank nor comments.</summary>
    private static List<string[]> FirstLines(SourceText source)
    {
        var tokens = new Tokenizer(source);
        var lines = new List<string[]>();
        for (; lines.Count < 4 && !tokens.AtEnd; tokens.SkipLine())
        {
            var words = new List<string>();
            while (words.Count < 8 && !tokens.AtLineEnd)
                words.Add(tokens.Text("a word"));
            lines.Add([.. words]);
        }
        return lines;
    }

    private static bool IsWhole(string word) => word.All(char.IsAsciiDigit);

    private static bool IsNumber(string word) => Numbers.TryParse(System.Text.Encoding.UTF8.GetBytes(word), out _);

    private static string WithoutGzip(string name) => name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
}
