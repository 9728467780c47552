using Quadrille.Problems.Checking;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Backends;
using Quadrille.Solver.Engines.Enumeration;
using Quadrille.Solver.Heuristics;
using Quadrille.Solver.Paper;
using Quadrille.Solver.Ranking;

namespace Quadrille.Solver;

/// <summary>Hands a solve to the code of its method.</summary>
internal static class Methods
{
    /// <summary>Runs the solve that the monitor watches. <paramref name="shared"/> are the bounds of its relaxation and split, if they are known.</summary>
    public static SolveResult Run(SolveMonitor monitor, SharedBounds? shared = null)
    {
        if (monitor.Settings.Start is { } start)
        {
            monitor.Algorithm ??= monitor.Settings.Method.ToWord();
            OfferStart(monitor, [.. start.Distinct().Order()]);
        }
        // A checkpoint or a start may already have the proof, or meet a limit.
        if (monitor is { ShouldStop: true, Algorithm: not null })
            return monitor.Snapshot();
        if (monitor.Pool is null)
            Solve(monitor, shared);
        else
            new RankedSolve(monitor, (part, isWhole) => Solve(part, isWhole ? shared : null)).Run();
        return monitor.Snapshot();
    }

    private static void OfferStart(SolveMonitor monitor, int[] ones)
    {
        if (monitor.Offer(ones))
            return;
        var problem = monitor.Form.Problem;
        var own = new StatedSolution(ones, null, []).Evaluate(problem);
        var violations = own.IsFeasible ? SolutionChecker.Evaluate(problem, ones).Violations : own.Violations;
        monitor.Remark = $"the starting solution is infeasible, and was not used{(violations is [var first, ..] ? $": {first}" : "")}.";
    }

    private static void Solve(SolveMonitor monitor, SharedBounds? shared)
    {
        var method = monitor.Settings.Method;
        monitor.Algorithm = method.ToWord();
        try
        {
            if (monitor.Form.N == 0)
                Exhaustion.Solve(monitor);
            else if (method == Method.Auto)
                AutoMethod.Solve(monitor);
            else if (method == Method.Heuristic)
                SolveByHeuristic(monitor);
            else
                PaperMethods.Solve(monitor, method, shared);
        }
        catch (ModelTooLargeException refusal)
        {
            monitor.Stop(StopReason.TooLarge, refusal.Message);
        }
    }

    private static void SolveByHeuristic(SolveMonitor monitor)
    {
        using var stage = monitor.Stages?.Enter(monitor, role: Frontier.Heuristic);
        HeuristicMethod.Solve(monitor);
    }
}
