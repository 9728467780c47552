namespace Quadrille.Problems.Formats;

/// <summary>
/// Recognises other tools' layouts, so that none is taken for a format that it resembles, and a refusal can name it.
/// </summary>
internal static class OtherLayouts
{
    /// <summary>Enough lines to see past a header, and words to tell a row of a matrix from a term.</summary>
    private const int SampleLines = 40;
    private const int SampleWords = 8;

    /// <summary>
    /// Refuses a file whose comments declare another layout. That is no guess, so it holds under --format too.
    /// </summary>
    public static void RefuseDeclared(SourceText source, ProblemComments comments, FileFormat format)
    {
        if (comments.HasMatrixMarketBanner && !IsPlainEdgeList(source))
            throw source.Error(0, Layout.MatrixMarket.Refusal);
        // A cut is the same whether its sides are called 0 and 1 or -1 and 1.
        if (comments.SpinLine is { } line && format != FileFormat.Maxcut)
            throw source.Error(line, Layout.Ising.Refusal);
    }

    /// <summary>
    /// Refuses a file of bare numbers whose ending or comments speak against the format that its lines suggest.
    /// </summary>
    public static void RefuseMarked(SourceText source, string ending, ProblemComments comments, FileFormat guess)
    {
        if (guess is not (FileFormat.Maxcut or FileFormat.Qaplib or FileFormat.Orlib or FileFormat.Matrix))
            return;
        if (comments.SpinLine is { } line)
            throw source.Error(line, Layout.Ising.Refusal);
        if (Marked(ending, comments, guess) is { } layout)
        {
            throw source.Error(0, $"{layout.Refusal} If it is in one of Quadrille's formats after all, "
                + "name that with --format.");
        }
    }

    /// <summary>The layout that the first lines resemble, for a file that could not be read.</summary>
    public static Layout? Resembled(SourceText source, FileFormat tried)
    {
        var lines = Sample(source);
        return lines.Count == 0 ? null : ByKeywords(lines, tried) ?? ByShape(lines, tried);
    }

    private static Layout? Marked(string ending, ProblemComments comments, FileFormat guess) => ending switch
    {
        ".qh" => Layout.Qubist,
        ".ising" => Layout.Ising,
        ".bq" when guess == FileFormat.Maxcut => Layout.PairsOnce,
        ".coo" => Layout.Terms,
        ".edgelist" or ".edges" when guess != FileFormat.Maxcut => Layout.Edges,
        _ when comments.HasVariableType && guess != FileFormat.Matrix => Layout.Terms,
        _ => null,
    };

    private static Layout? ByKeywords(List<string[]> lines, FileFormat tried)
    {
        var first = lines.Find(line => line[0] is not ("c" or "C") && line[0][0] != '*') ?? lines[0];
        return first switch
        {
            [['{', ..], ..] => Layout.Json,
            [['[', ..] and not "[", ..] when lines.Count == 1 => Layout.NestedLists,
            ["[", ..] when tried != FileFormat.Matrix || lines[0].Length == 1 => Layout.NestedLists,
            ["p", "edge" or "edges" or "col", ..] => Layout.Dimacs,
            ["min:" or "max:", ['+' or '-', ..] and var factor, ['x' or '~', ..], ..]
                when IsNumber(factor) && tried != FileFormat.Lp => Layout.Opb,
            ["1" or "-1", "=", ..] => Layout.BiqCrunch,
            [_, _, "int" or "float"] when IsIndex(first[0]) && IsIndex(first[1]) => Layout.KnapsackEdges,
            _ => null,
        };
    }

    private static Layout? ByShape(List<string[]> lines, FileFormat tried)
    {
        var first = lines[0];
        var below = lines[1..];
        if (below.Count == 0)
            return null;
        var isHeaderOfTwo = first.Length == 2 && first.All(IsIndex);
        if (below.TrueForAll(IsTerm) && isHeaderOfTwo)
            return below.Exists(line => line[0] == "0" || line[1] == "0") ? Layout.FromZero : null;
        if (below.TrueForAll(IsTerm))
            return first.Length is 1 or 3 ? Layout.Terms : null;
        if (below.TrueForAll(line => line is [_, _] or [_, _, ['{', ..], ..] && IsIndex(line[0]) && IsIndex(line[1])))
            return Layout.Edges;

        var isAllNumbers = lines.TrueForAll(line => line.All(IsNumber));
        var hasWideRows = isAllNumbers && below[0].Length > 3;
        if (hasWideRows && first.Length == 3 && IsIndex(first[0]) && Numbers.Parse(first[0]) >= below[0].Length)
            return Layout.QapWithValues;
        var isSquare = hasWideRows && lines.TrueForAll(line => line.Length == Math.Min(lines.Count, SampleWords));
        return isSquare && tried == FileFormat.Maxcut ? Layout.Adjacency : null;
    }

    /// <summary>
    /// Graphs are often cut out of a Matrix Market file by giving it the header <c>n m</c>, with the banner left in.
    /// </summary>
    private static bool IsPlainEdgeList(SourceText source) => Sample(source) is [[_, _], [_, _, _], ..];

    /// <summary>The first words of the first lines that are neither blank nor comments. Commas separate words too.</summary>
    private static List<string[]> Sample(SourceText source) =>
    [
        .. FormatDetection.FirstLines(source, SampleLines)
            .Select(line => line.SelectMany(Cells).Take(SampleWords).ToArray())
            .Where(line => line.Length > 0),
    ];

    private static IEnumerable<string> Cells(string word) =>
        word.Split([',', ';', '"'], SampleWords + 1, StringSplitOptions.RemoveEmptyEntries).Take(SampleWords);

    private static bool IsTerm(string[] line) => line is [var i, var j, var value] && IsIndex(i) && IsIndex(j) && IsNumber(value);

    private static bool IsIndex(string word) => Numbers.Parse(word) is >= 0 and var value && double.IsInteger(value);

    private static bool IsNumber(string word) => Numbers.Parse(word) is not null;
}
