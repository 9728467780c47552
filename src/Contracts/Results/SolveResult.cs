using System.Text.Json.Serialization;

namespace Quadrille.Contracts;

/// <summary>The outcome of one solve. Values are in the problem's own sense, with its constant.</summary>
public sealed record SolveResult
{
    /// <summary>The widest relative gap of an optimum, on data that is not integer.</summary>
    internal const double OptimalGap = 1e-9;

    /// <summary>What was established.</summary>
    public SolveStatus Status { get; init; }

    /// <summary>Why the solve ended.</summary>
    public StopReason StopReason { get; init; }

    /// <summary>The algorithm that ran: the method's name, or what <see cref="Method.Auto"/> chose.</summary>
    public string? Algorithm { get; init; }

    /// <summary>The value of the best solution.</summary>
    public double? Objective { get; init; }

    /// <summary>A value that no solution beats.</summary>
    public double? Bound { get; init; }

    /// <summary>The bound before any branching: the model's LP value, or that of the first master problem.</summary>
    public double? RootBound { get; init; }

    /// <summary>|objective - bound| / max(|objective|, |bound|), and 0 when they are equal, or have met at an optimum of 0.</summary>
    [JsonIgnore]
    public double? Gap
    {
        get
        {
            if (Objective is not { } objective || Bound is not { } bound)
                return null;
            var gap = RelativeGap(objective, bound);
            return Status == SolveStatus.Optimal && gap > OptimalGap ? 0 : gap;
        }
    }

    /// <summary>The wall time.</summary>
    public double Seconds { get; init; }

    /// <summary>The processor time that the process used meanwhile.</summary>
    public double CpuSeconds { get; init; }

    /// <summary>The wall time spent on the row bounds u, v, l and m.</summary>
    public double? BoundsSeconds { get; init; }

    /// <summary>The branch-and-bound nodes.</summary>
    public long Nodes { get; init; }

    /// <summary>The master problems of a cutting-plane method, or the moves of the heuristic.</summary>
    public long Iterations { get; init; }

    /// <summary>The largest resident memory of the process seen during the solve.</summary>
    public long PeakMemoryBytes { get; init; }

    /// <summary>The indices of the variables at 1 in the best solution, ascending from 0.</summary>
    public IReadOnlyList<int>? Solution { get; init; }

    /// <summary>The next best solutions after <see cref="Solution"/>, in order, if <see cref="SolveSettings.Solutions"/> asked for them.</summary>
    public IReadOnlyList<RankedSolution> RunnersUp
    {
        // JSON that lacks the field sets it to null.
        get => field ?? [];
        init;
    }

    /// <summary>
    /// The best solution and the <see cref="RunnersUp"/>. If the status is optimal, no solution that is left out is better than one of
    /// them.
    /// </summary>
    [JsonIgnore]
    public IReadOnlyList<RankedSolution> Solutions =>
        (Objective, Solution) is ({ } objective, { } ones) ? [new(objective, ones), .. RunnersUp] : [];

    /// <summary>The objective and the bound over time.</summary>
    public IReadOnlyList<TracePoint> Trace { get; init; } = [];

    /// <summary>An explanation of an unusual <see cref="StopReason"/>, or of a start that was not used.</summary>
    public string? Note { get; init; }

    internal static double RelativeGap(double objective, double bound) =>
        objective == bound ? 0 : Math.Abs(objective - bound) / Math.Max(Math.Abs(objective), Math.Abs(bound));
}

/// <summary>One of the best solutions.</summary>
/// <param name="Objective">Its value.</param>
/// <param name="Solution">The indices of its 0-1 variables at 1, ascending from 0.</param>
public sealed record RankedSolution(double Objective, IReadOnlyList<int> Solution);

/// <summary>The state of a solve at one moment.</summary>
/// <param name="Seconds">The wall time since the start.</param>
/// <param name="Iteration">The iterations finished.</param>
/// <param name="Objective">The value of the best solution so far.</param>
/// <param name="Bound">The best bound so far.</param>
public readonly record struct TracePoint(double Seconds, long Iteration, double? Objective, double? Bound);
