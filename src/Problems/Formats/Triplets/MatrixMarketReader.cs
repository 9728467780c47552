namespace Quadrille.Problems.Formats;

/// <summary>Matrix Market: a banner with the storage, the kind of number and the symmetry, the sizes, and the entries from 1 or by columns.</summary>
internal static class MatrixMarketReader
{
    /// <summary>Graphs are often cut out of such a file by giving it the header <c>n m</c>, with the banner left in.</summary>
    public static bool Fits(SourceText source, ProblemComments comments) =>
        comments.MatrixMarketBanner is not null && FormatDetection.FirstLines(new Tokenizer(source), 2) is not [[_, _], [_, _, _]];

    public static bool IsPattern(ProblemComments comments) => comments.MatrixMarketBanner!.Contains("pattern");

    public static Reading Read(SourceText source)
    {
        var banner = new ProblemComments(source).MatrixMarketBanner;
        if (banner is not [_, "matrix", "coordinate" or "array", var field, var symmetry])
            throw source.Error(1, "expected the banner '%%MatrixMarket matrix coordinate real general', or the same with array or symmetric.");
        if (field is not ("real" or "double" or "integer" or "unsigned-integer" or "pattern") || symmetry is not ("general" or "symmetric"))
            throw source.Error(1, $"a matrix that is {field} and {symmetry} is no objective. It must be real, and general or symmetric.");
        var isSymmetric = symmetry == "symmetric";
        var matrix = new Tokenizer(source)
            .Read(tokens => ReadEntries(tokens, isArray: banner[2] == "array", isPattern: field == "pattern", isSymmetric));
        return isSymmetric ? matrix.AsTriangle() : matrix.AsTerms();
    }

    private static Triplets ReadEntries(Tokenizer tokens, bool isArray, bool isPattern, bool isSymmetric)
    {
        var n = tokens.Whole("the number of rows", 1, Limits.Variables);
        if (tokens.OnLine("the number of columns").Whole("the number of columns", 1, Limits.Variables) is var columns && columns != n)
            throw tokens.Error($"the matrix has {n} rows and {columns} columns, and must be square.");
        var count = isArray ? 0 : tokens.OnLine("the number of entries").Whole("the number of entries", 0, Limits.NonZeros);
        Limits.Require(!isArray || (long)n * n <= Limits.Cells, "cells", Limits.Cells);
        tokens.EndLine("the sizes");
        var lines = new TripletReader(tokens, mayLackValues: isPattern);
        var entries = lines.ReadCounted(count, first: 1, n);
        for (var j = 0; j < n && isArray; j++)
        {
            for (var i = isSymmetric ? j : 0; i < n; i++)
            {
                if (tokens.Number("an entry of the matrix") is var value and not 0)
                    entries.Add(new Entry(i, j, value));
            }
        }
        lines.ExpectEnd();
        return new Triplets(n, entries);
    }
}
