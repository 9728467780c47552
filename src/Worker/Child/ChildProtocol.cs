using System.Text.Json.Serialization;

namespace Quadrille.Worker.Child;

/// <summary>
/// What a worker writes to its child's standard input: this header as JSON, then the instance and the row bounds,
/// each with its length before it. An empty instance or bounds means that the child still has them from the last task.
/// </summary>
internal sealed record ChildRequest(SolveSettings Settings, RowRange? Rows, bool HasBounds);

/// <summary>A line of JSON on the child's standard output: the state so far, or how the task ended.</summary>
internal sealed record ChildReply(bool IsFinal, SolveResult? Result = null, BoundsResult? Bounds = null, string? Error = null);

[JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(ChildRequest))]
[JsonSerializable(typeof(ChildReply))]
internal sealed partial class ChildJson : JsonSerializerContext;
