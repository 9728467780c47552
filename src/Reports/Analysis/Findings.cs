using Quadrille.Reports.Documents;

namespace Quadrille.Reports.Analysis;

/// <summary>A row of the view <c>contradictions</c>.</summary>
internal sealed record Contradiction(string Instance, long RunId, string Kind, double? Value, double? OtherValue, long? OtherRunId)
{
    public string Message => $"{Instance}: run {RunId} " + Kind switch
    {
        "different-optima" => $"proved the optimum {Display.Exact(Value)}, and run {OtherRunId} proved {Display.Exact(OtherValue)}.",
        "bound-cuts-off-solution" => $"has the bound {Display.Exact(Value)}, which cuts off run {OtherRunId}'s checked solution of {Display.Exact(OtherValue)}.",
        "infeasible-with-solution" => $"says infeasible, and run {OtherRunId} has a checked solution of {Display.Exact(OtherValue)}.",
        "infeasible-with-known-value" => $"says infeasible, and the known value is {Display.Exact(OtherValue)}.",
        "bound-cuts-off-known-value" => $"has the bound {Display.Exact(Value)}, which cuts off the known value {Display.Exact(OtherValue)}.",
        "better-than-known-optimum" => $"has a checked solution of {Display.Exact(Value)}, better than the known optimum {Display.Exact(OtherValue)}.",
        _ => $"has a checked solution of {Display.Exact(Value)}, and the instance is listed as infeasible.",
    };
}

/// <summary>A row of the view <c>records</c>.</summary>
internal sealed record NewRecord(string Instance, long RunId, double Objective, double KnownValue)
{
    public string Message => $"{Instance}: run {RunId} found {Display.Exact(Objective)}, which beats the best known value {Display.Exact(KnownValue)}.";
}
