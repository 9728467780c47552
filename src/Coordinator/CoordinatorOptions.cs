namespace Quadrille.Coordinator;

/// <summary>How a coordinator works.</summary>
/// <param name="Lease">How long a worker may be silent before its tasks go to others.</param>
/// <param name="OnlySweep">The one sweep to serve, as an embedded run does; null for all.</param>
internal sealed record CoordinatorOptions(TimeSpan Lease, string? OnlySweep = null)
{
    /// <summary>How often a run sends its state, and the longest that a slice runs.</summary>
    public TimeSpan CheckpointPeriod { get; init; } = TimeSpan.FromMinutes(1);
}
