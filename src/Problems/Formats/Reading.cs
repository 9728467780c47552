namespace Quadrille.Problems.Formats;

/// <summary>What a reader made of a file.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Notes">A sentence for each choice that was made where the file could be read another way.</param>
internal sealed record Reading(Problem Problem, params string[] Notes)
{
    /// <summary>The file's variables that became constants. Another solver's solution still lists them.</summary>
    public IReadOnlyList<string> FixedNames { get; init; } = [];

    /// <summary>What to ask of a table if its format is a guess.</summary>
    public TableDoubts? Doubts { get; init; }

    public static Reading Of(MixedModel model) =>
        new(model.ToProblem()) { FixedNames = [.. model.Columns.Where(column => column.IsFixed).Select(column => column.Name)] };

    public Reading WithNotes(IEnumerable<string> notes) => this with { Notes = [.. Notes, .. notes] };
}
