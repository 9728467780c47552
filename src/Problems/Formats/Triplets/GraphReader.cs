using System.Runtime.InteropServices;

namespace Quadrille.Problems.Formats;

/// <summary>A graph whose largest cut is wanted: an edge list, a DIMACS file, or an adjacency matrix in any of the matrix formats.</summary>
internal static class GraphReader
{
    /// <summary>Enough to pass a title, a header and three rows.</summary>
    private const int SampleLines = 6;

    public static Reading Read(SourceText source, ProblemComments comments)
    {
        if (source.IsArray)
            return FromAdjacency(source, NpyReader.Read(source).Problem);
        if (MatrixMarketReader.Fits(source, comments))
            return FromAdjacency(source, MatrixMarketReader.Read(source).Problem);
        if (IsDimacs(source))
            return new Tokenizer(source).Read(ReadDimacs);
        return Table(source) is { } table ? FromAdjacency(source, table) : ListReader.Read(source, ListKind.Edges).AsEdges();
    }

    public static bool IsDimacs(SourceText source)
    {
        var tokens = new Tokenizer(source);
        SkipComments(tokens);
        return FormatDetection.FirstLines(tokens, 1) is [["p" or "P", var kind, ..]] && kind.ToLowerInvariant() is "edge" or "edges" or "col";
    }

    /// <summary>Some files list each edge from both of its ends.</summary>
    private static Reading ReadDimacs(Tokenizer tokens)
    {
        SkipComments(tokens);
        tokens.Word("p");
        tokens.Word("edge");
        var (n, m) = ListReader.ReadCounts(tokens);
        var lines = new TripletReader(tokens, mayLackValues: true);
        var edges = lines.ReadCounted(m, first: 1, n, beforeEach: () =>
        {
            SkipComments(tokens);
            if (!tokens.AtEnd && tokens.Word("e") is var mark and not [(byte)'e' or (byte)'E'])
                throw tokens.Unexpected(mark, "an edge 'e i j'");
        });
        lines.ExpectEnd();
        if (Triangles.Of(n, CollectionsMarshal.AsSpan(edges)) != Filling.Mirrored)
            return new Triplets(n, edges).AsEdges();
        return new Triplets(n, edges.FindAll(edge => edge.Row < edge.Column), null,
            "it lists each edge from both ends, and each was counted once.").AsEdges();
    }

    private static void SkipComments(Tokenizer tokens)
    {
        while (tokens.Peek() is 'c' or 'C')
            tokens.SkipLine();
    }

    /// <summary>A table with wider rows than edges have, or one of two or three rows that is symmetric or triangular, with a zero diagonal.</summary>
    private static Problem? Table(SourceText source)
    {
        if (NestedLists.Read(source) is { } nested)
            return nested.Problem;
        var lines = FormatDetection.FirstLines(TripletReader.Tokenize(source), SampleLines);
        var isWide = lines is [_, _, .., [_, _, not ['{', ..], _, ..]] && !TripletReader.HasIndexColumn(source) && !ListShape.Of(source).HasCounts
            && lines.Count(line => line.Length > 3) >= lines.Count - 2 && lines[0].Length != 2;
        var isTinyWithLabels = lines.Count is 3 or 4 && lines[0].SequenceEqual(lines[1..].Select(line => line[0]));
        return isWide || isTinyWithLabels || IsTinyMatrix(lines) ? MatrixReader.Read(source).Problem : null;
    }

    private static bool IsTinyMatrix(List<string[]> lines)
    {
        if (lines.Count is not (2 or 3) || lines.Exists(line => line.Length != lines.Count))
            return false;
        var places = Enumerable.Range(0, lines.Count).SelectMany(j => Enumerable.Range(0, j + 1).Select(i => (I: i, J: j))).ToList();
        var pairs = places.ConvertAll(place => (Upper: Numbers.Parse(lines[place.I][place.J]), Lower: Numbers.Parse(lines[place.J][place.I])));
        var hasZeroDiagonal = lines.Index().All(row => Numbers.Parse(row.Item[row.Index]) == 0);
        return hasZeroDiagonal
            && (pairs.TrueForAll(pair => pair.Upper == pair.Lower) || pairs.TrueForAll(pair => pair.Upper == 0) || pairs.TrueForAll(pair => pair.Lower == 0));
    }

    private static Reading FromAdjacency(SourceText source, Problem matrix)
    {
        var pairs = matrix.Pairs;
        var entries = new List<Entry>(pairs.Count);
        for (var i = 0; i < pairs.Size; i++)
        {
            for (var k = pairs.Starts[i]; k < pairs.Starts[i + 1]; k++)
                entries.Add(new Entry(i, pairs.Columns[k], pairs.Values[k]));
        }
        var filling = Triangles.Of(pairs.Size, CollectionsMarshal.AsSpan(entries));
        if (filling == Filling.Uneven)
            throw source.Error(0, "the adjacency matrix is not symmetric. Make it so, or keep one triangle.");
        entries.RemoveAll(entry => filling == Filling.Mirrored && entry.Row > entry.Column);
        return new Triplets(pairs.Size, entries, matrix.Names).AsEdges();
    }
}
