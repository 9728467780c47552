namespace Quadrille.Solver.Heuristics;

/// <summary>Runs a local search in stretches, and notices when it has gone on for several times as long as its last improvement took.</summary>
internal sealed class Runner(SolveMonitor monitor, LocalSearch search)
{
    private const int LeastShortRuns = 40;
    private const long MostIdleMoves = 2_000_000;
    private const long LongestStretch = 4096;

    /// <summary>A target that is out of reach must not keep it going for ever, but gets this many times the patience.</summary>
    private const int PatienceForTarget = 50;

    private double _best = double.PositiveInfinity;
    private long _improvedAt;

    public string Name => search.Name;

    /// <summary>The moves between two looks at the clock.</summary>
    public long Stretch => Math.Min(LongestStretch, search.ShortRun);

    public bool HasLostPatience
    {
        get
        {
            var patience = Math.Min(MostIdleMoves, LeastShortRuns * search.ShortRun) * (monitor.Settings.Target is null ? 1 : PatienceForTarget);
            return search.Moves >= patience + (2 * _improvedAt);
        }
    }

    /// <summary>Returns the number of moves that it made.</summary>
    public long Advance(long moves)
    {
        var before = search.Moves;
        search.Run(moves);
        if (monitor.Incumbent < _best)
        {
            _best = monitor.Incumbent;
            _improvedAt = search.Moves;
        }
        return search.Moves - before;
    }
}
