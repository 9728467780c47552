namespace Quadrille.Problems.Formats;

/// <summary>
/// A square table of numbers need not be a matrix Q. This asks what else it could be, unless --format has said.
/// </summary>
/// <param name="source">The file.</param>
/// <param name="header">The nearest line above the numbers, be it a header or a title.</param>
/// <param name="body">The rows of numbers, with their labels.</param>
/// <param name="left">The number of columns of labels.</param>
internal sealed class TableDoubts(SourceText source, TableRow? header, List<TableRow> body, int left)
{
    private const string AsMatrix = "a square matrix Q";

    /// <summary>Fewer numbers than this count up by chance.</summary>
    private const int LeastCount = 4;

    private static readonly string[] IndexWords = ["", "id", "index", "idx", "no", "nr", "Unnamed: 0"];

    private int Size => body.Count;

    private IEnumerable<int> Indices => Enumerable.Range(0, Size);

    /// <summary>The places above the diagonal.</summary>
    private IEnumerable<(int I, int J)> Pairs => Indices.SelectMany(j => Enumerable.Range(0, j).Select(i => (i, j)));

    /// <summary>Refuses a table that fits another layout as well. Returns a note on one that fits it less well.</summary>
    public string[] Settle()
    {
        var list = AsList();
        if (list is not null && FitsList(list))
            throw FormatDetection.FitsListToo(source, FileFormat.Matrix, AsMatrix);
        if (HidesIndexColumn())
        {
            throw source.Error(body[0].Line, "the first column looks like an index, "
                + $"and the {Size} rows then have {Size - 1} columns of numbers, which is not square. "
                + "Use --format matrix if that column is part of Q.");
        }
        if (IsAdjacencyMatrix())
            return ["it may be the adjacency matrix of a graph, and x'Qx is not the weight of a cut. Use --format maxcut for that."];
        if (list is [[_, _, _], ..] && !HasNamedColumns())
            return ["its three columns were not taken for a list of terms 'i j q'."];
        return FirstRowCounts()
            ? ["its first row counts up, and was taken as data. If it is a header, a row is missing."]
            : [];
    }

    /// <summary>The rows as a list of terms or of edges would have them, or null if they cannot be one.</summary>
    private double[][]? AsList()
    {
        if (Size is not (2 or 3) || (left == 1 && body[0].Texts.ContainsKey(0)))
            return null;
        // In a list of two terms the first indices may have passed for an index column, unless the header marks one.
        var start = Size == 2 && !HeadsIndexColumn(left + Size) ? 0 : left;
        var cells = Enumerable.Range(start, left + Size - start).ToList();
        if (body.Exists(row => cells.Exists(row.IsEmpty)))
            return null;
        double[][] rows = [.. body.Select(row => row.Keep(cells).Values)];
        return TermLists.HasIndices(rows) ? rows : null;
    }

    private bool FitsList(double[][] rows)
    {
        var labels = Labels();
        if (labels.Length >= rows[0].Length && TermLists.IsHeader(labels[^rows[0].Length..]) && !(Size == 3 && IsSymmetric()))
            return true;
        return !HasNamedColumns() && TermLists.RivalsMatrix(rows);
    }

    /// <summary>Whether the header numbers its variables, as in x1, x2, x3.</summary>
    private bool HasNamedColumns() => Labels() is var labels && labels.Length >= Size && HaveOneStem(labels[^Size..]);

    private string[] Labels() => header is null ? [] : [.. header.Texts.OrderBy(cell => cell.Key).Select(cell => cell.Value)];

    /// <summary>Symmetric, with a zero diagonal and nothing negative.</summary>
    private bool IsAdjacencyMatrix() =>
        Indices.All(i => At(i, i) == 0)
        && Pairs.All(pair => At(pair.I, pair.J) >= 0)
        && Pairs.Any(pair => At(pair.I, pair.J) > 0)
        && IsSymmetric();

    /// <summary>Whether the first column is an index, which has made a table with a column too few square.</summary>
    private bool HidesIndexColumn()
    {
        if (left > 0 || Size < 2 || body.Exists(row => row.IsEmpty(0)))
            return false;
        var column = body.ConvertAll(row => row.Values[0]);
        var ascends = column[0] >= 0 && column.TrueForAll(double.IsInteger) && Indices.Skip(1).All(i => column[i] > column[i - 1]);
        if (!ascends)
            return false;
        if (HeadsIndexColumn(Size))
            return true;
        var countsButForOneGap = Size >= LeastCount && column[0] <= 1 && column[^1] - column[0] <= Size;
        var isLowerTriangle = Pairs.All(pair => At(pair.I, pair.J) == 0);
        return countsButForOneGap && !HasNamedColumns() && !IsSymmetric() && !isLowerTriangle;
    }

    /// <summary>
    /// Whether the header of a table this wide leaves the first column without a name, or calls it an index.
    /// </summary>
    private bool HeadsIndexColumn(int width)
    {
        if (header is null)
            return false;
        // Plain text has no empty cells, so there the header is one short. A title may be so too, but starts no series.
        var isOneShort = header.Values.Length == width - 1 && IsSeries(header);
        var namesTheRest = header.Values.Length == width && Enumerable.Range(1, width - 1).All(cell => !header.IsEmpty(cell));
        return isOneShort || (namesTheRest && IndexWords.Contains(header.Label(0), StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>Labels of one make, such as a b c or x1 x2 x3.</summary>
    private static bool IsSeries(TableRow row)
    {
        var labels = Enumerable.Range(0, row.Values.Length).Select(row.Label).ToList();
        return labels.Count > 1 && (labels.TrueForAll(label => label.Length == 1) || HaveOneStem(labels));
    }

    private static bool HaveOneStem(IEnumerable<string> labels) =>
        labels.Select(label => label.AsSpan().TrimEnd("0123456789[]()").ToString()).Distinct().Count() == 1;

    private bool FirstRowCounts() =>
        Size >= LeastCount && header is null && TableRow.Counts(Indices.Select(j => At(0, j))) && !IsSymmetric();

    private bool IsSymmetric() => Pairs.All(pair => At(pair.I, pair.J) == At(pair.J, pair.I));

    private double At(int i, int j) => body[i].IsEmpty(left + j) ? 0 : body[i].Values[left + j];
}
