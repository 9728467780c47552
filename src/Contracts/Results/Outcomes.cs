using System.Text.Json.Serialization;

namespace Quadrille.Contracts;

/// <summary>What a solve established.</summary>
[JsonConverter(typeof(WordConverter<SolveStatus>))]
public enum SolveStatus
{
    /// <summary>Neither a solution nor a bound.</summary>
    Unknown,
    /// <summary>A solution, and a bound that meets it.</summary>
    Optimal,
    /// <summary>A solution that is not proved to be optimal.</summary>
    Feasible,
    /// <summary>A bound, and no solution.</summary>
    BoundOnly,
    /// <summary>A proof that no 0-1 point meets the constraints.</summary>
    Infeasible,
}

/// <summary>Why a solve ended.</summary>
[JsonConverter(typeof(WordConverter<StopReason>))]
public enum StopReason
{
    /// <summary>The method ran to its end.</summary>
    Finished,
    /// <summary>The time limit passed.</summary>
    TimeLimit,
    /// <summary>The memory limit was passed.</summary>
    MemoryLimit,
    /// <summary>The iteration limit was reached.</summary>
    IterationLimit,
    /// <summary>The gap fell to its limit.</summary>
    GapLimit,
    /// <summary>A solution reached the target.</summary>
    Target,
    /// <summary>Floating-point tolerances stood in the way of a proof.</summary>
    Numerics,
    /// <summary>The model would be too large to build, or would overflow the back end's integers.</summary>
    TooLarge,
    /// <summary>The solve was cancelled.</summary>
    Interrupted,
    /// <summary>The solving process died.</summary>
    Crashed,
}
