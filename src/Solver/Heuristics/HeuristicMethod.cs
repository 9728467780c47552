using Quadrille.Solver.Search;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// <c>heuristic</c>: one search on each thread, until a limit or the target. With no limit on time or moves it ends
/// once it has gone on for several times as long as its last improvement took.
/// </summary>
internal sealed class HeuristicMethod(SolveMonitor monitor) : PausableSearch(Frontier.Heuristic)
{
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
            var runner = _runners[thread] ??= new Runner(monitor, LocalSearch.For(monitor, thread));
            monitor.Algorithm = runner.Name;
            var left = moves / _runners.Length + (thread < moves % _runners.Length ? 1 : 0) ?? long.MaxValue;
            while (left > 0 && !monitor.ShouldStop && (hasLimit || !runner.HasLostPatience))
            {
                var made = runner.Advance(Math.Min(runner.Stretch, left));
                monitor.AddIterations(made);
                left -= made;
                if (budget.IsSpent?.Invoke() == true)
                    break;
            }
        });
        _hasEnded = !hasLimit && Array.TrueForAll(_runners, runner => runner!.HasLostPatience);
    }

    public override Subtree[] Open() => _hasEnded ? [] : [Subtree.Whole];

    public override void Dispose() => Array.Clear(_runners);
}
