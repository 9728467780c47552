using Quadrille.Solver.Heuristics;
using Quadrille.Solver.MaxCut;

namespace Quadrille.Solver.Auto;

/// <summary><c>auto</c>: a short heuristic, and then the exact method that <see cref="Plans"/> picks for the structure.</summary>
internal static class AutoMethod
{
    /// <summary>Tests turn the heuristic off, so that a bad prune cannot hide behind a good solution. Benchmarks choose the plan.</summary>
    public static void Solve(SolveMonitor monitor, bool usesHeuristic = true, Func<SolveMonitor, Plan>? choose = null)
    {
        choose ??= Plans.For;
        var form = monitor.Form;
        monitor.RaiseBound(form.TrivialBound);
        if (form.Structure is not Structure.None || (usesHeuristic && form.N <= Exhaustion.MaxVariables))
        {
            SolveWhole(monitor, usesHeuristic, choose);
            return;
        }
        monitor.Offer([]);
        // On inexact data the blocks' tolerance comes from the objective, so a fair solution is needed first.
        if (usesHeuristic && !form.IsExact && LocalSearch.For(monitor) is var heuristic)
            heuristic.Run(heuristic.ShortRun);
        new BlockwiseSolve(monitor).Run(block => SolveWhole(block, usesHeuristic, choose));
        if (!monitor.ShouldStop)
            SolveWhole(monitor, usesHeuristic, choose);
    }

    private static void SolveWhole(SolveMonitor monitor, bool usesHeuristic, Func<SolveMonitor, Plan> choose)
    {
        if (usesHeuristic && monitor.Form.N <= Exhaustion.MaxVariables)
        {
            Exhaustion.Solve(monitor);
            return;
        }
        var heuristic = usesHeuristic ? LocalSearch.For(monitor) : null;
        monitor.Algorithm = heuristic?.Name;
        heuristic?.Run(heuristic.ShortRun);
        if (monitor.ShouldStop)
            return;
        var plan = choose(monitor);
        (monitor.Algorithm, monitor.RootBound) = (plan.Name, null);
        // A long search is worth a better solution to prune with.
        plan.Run(() => heuristic?.Run(Math.Min(heuristic.Moves / 2, 50 * heuristic.ShortRun)));
    }
}
