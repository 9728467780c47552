namespace Quadrille.Problems.Formats;

/// <summary>The first lines of a file, as a list of terms or edges would have them.</summary>
/// <param name="Header">The words of a header row that names two indices, if there is one.</param>
/// <param name="Size">The lone number that may come next.</param>
/// <param name="Body">The cells of the lines after those, and after a line <c>n m</c>.</param>
internal sealed record ListShape(string[] Header, double? Size, List<string[]> Body)
{
    public const string Description = "a list of terms 'i j q' or of edges";
    public const string Formats = "--format coo for a QUBO, ising for spins, or maxcut for a graph";

    private const int SampleLines = 12;
    private const int MostTitleLines = 3;

    /// <summary>Fewer lines of two or three cells may be a square table with its labels.</summary>
    private const int LeastRowsOfList = 5;

    public bool HasCounts { get; private init; }

    public bool IsTerms =>
        Body.Count > 0 && Body.TrueForAll(line => line is [_, _, var value] && HasIndices(line) && Numbers.Parse(value) is not null);

    public bool IsEdges => Header.Length == 2
        || (Header.Length == 0 && Body.Count > 0 && Body.TrueForAll(line => line is [_, _] or [_, _, ['{', ..], ..] && HasIndices(line)));

    public bool IsList => IsTerms || IsEdges;

    /// <summary>Whether it can be nothing but a list, or its header says that it is one. Then even a list with a bad cell is read as such.</summary>
    public bool IsSurelyList => Header.Length > 0
        ? Body.Count >= LeastRowsOfList || (IsTerms && (Body.Count != Header.Length || TermLists.NamesValue(Header[^1])))
            || (Header.Length == 2 && Body.TrueForAll(line => line.Length == 2 && HasIndices(line)))
        : IsList && (Body.Count >= LeastRowsOfList || Body[0] is [_, _, ['{', ..], ..]);

    public static ListShape Of(SourceText source)
    {
        var tokens = TripletReader.Tokenize(source);
        var hasIndexColumn = TripletReader.HasIndexColumn(source);
        var lines = FormatDetection.FirstLines(tokens, SampleLines);
        var titles = lines.Take(MostTitleLines).TakeWhile(line => Numbers.Parse(line[0]) is null).Count();
        var named = lines.FindIndex(0, titles, TermLists.NamesIndices);
        var header = named < 0 ? [] : lines[named];
        titles = named < 0 ? titles : named + 1;
        var body = lines[titles..].ConvertAll(line => hasIndexColumn ? line[1..] : line);
        return body switch
        {
            [[var size], _, ..] => new(header, Numbers.Parse(size), body[1..]),
            [[_, _], [_, _, not ['{', ..]], ..] when named < 0 => new(header, null, body[1..]) { HasCounts = true },
            _ => new(header, null, body),
        };
    }

    private static bool HasIndices(string[] line) => line[..2].All(word => Numbers.Parse(word) is >= 0 and var index && double.IsInteger(index));
}
