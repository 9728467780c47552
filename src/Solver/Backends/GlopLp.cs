using Google.OrTools.LinearSolver;
using static Google.OrTools.LinearSolver.Solver;

namespace Quadrille.Solver.Backends;

/// <summary>
/// The LP relaxation of a model, on GLOP. Its bound is worked out from the duals, after Neumaier and Shcherbina:
/// any multipliers give a valid bound when all columns are bounded, so GLOP's tolerances cannot spoil it.
/// A claim that there is no point is proved in the same way, by a positive bound on the least violation.
/// </summary>
internal sealed class GlopLp : IDisposable
{
    private readonly LinearModel _model;
    private readonly List<Problems.Constraint> _rows;
    private readonly MpModel _lp;
    private GlopLp? _elastic;

    /// <summary>A <paramref name="warm"/> LP does without presolve, so that each solve starts from the last basis.</summary>
    public GlopLp(LinearModel model, bool warm = false)
    {
        _model = model;
        _rows = model.RowsForLp();
        _lp = new MpModel(model, _rows, OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
        if (warm)
            _lp.Parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        // An imprecise solution still has duals to work with. A coefficient that is only the residue of a cancellation
        // spoils GLOP's scaling, and can make it cycle for ever: such are dropped, and the pivots are limited.
        var pivots = 10_000 + (200L * (_rows.Count + model.Columns.Count));
        _lp.Solver.SetSolverSpecificParametersAsString($"change_status_to_imprecise:false drop_magnitude:1e-11 max_number_of_iterations:{pivots}");
    }

    /// <summary>The LP value of a model, in the unit of its <see cref="MinForm"/>.</summary>
    public static double Bound(LinearModel model, TimeSpan? time, CancellationToken token)
    {
        using var lp = new GlopLp(model);
        return lp.Solve(time, token) / model.Scale;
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
        if (_rows.Exists(row => row.Lower > row.Upper))
            return double.PositiveInfinity;
        return _lp.Solve(time, token) switch
        {
            ResultStatus.OPTIMAL => DualBound(),
            ResultStatus.INFEASIBLE when ProvesInfeasible(time, token) => double.PositiveInfinity,
            _ => double.NegativeInfinity,
        };
    }

    public void Dispose()
    {
        _elastic?.Dispose();
        _lp.Dispose();
    }

    private bool ProvesInfeasible(TimeSpan? time, CancellationToken token)
    {
        _elastic ??= new GlopLp(_model.Elastic(), warm: true);
        for (var j = 0; j < _model.Variables; j++)
        {
            var column = _model.Columns[j];
            if (_elastic._model.Columns[j] != column with { Cost = 0 })
                _elastic.SetBounds(j, column.Lower, column.Upper);
        }
        return _elastic._lp.Solve(time, token) == ResultStatus.OPTIMAL && _elastic.DualBound() > 0;
    }

    private double DualBound()
    {
        var reducedCosts = new CompensatedSum[_model.Columns.Count];
        var bound = default(CompensatedSum);
        foreach (var (r, row) in _rows.Index())
        {
            var dual = _lp.Rows[r].DualValue();
            var side = dual > 0 ? row.Lower : row.Upper;
            if (dual == 0 || double.IsInfinity(side))
                continue;
            bound.AddProduct(dual, side);
            for (var k = 0; k < row.Variables.Length; k++)
                reducedCosts[row.Variables[k]].AddProduct(-dual, row.Coefficients[k]);
        }
        var size = Math.Abs(bound.Value);
        foreach (var (j, column) in _model.Columns.Index())
        {
            reducedCosts[j].Add(column.Cost);
            var reduced = reducedCosts[j].Value;
            var term = reduced * (reduced > 0 ? column.Lower : column.Upper);
            bound.Add(term);
            size += Math.Abs(term);
        }
        return bound.Value - (CompensatedSum.Rounding * size);
    }
}
