namespace Quadrille.Contracts.Messages;

/// <summary>One lease of one task. A task's leases are numbered from 1.</summary>
internal readonly record struct TaskRef(long Id, int Lease);

/// <summary>The rows From up to, and not including, To.</summary>
internal sealed record RowRange(int From, int To);

/// <summary>
/// A task as a worker gets it: a run, the bounds of a range of rows, or the choice of an optimized split,
/// which has an empty range and no <see cref="BoundsHash"/>.
/// </summary>
/// <param name="Task">The lease.</param>
/// <param name="InstanceId">The instance's content hash.</param>
/// <param name="Settings">The settings and limits. A bounds task reads the relaxation, the split and the time limit.</param>
/// <param name="Slots">How many of the worker's slots its threads and memory take up.</param>
/// <param name="BoundsHash">The content hash of the <see cref="SharedBounds"/>, for a task that needs them.</param>
/// <param name="Rows">The rows of a bounds task; null for a run.</param>
internal sealed record Assignment(TaskRef Task, string InstanceId, SolveSettings Settings, int Slots = 1, string? BoundsHash = null, RowRange? Rows = null);

/// <summary>How one attempt at a task ended.</summary>
/// <param name="Task">The lease.</param>
/// <param name="InstanceId">The instance that was solved.</param>
/// <param name="Result">A run's result. After a crash, the last one that the process reported.</param>
/// <param name="Bounds">A bounds task's result.</param>
/// <param name="Error">Why the attempt failed, or null if it did not.</param>
internal sealed record TaskOutcome(TaskRef Task, string InstanceId, SolveResult? Result = null, BoundsResult? Bounds = null, string? Error = null);

/// <summary>The bounds of a range of rows, as <see cref="RowBound.Pack"/> writes them, or a split; and the time that took.</summary>
internal sealed record BoundsResult(byte[] Content, double Seconds);
