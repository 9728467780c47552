namespace Quadrille.Problems.Formats;

/// <summary>
/// A short list of terms <c>i j q</c> can have as many numbers as a square matrix or a QAP. These tests weigh the two readings:
/// a list has indices in its first two columns, and a matrix tends to be symmetric or triangular.
/// </summary>
internal static class TermLists
{
    private static readonly string[] IndexPairs = ["i j", "u v", "row col", "row column", "source target", "from to", "src dst", "node1 node2"];

    private static readonly string[] ValueWords =
        ["value", "val", "weight", "bias", "coefficient", "coeff", "coef", "cost", "data", "qij", "q_ij"];

    /// <summary>Whether every row starts with two numbers that could be indices.</summary>
    public static bool HasIndices(double[][] rows) => rows.All(row => row is [>= 0, >= 0, ..] && row[..2].All(double.IsInteger));

    /// <summary>Whether a header's first words name two indices, and no variables.</summary>
    public static bool NamesIndices(string[] labels) =>
        labels.Length > 1 && IsHeader(labels) && NamesEnds(labels[0], labels[1]);

    public static bool NamesEnds(string first, string second) => IndexPairs.Contains($"{first} {second}".ToLowerInvariant());

    public static bool NamesValue(string label) => ValueWords.Contains(label.ToLowerInvariant());

    /// <summary>Whether the file has as many numbers after its first as the two matrices of a QAP.</summary>
    public static bool HasSizeOfQap(SourceText source, double n)
    {
        var tokens = new Tokenizer(source);
        var count = -1L;
        for (; count <= 2 * n * n && !tokens.AtEnd; count++)
            tokens.Word("a number");
        return count == 2 * n * n;
    }

    /// <summary>Whether a header names the columns of a list, and no variables.</summary>
    public static bool IsHeader(string[] labels)
    {
        var words = Array.ConvertAll(labels, label => label.ToLowerInvariant());
        // Variables may be called i, j and k, or u and v.
        if (words is ["i", "j", "k"] or ["i", "j"] or ["u", "v"])
            return false;
        return IndexPairs.Contains($"{words[0]} {words[1]}") || (words is [_, _, var last] && ValueWords.Contains(last));
    }

    /// <summary>
    /// Whether a table of two or three columns that <see cref="HasIndices"/> fits a list as well as a matrix.
    /// </summary>
    public static bool RivalsMatrix(double[][] rows)
    {
        var indices = rows.SelectMany(row => row[..2]).Distinct().ToList();
        var isOneTriangle = rows.All(row => row[0] <= row[1]) || rows.All(row => row[0] >= row[1]);
        var sharesIndex = indices.Count < rows.Sum(row => row[0] == row[1] ? 1 : 2);
        var isGapless = indices.Min() <= 1 && indices.Max() - indices.Min() + 1 == indices.Count;
        var isTidyList = isOneTriangle && isGapless && IsSorted(rows);
        if (rows[0].Length == 2)
            return isTidyList && sharesIndex && indices.Min() == 0 && rows.All(row => row[0] != row[1]);
        if (isTidyList)
            return true;
        if (rows.Length == 3 && (IsSymmetric(rows) || IsTriangular(rows)))
            return false;
        var hasSmallIndices = indices.Max() <= 2 * rows.Length;
        var valuesStandOut = rows.Any(row => row[2] < 0 || !double.IsInteger(row[2]));
        return hasSmallIndices || valuesStandOut || (isOneTriangle && sharesIndex);
    }

    /// <summary>
    /// Whether a file that starts as a QAP does is as likely a size and a list of terms.
    /// It stops at the first line that is no term, which in nearly every QAP is the second.
    /// </summary>
    public static bool RivalsQap(SourceText source)
    {
        var tokens = new Tokenizer(source);
        if (Numbers.Parse(tokens.Text("the size n")) is not { } n)
            return false;
        var rows = new List<double[]>();
        var lines = new List<int>();
        for (tokens.SkipLine(); !tokens.AtEnd;)
        {
            if (Term(tokens, n) is not { } row)
                return false;
            rows.Add(row);
            lines.Add(tokens.Line);
        }
        var hasBothEnds = rows.Exists(row => row[0] == 0 || row[1] == 0) && rows.Exists(row => row[0] == n || row[1] == n);
        if (3.0 * rows.Count != 2 * n * n || rows.Count == 0 || hasBothEnds)
            return false;
        if (n != 3)
            return true;

        double[][][] matrices = [[.. rows[..3]], [.. rows[3..]]];
        var looksLikeQap = matrices.All(matrix => IsSymmetric(matrix) || HasZeroDiagonal(matrix));
        var repeatsPair = rows.DistinctBy(row => (row[0], row[1])).Count() < rows.Count;
        var isInTwoBlocks = lines[3] - lines[2] > lines[2] - lines[1];
        return !looksLikeQap && !(repeatsPair && isInTwoBlocks);
    }

    /// <summary>The next line, if it is two indices up to n and a value.</summary>
    private static double[]? Term(Tokenizer tokens, double n)
    {
        var row = new double[3];
        for (var k = 0; k < row.Length; k++)
        {
            if (tokens.AtLineEnd || !Numbers.TryParse(tokens.Word("a number"), out row[k]))
                return null;
        }
        return tokens.AtLineEnd && HasIndices([row]) && Math.Max(row[0], row[1]) <= n ? row : null;
    }

    /// <summary>By rows, by columns, or with the linear terms first.</summary>
    private static bool IsSorted(double[][] rows) =>
        Ascends(rows.Select(row => (false, row[0], row[1])))
        || Ascends(rows.Select(row => (false, row[1], row[0])))
        || Ascends(rows.Select(row => (row[0] != row[1], row[0], row[1])));

    private static bool Ascends(IEnumerable<(bool, double, double)> keys) =>
        keys.Zip(keys.Skip(1)).All(pair => pair.First.CompareTo(pair.Second) < 0);

    private static bool IsSymmetric(double[][] q) => q[0][1] == q[1][0] && q[0][2] == q[2][0] && q[1][2] == q[2][1];

    private static bool IsTriangular(double[][] q) => q is [_, [0, _, _], [0, 0, _]] or [[_, 0, 0], [_, _, 0], _];

    private static bool HasZeroDiagonal(double[][] q) => q is [[0, _, _], [_, 0, _], [_, _, 0]];
}
