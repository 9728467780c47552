using Quadrille.Solver.Search;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// <c>heuristic</c>: one search on each thread, until a limit or the target. With no limit on time or moves it ends
/// once it has gone on for several times as long as its last improvement took.
/// </summary>
internal sealed class HeuristicMethod(SolveMonitor monitor) : PausableSearch(Frontier.Heuristic)
{
    private const int LeastShortRuns = 40;
    private const long MostIdleMoves = 2_000_000;
    private const long Stretch = 4096;

    /// <summary>A target that is out of reach must not keep it going for ever, but gets this many times the patience.</summary>
    private const int PatienceForTarget = 50;

    private readonly Runner?[] _runners = new Runner?[monitor.Settings.Threads];
    private volatile bool _hasEnded;

    public static void Solve(SolveMonitor monitor)
    {
        new HeuristicMethod(monitor).Run(monitor);
        if (monitor.Iterations >= monitor.Settings.IterationLimit)
            monitor.Stop(StopReason.IterationLimit);
    }

    public override void Load(Subtree[] open, double floor) => _hasEnded = false;

    public override void Search(Budget budget)
    {
        var settings = monitor.Settings;
        var moves = budget.Steps ?? settings.IterationLimit - monitor.Iterations;
        var hasLimit = moves is not null || settings.TimeLimit is not null;
        Threads.Run(_runners.Length, thread =>
        {
            var runner = _runners[thread] ??= new Runner(LocalSearch.For(monitor, thread));
            monitor.Algorithm = runner.Search.Name;
            var left = moves / _runners.Length + (thread < moves % _runners.Length ? 1 : 0) ?? long.MaxValue;
            while (left > 0 && !monitor.ShouldStop && (hasLimit || !HasLostPatience(runner)))
            {
                left -= Advance(runner, left);
                if (budget.IsSpent?.Invoke() == true)
                    break;
            }
        });
        _hasEnded = !hasLimit && Array.TrueForAll(_runners, runner => HasLostPatience(runner!));
    }

    public override Subtree[] Open() => _hasEnded ? [] : [Subtree.Whole];

    public override void Dispose() => Array.Clear(_runners);

    private long Advance(Runner runner, long most)
    {
        var search = runner.Search;
        var before = search.Moves;
        search.Run(Math.Min(Math.Min(Stretch, search.ShortRun), most));
        monitor.AddIterations(search.Moves - before);
        if (monitor.Incumbent < runner.Best)
        {
            runner.Best = monitor.Incumbent;
            runner.ImprovedAt = search.Moves;
        }
        return search.Moves - before;
    }

    private bool HasLostPatience(Runner runner)
    {
        var patience = Math.Min(MostIdleMoves, LeastShortRuns * runner.Search.ShortRun) * (monitor.Settings.Target is null ? 1 : PatienceForTarget);
        return runner.Search.Moves >= patience + (2 * runner.ImprovedAt);
    }

    private sealed class Runner(LocalSearch search)
    {
        public LocalSearch Search { get; } = search;

        public double Best { get; set; } = double.PositiveInfinity;

        public long ImprovedAt { get; set; }
    }
}
