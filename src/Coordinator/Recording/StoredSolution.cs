using System.Text.Encodings.Web;
using System.Text.Json;

namespace Quadrille.Coordinator.Recording;

/// <summary>A checked solution as the views show it, in the user's own variables.</summary>
/// <param name="Objective">Its value.</param>
/// <param name="Names">The names of the variables at 1, with spaces between them.</param>
/// <param name="Permutation">A QAP's permutation.</param>
/// <param name="Values">For a reformulated model, a JSON object with every variable's value.</param>
internal sealed record StoredSolution(double Objective, string Names, string? Permutation, string? Values)
{
    private static readonly JsonSerializerOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static StoredSolution Of(Problem problem, RankedSolution ranked) => new(
        ranked.Objective,
        string.Join(' ', problem.NamesAtOne(ranked.Solution)),
        problem.Permutation(ranked.Solution) is { } permutation ? string.Join(' ', permutation) : null,
        problem.Origin is null ? null : JsonSerializer.Serialize(problem.Values(ranked.Solution), Options));
}
