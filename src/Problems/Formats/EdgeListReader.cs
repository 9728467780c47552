namespace Quadrille.Problems.Formats;

/// <summary>The formats that are a line <c>n m</c> and then m lines <c>i j value</c>, counted from 1.</summary>
internal static class EdgeListReader
{
    /// <summary>Biq Mac: one triangle of a symmetric matrix, so an entry off the diagonal counts twice.</summary>
    public static Problem ReadBiqMac(Tokenizer tokens) => ReadBlocks(tokens, 1, Sense.Min, AddSymmetric)[0];

    /// <summary>OR-Library: a count of problems, then each as in Biq Mac, to be maximised.</summary>
    public static Problem[] ReadOrLibrary(Tokenizer tokens)
    {
        var count = tokens.Whole("the number of problems", 1, Limits.ProblemsInFile);
        tokens.EndLine("the number of problems");
        return ReadBlocks(tokens, count, Sense.Max, AddSymmetric);
    }

    /// <summary>Max-cut: an edge adds w (x_i + x_j - 2 x_i x_j), which is w when its ends differ.</summary>
    public static Problem ReadMaxCut(Tokenizer tokens) => ReadBlocks(tokens, 1, Sense.Max, AddEdge)[0];

    /// <summary>Reads one line of two indices, which start at <paramref name="first"/>, and a value. The entry's indices start at 0.</summary>
    public static Entry ReadEntry(Tokenizer tokens, int read, int count, int first, int n)
    {
        if (tokens.AtEnd)
            throw tokens.Error($"the file ends after {read} of the {count} entries that its header announces. It seems to be cut short.");
        var entry = new Entry(
            tokens.Whole("the first index", first, first + n - 1) - first,
            tokens.OnLine("the second index").Whole("the second index", first, first + n - 1) - first,
            tokens.OnLine("the value").Number("the value"));
        tokens.EndLine("two indices and a value");
        return entry;
    }

    public static void ExpectEnd(Tokenizer tokens)
    {
        if (!tokens.AtEnd)
            throw tokens.Unexpected(tokens.Word("more"), "the end of the file after the entries that the header announces");
    }

    private static Problem[] ReadBlocks(Tokenizer tokens, int count, Sense sense, Action<ProblemBuilder, int, int, double> add)
    {
        var builders = new List<ProblemBuilder>();
        for (var variables = 0; builders.Count < count;)
        {
            var n = tokens.Whole("the number of variables", 1, Limits.Variables);
            Limits.Require((variables += n) <= Limits.Variables, "variables in one file", Limits.Variables);
            var m = tokens.OnLine("the number of entries").Whole("the number of entries", 0, Limits.NonZeros);
            // G1 has a letter after its header. A number there would mean that the header is missing.
            if (!tokens.AtLineEnd && Numbers.TryParse(tokens.Word("the header"), out _))
                throw tokens.Error("expected a header of two numbers, the variables and the entries, and found more.");
            tokens.SkipLine();
            var builder = new ProblemBuilder { Sense = sense };
            builder.AddVariables(n);
            for (var k = 0; k < m; k++)
            {
                var (i, j, value) = ReadEntry(tokens, k, m, 1, n);
                add(builder, i, j, value);
            }
            builders.Add(builder);
        }
        ExpectEnd(tokens);
        return [.. builders.Select(builder => builder.Build())];
    }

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
