using System.Diagnostics;

namespace Quadrille.Worker;

/// <summary>A task in a worker's hands.</summary>
internal sealed class Job(Assignment assignment)
{
    private volatile bool _isWithdrawn;

    public Assignment Assignment { get; } = assignment;

    public byte[]? Instance { get; private set; }

    public byte[]? Bounds { get; private set; }

    /// <summary>When its content was all there, as a <see cref="Stopwatch"/> timestamp; null until then.</summary>
    public long? ReadyAt { get; private set; }

    /// <summary>Nobody wants its outcome any more.</summary>
    public bool IsWithdrawn => _isWithdrawn;

    public void Supply(byte[] instance, byte[]? bounds) => (Instance, Bounds, ReadyAt) = (instance, bounds, Stopwatch.GetTimestamp());

    public void Withdraw() => _isWithdrawn = true;
}
