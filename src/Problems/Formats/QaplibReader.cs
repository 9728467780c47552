namespace Quadrille.Problems.Formats;

/// <summary>
/// QAPLIB: n, matrix A, matrix B. Rows wrap freely. Some copies put one or two known values after n, or the optimum on the last line.
/// </summary>
internal static class QaplibReader
{
    public static Reading Read(Tokenizer tokens)
    {
        var n = tokens.Whole("the size n", 1, Limits.AssignmentSize);
        var beside = new List<double>();
        while (!tokens.AtLineEnd && beside.Count < 2)
            beside.Add(tokens.Number("an entry of the first matrix"));
        // A lone number beside n is the optimum. Two are known values only if the matrices are whole without them.
        var mayBeValues = beside.Count == 2 && tokens.AtLineEnd;
        if (beside.Count == 1)
            beside.Clear();

        var what = $"an entry of the two {n} by {n} matrices";
        double[] entries = [.. beside, .. tokens.Many((2 * n * n) - beside.Count, what)];
        if (mayBeValues && !tokens.AtEnd)
            entries = [.. entries[2..], .. tokens.Many(2, what)];
        var notes = tokens.AtEnd ? [] : new[] { ReadLastLine(tokens, n) };
        return new Reading(new QapMatrices(n, entries[..(n * n)], entries[(n * n)..]).ToProblem(), notes);
    }

    private static string ReadLastLine(Tokenizer tokens, int n)
    {
        var lastLine = tokens.Line;
        var word = tokens.Word("more");
        return tokens.Line > lastLine && tokens.AtEnd && Numbers.TryParse(word, out _)
            ? $"the lone number {SourceText.Quote(word)} after the matrices was taken as the optimum, and not used."
            : throw tokens.Error($"expected the end of the file after two {n} by {n} matrices, found {SourceText.Quote(word)}.");
    }
}
