using Quadrille.Solver.Engines;
using Quadrille.Solver.Engines.Assignment;
using Quadrille.Solver.Engines.Enumeration;
using Quadrille.Solver.Engines.Linearization;
using Quadrille.Solver.Heuristics;

namespace Quadrille.Solver.Auto;

/// <summary>The last step of <c>auto</c>, on a problem that nothing simplifies: a short heuristic, a <see cref="Race"/>, and its winner.</summary>
internal sealed class ExactSearch(AutoOptions options)
{
    /// <summary>A heuristic that would look at more flips than this waits until SCIP has had a look at the root.</summary>
    private const double LongHeuristic = 2e8;

    /// <summary>Scouting looks at no more flips than this.</summary>
    private const long MostScoutingFlips = 100_000_000;

    /// <summary>The share of the objective's size within which a native bound, being tuned in 32 bits, may stall on ties.</summary>
    private const double NativePrecision = 1e-4;

    /// <summary>Rounding up to a step below this share of the objective's size does not carry such a bound over a tie.</summary>
    private const double LeastUsefulStep = 1e-6;

    /// <summary>A gap that narrow often closes in a dozen nodes, so it is a stall only once the search has doubled this often.</summary>
    private const int MilestonesOfStall = 4;

    /// <summary>An engine that needs no first solution gets none if the time limit is this many times its work.</summary>
    private const double Headroom = 2;

    /// <summary><paramref name="afterHeuristic"/> may use the first solution to end the solve.</summary>
    public void Run(SolveMonitor monitor, Action afterHeuristic)
    {
        if (options.UsesHeuristic && monitor.Form.N <= Exhaustion.MaxVariables)
        {
            Exhaustion.Solve(monitor);
            return;
        }
        var heuristic = options.UsesHeuristic ? LocalSearch.For(monitor) : null;
        if (options.IsScouting)
        {
            heuristic?.Run(Math.Min(heuristic.ShortRun, MostScoutingFlips / monitor.Form.N));
            return;
        }

        using var stage = monitor.Stages?.Enter(monitor);
        if (stage is null || (stage.Engine is null && !monitor.IsClosed))
        {
            FindFirstSolution(monitor, heuristic);
            if (!monitor.ShouldStop)
                afterHeuristic();
            monitor.RootBound = monitor.ShouldStop ? monitor.RootBound : null;
        }
        if (monitor.ShouldStop)
            return;
        if (EnginesFor(monitor) is [_, ..] engines)
            Search(monitor, engines, heuristic is null ? null : new HeuristicShare(monitor, heuristic));
        else
            RunHeuristicOnly(monitor);
    }

    private static void FindFirstSolution(SolveMonitor monitor, LocalSearch? heuristic)
    {
        var form = monitor.Form;
        monitor.Algorithm = heuristic?.Name;
        if (heuristic is null || Array.Exists(Roster.All, engine => WillEndUnaided(engine, monitor)))
            return;
        var isLong = heuristic is SwapTabu or PenaltyTabu or GroupTabu or Alternation && (double)heuristic.ShortRun * form.N > LongHeuristic;
        if (isLong && LinearizationEngine.IsSparse(form))
            LinearizationEngine.Probe(monitor, nodes: 1);
        heuristic.Run(heuristic.ShortRun);
        if (monitor.Journal.IsDebugging)
            monitor.Journal.Debug($"{heuristic.Name} on {form.N} variables and {form.Problem.ConstraintCount} rows: {(monitor.Best is null ? "no" : "a")} solution");
    }

    private static bool WillEndUnaided(Engine engine, SolveMonitor monitor) => engine.FindsItsOwnSolution
        && engine.Judge(monitor.Form) == Fit.Good
        && !(monitor.Root.Remaining?.TotalMilliseconds < Headroom * engine.StartUp(monitor.Form));

    /// <summary>The engine that a checkpoint has comes first, and alone if it had won.</summary>
    private List<Engine> EnginesFor(SolveMonitor monitor)
    {
        if (options.Engine is { } only && only.Judge(monitor.Form) != Fit.None)
            return [only];
        // One that could not even start within the time limit would leave no bound at all.
        var limit = monitor.Root.Settings.TimeLimit?.TotalMilliseconds;
        var engines = Roster.For(monitor.Form).OrderBy(engine => engine.StartUp(monitor.Form) > limit).ToList();
        if (monitor.Stage is not { } stage || (stage.Engine is null && !stage.IsEngineChosen))
            return engines;
        // SCIP is the one engine whose frontier, if it has any, does not bear its name.
        var begun = engines.Find(engine => engine.Name == stage.Engine) ?? engines.Find(engine => engine is LinearizationEngine);
        return begun is null ? engines : stage.IsEngineChosen ? [begun] : [begun, .. engines.FindAll(engine => engine != begun)];
    }

    private void Search(SolveMonitor monitor, List<Engine> engines, HeuristicShare? share)
    {
        monitor.Algorithm = engines[0].Name;
        var milestones = 0;
        using var race = new Race(monitor, engines, options.HeedsStartUp, improve: work =>
        {
            share?.Improve(work);
            if (++milestones >= MilestonesOfStall && monitor.Algorithm != LinearizationEngine.Word && HasStalledOnTies(monitor))
                LinearizationEngine.Probe(monitor, monitor.Nodes);
        });
        monitor.Interlude = share is null || monitor.Root.Settings.TimeLimit is null ? null : () => share.CatchUp(race.Leader);
        race.Choose(options.FirstSlice);
        if (monitor.ShouldStop)
            return;
        monitor.Stage?.NoteEngineChosen();
        race.Leader.Finish();
    }

    private static bool HasStalledOnTies(SolveMonitor monitor)
    {
        var form = monitor.Form;
        var isStepOfNoUse = form.Step < LeastUsefulStep * form.Magnitude;
        var isNearlyClosed = monitor.Incumbent - monitor.Bound < NativePrecision * form.Magnitude;
        return !monitor.ShouldStop && isStepOfNoUse && isNearlyClosed && LinearizationEngine.IsSparse(form);
    }

    private static void RunHeuristicOnly(SolveMonitor monitor)
    {
        HeuristicMethod.Solve(monitor);
        if (!monitor.ShouldStop)
            monitor.Stop(StopReason.TooLarge, $"an assignment of more than {GilmoreLawlerEngine.MaxSize} is beyond the exact search, so only the heuristic ran.");
    }
}
