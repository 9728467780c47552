namespace Quadrille.Problems.Formats;

/// <summary>Where the entries off the diagonal of a matrix lie.</summary>
internal enum Filling
{
    /// <summary>There are none.</summary>
    Diagonal,
    /// <summary>No pair is listed in both orders.</summary>
    PairsOnce,
    /// <summary>Every pair is listed in both orders, with the same value.</summary>
    Mirrored,
    /// <summary>Some pairs are listed in both orders, but the matrix is not symmetric.</summary>
    Uneven,
}

/// <summary>
/// Tells one triangle of a symmetric matrix from both, since not every writer gives what its section's name says.
/// </summary>
internal static class Triangles
{
    public static Filling Of(int size, ReadOnlySpan<Entry> entries)
    {
        var hasUpper = false;
        var hasLower = false;
        foreach (var (i, j, _) in entries)
        {
            hasUpper |= i < j;
            hasLower |= i > j;
        }
        if (hasUpper && hasLower)
            return Compare(SparseMatrix.FromEntries(size, entries));
        return hasUpper || hasLower ? Filling.PairsOnce : Filling.Diagonal;
    }

    private static Filling Compare(SparseMatrix matrix)
    {
        var hasMirror = false;
        var isSymmetric = true;
        for (var i = 0; i < matrix.Size; i++)
        {
            for (var k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                var j = matrix.Columns[k];
                if (j == i)
                    continue;
                var mirror = matrix.ColumnsOf(j).BinarySearch(i);
                hasMirror |= mirror >= 0;
                isSymmetric &= mirror >= 0 && matrix.ValuesOf(j)[mirror] == matrix.Values[k];
            }
        }
        if (!hasMirror)
            return Filling.PairsOnce;
        return isSymmetric ? Filling.Mirrored : Filling.Uneven;
    }
}
