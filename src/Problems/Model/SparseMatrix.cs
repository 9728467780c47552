namespace Quadrille.Problems;

/// <summary>A matrix in compressed rows, with ascending columns and no stored zeros.</summary>
internal sealed record SparseMatrix(int[] Starts, int[] Columns, double[] Values)
{
    public int Size => Starts.Length - 1;

    public int Count => Columns.Length;

    public double this[int row, int column] => IndexOf(row, column) is >= 0 and var k ? Values[k] : 0;

    /// <summary>The position of an entry in <see cref="Values"/>, or a negative number if it is 0.</summary>
    public int IndexOf(int row, int column) => Array.BinarySearch(Columns, Starts[row], Starts[row + 1] - Starts[row], column);

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    public ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    /// <summary>Builds the matrix from entries in any order. Repeated entries add up as decimals.</summary>
    public static SparseMatrix FromEntries(int size, ReadOnlySpan<Entry> entries)
    {
        var starts = new int[size + 1];
        foreach (var entry in entries)
            starts[entry.Row + 1]++;
        for (var row = 0; row < size; row++)
            starts[row + 1] += starts[row];
        var columns = new int[entries.Length];
        var values = new double[entries.Length];
        var next = starts[..size];
        foreach (var entry in entries)
        {
            var at = next[entry.Row]++;
            (columns[at], values[at]) = (entry.Column, entry.Value);
        }

        var count = 0;
        for (var row = 0; row < size; row++)
        {
            var (from, length) = (starts[row], starts[row + 1] - starts[row]);
            var kept = SortAndMerge(columns.AsSpan(from, length), values.AsSpan(from, length));
            Array.Copy(columns, from, columns, count, kept);
            Array.Copy(values, from, values, count, kept);
            starts[row] = count;
            count += kept;
        }
        starts[size] = count;
        Array.Resize(ref columns, count);
        Array.Resize(ref values, count);
        return new SparseMatrix(starts, columns, values);
    }

    /// <summary>Sorts one row in place, adds up repeats and drops zeros. Returns the length that is left.</summary>
    public static int SortAndMerge(Span<int> columns, Span<double> values)
    {
        for (var k = 1; k < columns.Length; k++)
        {
            if (columns[k] >= columns[k - 1])
                continue;
            columns.Sort(values);
            break;
        }
        var count = 0;
        for (var k = 0; k < columns.Length;)
        {
            var (column, sum) = (columns[k], values[k]);
            while (++k < columns.Length && columns[k] == column)
                sum = Decimals.Add(sum, values[k]);
            if (sum == 0)
                continue;
            (columns[count], values[count]) = (column, sum);
            count++;
        }
        return count;
    }

    /// <summary>This matrix plus its transpose, so that both (i, j) and (j, i) hold the pair's whole coefficient.</summary>
    public SparseMatrix PlusTranspose()
    {
        var entries = new Entry[2 * Count];
        for (var row = 0; row < Size; row++)
        {
            for (var k = Starts[row]; k < Starts[row + 1]; k++)
            {
                entries[2 * k] = new Entry(row, Columns[k], Values[k]);
                entries[(2 * k) + 1] = new Entry(Columns[k], row, Values[k]);
            }
        }
        return FromEntries(Size, entries);
    }
}

internal readonly record struct Entry(int Row, int Column, double Value);
