using Google.OrTools.LinearSolver;
using static Google.OrTools.LinearSolver.Solver;

namespace Quadrille.Solver.Backends;

/// <summary>CBC through MPSolver. It takes no seed, runs on one thread, and cannot be interrupted, so it gets the limits itself.</summary>
internal static class CbcMip
{
    /// <summary>CBC keeps global state.</summary>
    private static readonly Lock OneAtATime = new();

    public static MipResult Solve(LinearModel model, MipOptions options)
    {
        using var mip = new MpModel(model, model.RowsForMip(), OptimizationProblemType.CBC_MIXED_INTEGER_PROGRAMMING);
        var (gap, offset) = options.GapLimit.Gap > 0 ? options.GapLimit : default;
        mip.Objective.SetOffset(offset);
        mip.Parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0.99 * gap);
        ResultStatus status;
        var started = System.Diagnostics.Stopwatch.StartNew();
        lock (OneAtATime)
            status = mip.Solve(options.Time, CancellationToken.None);
        return status switch
        {
            // CBC also says "infeasible" when the time runs out during its preprocessing.
            ResultStatus.INFEASIBLE when !(started.Elapsed >= options.Time * 0.9) => MipResult.Infeasible(mip.Solver.Nodes()),
            ResultStatus.OPTIMAL or ResultStatus.FEASIBLE => new MipResult(
                status == ResultStatus.OPTIMAL, mip.Objective.BestBound() - offset, model.Ones(j => mip.Variables[j].SolutionValue()), mip.Solver.Nodes()),
            _ => new MipResult(false, double.NegativeInfinity, null, 0),
        };
    }
}
