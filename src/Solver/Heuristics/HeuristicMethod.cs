using Quadrille.Solver.Search;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// <c>heuristic</c>: one search on each thread, until a limit or the target. With no limit on time or moves it ends
/// once it has gone on for several times as long as its last improvement took.
/// </summary>
internal static class HeuristicMethod
{
    private const int LeastShortRuns = 40;
    private const long MostIdleMoves = 2_000_000;
    private const long Stretch = 4096;

    public static void Solve(SolveMonitor monitor)
    {
        var settings = monitor.Settings;
        var hasLimit = settings.TimeLimit is not null || settings.IterationLimit is not null;
        Threads.Run(settings.Threads, thread =>
        {
            var search = LocalSearch.For(monitor, thread);
            monitor.Algorithm = search.Name;
            // A target that is out of reach must not keep it going for ever.
            var patience = Math.Min(MostIdleMoves, LeastShortRuns * search.ShortRun) * (settings.Target is null ? 1 : 50);
            var budget = (settings.IterationLimit + settings.Threads - 1 - thread) / settings.Threads ?? long.MaxValue;
            for (var (improved, best) = (0L, double.PositiveInfinity); !monitor.ShouldStop && search.Moves < budget && (hasLimit || search.Moves < patience + (2 * improved));)
            {
                var before = search.Moves;
                search.Run(Math.Min(Math.Min(Stretch, search.ShortRun), budget - before));
                monitor.AddIterations(search.Moves - before);
                if (monitor.Incumbent < best)
                    (improved, best) = (search.Moves, monitor.Incumbent);
            }
        });
        if (monitor.Iterations >= settings.IterationLimit)
            monitor.Stop(StopReason.IterationLimit);
    }
}
