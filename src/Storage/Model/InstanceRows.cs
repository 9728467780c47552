namespace Quadrille.Storage.Model;

internal sealed class InstanceRow
{
    /// <summary>The hash of the problem as read, and the key of its <see cref="ChunkRow"/>s.</summary>
    public required string Id { get; set; }

    /// <summary>The name under which it was first stored.</summary>
    public required string Name { get; set; }

    public required string Sense { get; set; }

    public required string Structure { get; set; }

    public int Variables { get; set; }

    public int Constraints { get; set; }

    /// <summary>Whether the objective's data is integer, so that its values are compared exactly.</summary>
    public bool IsInteger { get; set; }
}

/// <summary>A piece of content that workers fetch by its hash.</summary>
internal sealed class ChunkRow
{
    public required string Hash { get; set; }

    public int Number { get; set; }

    public int Count { get; set; }

    public required byte[] Bytes { get; set; }
}

/// <summary>The row bounds of one instance, relaxation and split, which every run that needs them shares.</summary>
internal sealed class BoundSetRow
{
    public long Id { get; set; }

    public required string InstanceId { get; set; }

    public Relaxation Relaxation { get; set; }

    public Split Split { get; set; }

    public required string Version { get; set; }

    /// <summary>The time that its finished ranges took, added up.</summary>
    public double Seconds { get; set; }

    /// <summary>A rough guess at the time of all its ranges; null if it was stored by 0.1.0.</summary>
    public double? ExpectedSeconds { get; set; }

    /// <summary>The hash of an optimized split, once that is chosen. Its ranges wait for it.</summary>
    public string? SplitHash { get; set; }

    /// <summary>The hash of its split and all its rows, packed; null until every range is done.</summary>
    public string? Hash { get; set; }
}

internal sealed class RowBoundRow
{
    public long BoundSetId { get; set; }

    /// <summary>The row, from 1.</summary>
    public int I { get; set; }

    public double? U { get; set; }

    public double? V { get; set; }

    public double? L { get; set; }

    public double? M { get; set; }
}
