namespace Quadrille.Problems.Formats;

/// <summary>The QAP of an <see cref="ArrayModel"/>: two matrices by rows, and for each facility its fixed location, or -1.</summary>
internal static class ArrayAssignment
{
    public static Problem Read(ArrayModel arrays)
    {
        var qap = QapMatrices.Checked(arrays.Size, a: arrays.Next<double>().ToArray(), b: arrays.Next<double>().ToArray());
        var locations = arrays.Next<int>().ToArray();
        return Array.TrueForAll(locations, location => location < 0) ? qap.ToProblem() : WithFixed(qap, locations);
    }

    /// <summary>Fixed facilities give linear terms, which two matrices cannot hold. So the products that remain are written out.</summary>
    private static Problem WithFixed(QapMatrices qap, int[] locations)
    {
        var n = qap.Size;
        var builder = new ProblemBuilder();
        builder.AddVariables(n * n);
        foreach (var row in qap.ToProblem().Constraints)
            builder.AddConstraint(row.Coefficients.Zip(row.Variables), row.Lower, row.Upper, row.Name);
        foreach (var (i, k) in locations.Index().Where(pair => pair.Item >= 0))
            builder.AddConstraint([(1, (i * n) + k)], 1, 1, $"fixed{i + 1}");

        int[] free = [.. Enumerable.Range(0, n).Except(locations)];
        var choices = Array.ConvertAll(locations, location => location < 0 ? free : [location]);
        List<(int K, int L)> Links(int[] from, int[] to) =>
            [.. from.SelectMany(k => to.Where(l => qap.B[(k * n) + l] != 0).Select(l => (k, l)))];
        var freeLinks = Links(free, free);
        foreach (var (cell, flow) in qap.A.Index().Where(entry => entry.Item != 0))
        {
            var (i, j) = Math.DivRem(cell, n);
            foreach (var (k, l) in locations[i] < 0 && locations[j] < 0 ? freeLinks : Links(choices[i], choices[j]))
            {
                if ((i == j) == (k == l))
                    builder.AddTerm(Decimals.Multiply(flow, qap.B[(k * n) + l]), (i * n) + k, (j * n) + l);
            }
        }
        return builder.Build();
    }
}
