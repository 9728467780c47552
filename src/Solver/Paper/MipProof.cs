using Quadrille.Solver.Linear;

namespace Quadrille.Solver.Paper;

/// <summary>
/// Turns a back end's answers into a proof. Its solution is evaluated on the original problem, and its bound is lowered by a
/// margin for its tolerances. If a gap is left, that point is cut off and the model is solved again: the point's true value is known.
/// </summary>
internal sealed class MipProof(SolveMonitor monitor, LinearModel model, Backend backend, double size)
{
    private const int MaxRepairs = 64;

    // On random problems with coefficients of 1 beside 1e10, CBC's bounds were off by up to 1e-9 of the largest row.
    // CP-SAT works in integers, but reports through doubles: a bound of -14 has come as -13.999999999999998.
    private readonly double _margin = Math.Max(0.1 * monitor.Form.Step, size * backend switch
    {
        Backend.CpSat => 1e-15 * monitor.Form.N,
        Backend.Scip => 1e-9,
        _ => 1e-7,
    });
    private int _repairs;

    /// <summary>Solves a model whose optimum is the problem's, until the gap is closed or a limit is reached.</summary>
    public void Prove()
    {
        while (!monitor.ShouldStop && Solve(isMaster: false) is { } point)
            Repair(point);
    }

    /// <summary>
    /// Solves the model once, and passes its solution and bound to the monitor. Returns the model's optimum;
    /// null if there is none, or it was not reached. A master is solved to its end, as in the paper.
    /// </summary>
    public int[]? Solve(bool isMaster)
    {
        var (settings, form) = (monitor.Settings, monitor.Form);
        var options = new MipOptions
        {
            Seed = settings.Seed,
            Threads = settings.Threads,
            Time = monitor.Remaining,
            Token = monitor.Token,
            Start = settings.Method == Method.Auto ? monitor.Best : null,
            GapLimit = (isMaster ? 0 : settings.GapLimit, model.Scale * form.Offset),
            OnSolution = isMaster ? null : ones => monitor.Offer(ones),
            OnBound = isMaster ? null : Claim,
        };
        var result = Mip.Solve(backend, model, options);
        monitor.AddNodes(result.Nodes);
        if (double.IsPositiveInfinity(result.Bound)
            && Mip.Solve(backend, model.WithoutObjective(), options with { OnBound = null, Time = monitor.Remaining }) is { Bound: not double.PositiveInfinity } bare)
            result = bare with { IsFinished = false, Bound = double.NegativeInfinity };
        if (result.Ones is { } found)
            monitor.Offer(found);
        if (isMaster && result.IsFinished)
            monitor.RootBound ??= form.Tidy(result.Bound / model.Scale);
        Claim(result.Bound);
        if (!result.IsFinished && monitor.Remaining < monitor.Settings.TimeLimit / 2)
            monitor.Stop(StopReason.TimeLimit);
        else if (!result.IsFinished)
            monitor.Stop(StopReason.Numerics, $"{backend.ToWord()} gave up on the model.");
        return result.IsFinished ? result.Ones : null;
    }

    /// <summary>Cuts off a point that the back end rates better than it is.</summary>
    public void Repair(int[] point)
    {
        if (++_repairs > MaxRepairs)
            monitor.Stop(StopReason.Numerics, $"the tolerances of {backend.ToWord()} are too coarse for these coefficients. cp-sat works in integers.");
        model.Exclude(point);
    }

    private void Claim(double bound) => monitor.RaiseBound((bound / model.Scale) - _margin);
}
