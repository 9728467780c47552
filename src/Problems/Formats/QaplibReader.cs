namespace Quadrille.Problems.Formats;

/// <summary>QAPLIB: n, matrix A, matrix B. Rows wrap freely, and some copies put the optimum after n.</summary>
internal static class QaplibReader
{
    public static Problem Read(Tokenizer tokens)
    {
        var n = tokens.Whole("the size n", 1, Limits.AssignmentSize);
        var header = new List<double>();
        while (!tokens.AtLineEnd && header.Count < 2)
            header.Add(tokens.Number("an entry of the first matrix"));
        // A lone number beside n is the optimum. More than one are the start of a file that is written as one long line.
        if (header.Count == 1)
            header.Clear();

        double[] entries = [.. header, .. tokens.Many((2 * n * n) - header.Count, $"an entry of the two {n} by {n} matrices")];
        if (!tokens.AtEnd)
            throw Surplus(tokens, n);
        return new QapMatrices(n, entries[..(n * n)], entries[(n * n)..]).ToProblem();
    }

    private static InputException Surplus(Tokenizer tokens, int n)
    {
        var lastLine = tokens.Line;
        var word = tokens.Word("more");
        var isLoneNumber = tokens.Line > lastLine && tokens.AtEnd && Numbers.TryParse(word, out _);
        var advice = isLoneNumber ? " If this QAP ends with its optimum, remove that line." : "";
        return tokens.Error($"expected the end of the file after two {n} by {n} matrices, "
            + $"found {SourceText.Quote(word)}.{advice}");
    }
}
