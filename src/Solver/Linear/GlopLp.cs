using Google.OrTools.LinearSolver;
using static Google.OrTools.LinearSolver.Solver;

namespace Quadrille.Solver.Linear;

/// <summary>
/// The LP relaxation of a model, on GLOP. Its bound is worked out from the duals, after Neumaier and Shcherbina:
/// any multipliers give a valid bound when all columns are bounded, so GLOP's tolerances cannot spoil it.
/// </summary>
internal sealed class GlopLp : IDisposable
{
    private readonly LinearModel _model;
    private readonly MpModel _lp;

    /// <summary>A <paramref name="warm"/> LP does without presolve, so that each solve starts from the last basis.</summary>
    public GlopLp(LinearModel model, bool warm = false)
    {
        (_model, _lp) = (model, new MpModel(model, OptimizationProblemType.GLOP_LINEAR_PROGRAMMING));
        if (warm)
            _lp.Parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        // An imprecise solution still has duals to work with. A coefficient that is only the residue of a cancellation
        // spoils GLOP's scaling, and can make it cycle for ever: such are dropped, and the pivots are limited.
        var pivots = 10_000 + (200L * (model.Rows.Count + model.Columns.Count));
        _lp.Solver.SetSolverSpecificParametersAsString($"change_status_to_imprecise:false drop_magnitude:1e-11 max_number_of_iterations:{pivots}");
    }

    /// <summary>The LP value of a model, in the unit of its <see cref="MinForm"/>.</summary>
    public static double Bound(LinearModel model, TimeSpan? time, CancellationToken token)
    {
        using var lp = new GlopLp(model);
        if (lp.Solve(time, token) is not double.PositiveInfinity and var value)
            return value / model.Scale;
        using var bare = new GlopLp(model.WithoutObjective());
        return double.IsPositiveInfinity(bare.Solve(time, token)) ? double.PositiveInfinity : double.NegativeInfinity;
    }

    public void SetCost(int column, double cost)
    {
        _model.SetCost(column, cost);
        _lp.Objective.SetCoefficient(_lp.Variables[column], cost);
    }

    public void SetBounds(int column, double lower, double upper)
    {
        _model.SetBounds(column, lower, upper);
        _lp.Variables[column].SetBounds(lower, upper);
    }

    public double Value(int column) => _lp.Variables[column].SolutionValue();

    /// <summary>The optimal value; plus infinity if there is no point, and minus infinity if the solve did not end.</summary>
    public double Solve(TimeSpan? time, CancellationToken token)
    {
        if (_model.Rows.Exists(row => row.Lower > row.Upper))
            return double.PositiveInfinity;
        return _lp.Solve(time, token) switch
        {
            ResultStatus.OPTIMAL => DualBound(),
            ResultStatus.INFEASIBLE => double.PositiveInfinity,
            _ => double.NegativeInfinity,
        };
    }

    public void Dispose() => _lp.Dispose();

    private double DualBound()
    {
        var reduced = _model.Columns.Select(column => column.Cost).ToArray();
        var bound = default(CompensatedSum);
        foreach (var (r, row) in _model.Rows.Index())
        {
            var dual = _lp.Rows[r].DualValue();
            var side = dual > 0 ? row.Lower : row.Upper;
            if (dual == 0 || double.IsInfinity(side))
                continue;
            bound.Add(dual * side);
            for (var k = 0; k < row.Variables.Length; k++)
                reduced[row.Variables[k]] -= dual * row.Coefficients[k];
        }
        foreach (var (j, column) in _model.Columns.Index())
            bound.Add(reduced[j] * (reduced[j] > 0 ? column.Lower : column.Upper));
        return bound.Value;
    }
}
