namespace Quadrille.Storage.Model;

/// <summary>How a run stands, and its checkpoint. It goes when the run ends, unless a run with a longer limit can carry it on.</summary>
internal sealed class ProgressRow
{
    public long RunId { get; set; }

    /// <summary>A packed <see cref="SolveResult"/>, with the checked solution and the trace. The columns below show it to SQL.</summary>
    public byte[] Result { get; set; } = [];

    /// <summary>A packed <see cref="SearchState"/>. While the run is spread, it lacks the open subtrees, which are <see cref="SliceRow"/>s.</summary>
    public byte[]? State { get; set; }

    /// <summary>The number of its slices while it is spread; otherwise null. A slice that went missing would be a false optimum.</summary>
    public int? Slices { get; set; }

    /// <summary>Up to when its time is counted, while a slice of it is running.</summary>
    public DateTime? CountedUntil { get; set; }

    /// <summary>For a run that met its time limit: the identity that it would have with none.</summary>
    public Guid? Lineage { get; set; }

    /// <summary>The worker that last reported on it.</summary>
    public string Worker { get; set; } = "";

    public string CpuModel { get; set; } = "";

    public double? Objective { get; set; }

    public double? Bound { get; set; }

    public double? Gap { get; set; }

    public double Seconds { get; set; }

    public long Nodes { get; set; }

    public long? OpenSubtrees { get; set; }

    public double? ShareDone { get; set; }

    public double? LeastSecondsLeft { get; set; }

    public double? MostSecondsLeft { get; set; }

    public string? Solution { get; set; }

    public string? Permutation { get; set; }

    /// <inheritdoc cref="ResultRow.VariableValues"/>
    public string? VariableValues { get; set; }

    public DateTime UpdatedAt { get; set; }

    /// <summary>The start of another run that carries this one on.</summary>
    public ProgressRow CopyFor(long runId)
    {
        var copy = (ProgressRow)MemberwiseClone();
        copy.RunId = runId;
        copy.Lineage = null;
        return copy;
    }
}

/// <summary>Some open subtrees of a spread run. Its lease is in the <see cref="TaskRow"/> of the same id, and both go when it is done.</summary>
internal sealed class SliceRow
{
    public long Id { get; set; }

    public long RunId { get; set; }

    /// <summary>A packed <see cref="Contracts.Frontier"/>. Each heartbeat of its worker leaves less in it.</summary>
    public byte[] Frontier { get; set; } = [];

    public int Subtrees { get; set; }

    public double Share { get; set; }

    /// <summary>The least <see cref="Subtree.Bound"/>, which is its place in the queue.</summary>
    public double Bound { get; set; }

    /// <summary>The least <see cref="Subtree.RunBound"/>.</summary>
    public double RunBound { get; set; }

    /// <summary>Its part of the heuristic's iteration limit, less the moves that are counted.</summary>
    public long? Moves { get; set; }

    /// <summary>The lease whose effort so far is in the run's totals, and that effort.</summary>
    public int CountedLease { get; set; }

    public long CountedNodes { get; set; }

    public long CountedIterations { get; set; }

    public double CountedCpuSeconds { get; set; }
}

/// <summary>A piece of a large report. The pieces meet here because each may reach another coordinator.</summary>
internal sealed class PartRow
{
    public Guid Message { get; set; }

    public int Number { get; set; }

    public required byte[] Bytes { get; set; }

    public DateTime ArrivedAt { get; set; }
}
