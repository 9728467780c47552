namespace Quadrille.Problems.Formats;

/// <summary>The lines <c>i j value</c> of a file.</summary>
/// <param name="Size">The number of variables.</param>
/// <param name="Entries">The lines, with their variables counted from 0.</param>
/// <param name="Labels">What the file calls the variables; null if they are x1, x2 and so on.</param>
/// <param name="Notes">As for a <see cref="Reading"/>.</param>
internal sealed record Triplets(int Size, List<Entry> Entries, IReadOnlyList<string>? Labels = null, params string[] Notes)
{
    /// <summary>Each entry is a term as it stands.</summary>
    public Reading AsTerms(Sense sense = Sense.Min) =>
        Build(sense, Entries.Count, (builder, entry) => builder.AddTerm(entry.Value, entry.Row, entry.Column));

    /// <summary>The entries are one triangle of a symmetric matrix.</summary>
    public Reading AsTriangle(Sense sense = Sense.Min) =>
        Build(sense, 2 * Entries.Count, (builder, entry) => builder.AddSymmetric(entry.Value, entry.Row, entry.Column));

    public Reading AsEdges() => Build(Sense.Max, Entries.Count, (builder, edge) => builder.AddEdge(edge.Value, edge.Row, edge.Column));

    private Reading Build(Sense sense, int products, Action<ProblemBuilder, Entry> add)
    {
        var builder = new ProblemBuilder { Sense = sense };
        foreach (var label in Labels ?? [])
            builder.AddVariable(label);
        builder.AddVariables(Size - builder.VariableCount);
        builder.ExpectProducts(Math.Min(products, Limits.NonZeros));
        foreach (var entry in Entries)
            add(builder, entry);
        return new Reading(builder.Build(), Notes);
    }
}
