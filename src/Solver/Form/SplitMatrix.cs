namespace Quadrille.Solver.Form;

/// <summary>One row of B. It stays valid until the next row is asked for.</summary>
internal readonly ref struct MatrixRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
{
    public ReadOnlySpan<int> Columns { get; } = columns;

    public ReadOnlySpan<double> Values { get; } = values;

    public int Length => Columns.Length;
}

/// <summary>B under one split of each pair's coefficient, a row at a time. Every split gives the same problem and different bounds.</summary>
internal abstract class SplitMatrix
{
    public Split Split { get; private init; }

    /// <summary>On exact data, every entry times this is an integer.</summary>
    public int Grain => Split == Split.Optimized ? Tilts.Grain : 2;

    /// <summary>The optimized split needs its <paramref name="tilts"/>.</summary>
    public static SplitMatrix Of(MinForm form, Split split, Tilts? tilts = null) => split switch
    {
        Split.Optimized when tilts!.Entries.Length == 0 => Of(form, Split.Symmetric),
        Split.Optimized => new SparseRows(tilts.Apply(Of(form, Split.Symmetric), form.N)) { Split = split },
        _ when form.Qap is { } qap => new QapRows(qap) { Split = split },
        _ => new SparseRows(split == Split.Given ? form.Given : Share(form.Pairs, split)) { Split = split },
    };

    public abstract MatrixRow Row(int i);

    private static SparseMatrix Share(SparseMatrix pairs, Split split)
    {
        if (split == Split.Symmetric)
            return pairs with { Values = Array.ConvertAll(pairs.Values, q => q / 2) };
        var upper = new List<Entry>();
        for (var i = 0; i < pairs.Size; i++)
        {
            for (var k = pairs.Starts[i]; k < pairs.Starts[i + 1]; k++)
            {
                if (pairs.Columns[k] > i)
                    upper.Add(new Entry(i, pairs.Columns[k], pairs.Values[k]));
            }
        }
        return SparseMatrix.FromEntries(pairs.Size, [.. upper]);
    }

    private sealed class SparseRows(SparseMatrix matrix) : SplitMatrix
    {
        public override MatrixRow Row(int i) => new(matrix.ColumnsOf(i), matrix.ValuesOf(i));
    }

    /// <summary>Works out a QAP's rows on demand. Two cells of one row or column are never both 1, so such pairs are left out.</summary>
    private sealed class QapRows(QapMatrices qap) : SplitMatrix
    {
        private readonly int[] _columns = new int[qap.Size * qap.Size];
        private readonly double[] _values = new double[qap.Size * qap.Size];

        public override MatrixRow Row(int i)
        {
            var (n, a, b, split) = (qap.Size, qap.A, qap.B, Split);
            var (facility, location, count) = (i / n, i % n, 0);
            for (var j = split == Split.Upper ? facility + 1 : 0; j < n; j++)
            {
                for (var l = 0; l < n && j != facility; l++)
                {
                    var (forth, back) = (a[(facility * n) + j] * b[(location * n) + l], a[(j * n) + facility] * b[(l * n) + location]);
                    var value = split == Split.Given ? forth : split == Split.Upper ? forth + back : (forth + back) / 2;
                    if (value == 0 || l == location)
                        continue;
                    (_columns[count], _values[count]) = ((j * n) + l, value);
                    count++;
                }
            }
            return new MatrixRow(_columns.AsSpan(0, count), _values.AsSpan(0, count));
        }
    }
}
