using Quadrille.Solver.Engines;

namespace Quadrille.Solver.Auto;

/// <summary>How <c>auto</c> is varied: by tests and benchmarks, and by itself for a problem that it has made.</summary>
internal sealed record AutoOptions
{
    /// <summary>Without it, a bad prune cannot hide behind a good solution, and small problems go through every step.</summary>
    public bool UsesHeuristic { get; init; } = true;

    /// <summary>The one engine to use, wherever it fits.</summary>
    public Engine? Engine { get; init; }

    /// <summary>The work of the first round of the <see cref="Race"/>. With none, the favourite gets all.</summary>
    public double FirstSlice { get; init; } = Race.FirstSlice;

    /// <summary>Without it, every engine takes part in a race from its first round.</summary>
    public bool HeedsStartUp { get; init; } = true;

    /// <summary>What remains of an objective without its penalties is not searched for more.</summary>
    public bool SeeksPenalties { get; init; } = true;

    /// <summary>Ends each problem after its first heuristic, to see whether a guess is worth a search.</summary>
    public bool IsScouting { get; init; }
}
