namespace Quadrille.Problems.Formats;

/// <summary>The formats that are a line <c>n m</c> and then m lines <c>i j value</c>, counted from 1.</summary>
internal static class EdgeListReader
{
    /// <summary>Biq Mac: one triangle of a symmetric matrix, so an entry off the diagonal counts twice.</summary>
    public static Problem ReadBiqMac(Tokenizer tokens) => Whole(tokens, ReadBlock(tokens, Sense.Min, AddSymmetric));

    /// <summary>Max-cut: an edge adds w (x_i + x_j - 2 x_i x_j), which is w when its ends differ.</summary>
    public static Problem ReadMaxCut(Tokenizer tokens) => Whole(tokens, ReadBlock(tokens, Sense.Max, AddEdge));

    private static Problem ReadBlock(Tokenizer tokens, Sense sense, Action<ProblemBuilder, int, int, double> add)
    {
        var n = tokens.Whole("the number of variables", 1, Limits.Variables);
        var m = tokens.OnLine("the number of entries").Whole("the number of entries", 0, Limits.NonZeros);
        // G1 has a letter after its header.
        tokens.SkipLine();
        var builder = new ProblemBuilder { Sense = sense };
        builder.AddVariables(n);
        for (var k = 0; k < m; k++)
        {
            if (tokens.AtEnd)
                throw tokens.Error($"the file ends after {k} of the {m} entries that its header announces. It seems to be cut short.");
            var i = tokens.Whole("the first index", 1, n) - 1;
            var j = tokens.OnLine("the second index").Whole("the second index", 1, n) - 1;
            add(builder, i, j, tokens.OnLine("the value").Number("the value"));
            tokens.EndLine("two indices and a value");
        }
        return builder.Build();
    }

    private static T Whole<T>(Tokenizer tokens, T read) =>
        tokens.AtEnd ? read : throw tokens.Unexpected(tokens.Word("more"), "the end of the file after the entries that the header announces");

    private static void AddSymmetric(ProblemBuilder builder, int i, int j, double value)
    {
        builder.AddTerm(value, i, j);
        if (i != j)
            builder.AddTerm(value, j, i);
    }

    private static void AddEdge(ProblemBuilder builder, int i, int j, double weight)
    {
        if (i == j)
            return;
        builder.AddTerm(weight, i);
        builder.AddTerm(weight, j);
        builder.AddTerm(-2 * weight, i, j);
    }
}
