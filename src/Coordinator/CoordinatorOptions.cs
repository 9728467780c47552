namespace Quadrille.Coordinator;

/// <summary>How a coordinator works.</summary>
/// <param name="Lease">How long a worker may be silent before its tasks go to others.</param>
/// <param name="OnlySweep">The one sweep to serve, as an embedded run does; null for all.</param>
internal sealed record CoordinatorOptions(TimeSpan Lease, string? OnlySweep = null)
{
    /// <summary>How often a run sends its state, and the longest that a slice runs.</summary>
    public TimeSpan CheckpointPeriod { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>What is to be done once the coordinator stands, and before it gives out any task.</summary>
    public Func<CancellationToken, Task> Prepare { get; init; } = _ => Task.CompletedTask;
}
