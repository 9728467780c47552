using Quadrille.Solver.Auto;
using Quadrille.Solver.Heuristics;
using Quadrille.Solver.Linear;
using Quadrille.Solver.Paper;

namespace Quadrille.Solver;

/// <summary>Hands a solve to the code of its method.</summary>
internal static class Methods
{
    /// <summary>Runs the solve that the monitor watches. <paramref name="shared"/> are the bounds of its relaxation and split, if they are known.</summary>
    public static SolveResult Run(SolveMonitor monitor, SharedBounds? shared = null)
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
                HeuristicMethod.Solve(monitor);
            else
                PaperMethods.Solve(monitor, method, shared);
        }
        catch (ModelTooLargeException refusal)
        {
            monitor.Stop(StopReason.TooLarge, refusal.Message);
        }
        return monitor.Snapshot();
    }
}
