using Quadrille.Solver.Linear;
using Quadrille.Solver.Paper;

namespace Quadrille.Solver;

/// <summary>Hands a solve to the code of its method.</summary>
internal static class Methods
{
    /// <summary>Runs the solve that the monitor watches. <paramref name="rowBounds"/> are those of its relaxation and split, if they are known.</summary>
    public static SolveResult Run(SolveMonitor monitor, RowBound[]? rowBounds = null)
    {
        var method = monitor.Settings.Method == Method.Auto ? Method.Pl2 : monitor.Settings.Method;
        monitor.Algorithm = method.ToWord();
        try
        {
            PaperMethods.Solve(monitor, method, rowBounds);
        }
        catch (ModelTooLargeException refusal)
        {
            monitor.Stop(StopReason.TooLarge, refusal.Message);
        }
        return monitor.Snapshot();
    }
}
