using System.Runtime.InteropServices;
using static Quadrille.Solver.Backends.HighsApi;

namespace Quadrille.Solver.Backends;

/// <summary>
/// An LP over the unit cube on HiGHS's dual simplex method, which keeps its basis as columns are fixed and freed.
/// Its bound is worked out from the duals, so it holds whatever the tolerances.
/// </summary>
internal sealed unsafe class HighsLp : IDisposable
{
    private const int Devex = 1;

    // The work of an iteration for each row and column, and what a solve costs besides.
    private const double WorkPerIteration = 4e-5;
    private const int IterationsPerSolve = 40;

    private readonly nint _highs = Highs_create();
    private readonly double[] _costs;
    private readonly double _scale;
    private readonly List<Constraint> _rows;
    private GCHandle<HighsLp> _self;
    private CancellationToken _token;

    public HighsLp(double[] costs, IEnumerable<Constraint> rows)
    {
        _costs = costs;
        _rows = [.. rows];
        Values = new double[costs.Length];
        _scale = LinearModel.ScaleFor(costs.Select(Math.Abs).DefaultIfEmpty().Max(), isExact: false) / 1024;
        Check(Highs_setBoolOptionValue(_highs, "output_flag", 0));
        Check(Highs_setIntOptionValue(_highs, "threads", 1));
        Check(Highs_setStringOptionValue(_highs, "presolve", "off"));
        Check(Highs_setIntOptionValue(_highs, "simplex_scale_strategy", 0));
        Check(Highs_setIntOptionValue(_highs, "simplex_dual_edge_weight_strategy", Devex));
        Check(Highs_addCols(_highs, costs.Length, [.. costs.Select(cost => cost * _scale)], Values, [.. costs.Select(_ => 1.0)], 0, 0, 0, 0));
        var starts = Starts(_rows);
        Check(Highs_addRows(
            _highs, _rows.Count, [.. _rows.Select(row => row.Lower)], [.. _rows.Select(row => row.Upper)], starts[^1],
            starts, [.. _rows.SelectMany(row => row.Variables)], [.. _rows.SelectMany(row => row.Coefficients)]));
        _self = new GCHandle<HighsLp>(this);
        Check(Highs_setCallback(_highs, &OnIteration, GCHandle<HighsLp>.ToIntPtr(_self)));
        Check(Highs_startCallback(_highs, OnSimplexInterrupt));
    }

    public double[] Values { get; }

    /// <summary>About the milliseconds that its solves have taken, from their iterations and sizes.</summary>
    public double Work { get; private set; }

    /// <summary>A state is a column's fixed value, or -1. Returns plus infinity if a ray proves that there is no point, and minus infinity on failure.</summary>
    public double Solve(sbyte[] states, CancellationToken token)
    {
        _token = token;
        Check(Highs_changeColsBoundsByRange(_highs, 0, states.Length - 1, [.. states.Select(state => state == 1 ? 1.0 : 0)], [.. states.Select(state => state == 0 ? 0 : 1.0)]));
        var status = Highs_run(_highs) == Error ? Error : Highs_getModelStatus(_highs);
        _ = Highs_getIntInfoValue(_highs, "simplex_iteration_count", out var iterations);
        Work += WorkPerIteration * (Math.Max(0, iterations) + IterationsPerSolve) * (_rows.Count + _costs.Length);
        var (activities, duals) = (new double[_rows.Count + 1], new double[_rows.Count + 1]);
        if (status == Infeasible && Highs_getDualRay(_highs, out var hasRay, duals) != Error && hasRay != 0 && DualBound(duals, 1, costWeight: 0, states) > 0)
            return double.PositiveInfinity;
        if (status != Optimal)
            return double.NegativeInfinity;
        Check(Highs_getSolution(_highs, Values, null, activities, duals));
        return DualBound(duals, 1 / _scale, costWeight: 1, states);
    }

    public void Dispose()
    {
        Highs_destroy(_highs);
        Highs_resetGlobalScheduler(1);
        _self.Dispose();
    }

    private double DualBound(double[] duals, double factor, double costWeight, sbyte[] states)
    {
        var bound = default(CompensatedSum);
        var reducedCosts = Array.ConvertAll(_costs, cost => costWeight * cost);
        var size = reducedCosts.Sum(Math.Abs);
        foreach (var (r, row) in _rows.Index())
        {
            var multiplier = duals[r] * factor;
            var side = multiplier > 0 ? row.Lower : row.Upper;
            if (multiplier == 0 || double.IsInfinity(side))
                continue;
            bound.Add(multiplier * side);
            size += Math.Abs(multiplier * side);
            for (var k = 0; k < row.Variables.Length; k++)
            {
                reducedCosts[row.Variables[k]] -= multiplier * row.Coefficients[k];
                size += Math.Abs(multiplier * row.Coefficients[k]) + Math.Abs(reducedCosts[row.Variables[k]]);
            }
        }
        for (var j = 0; j < _costs.Length; j++)
            bound.Add(states[j] < 0 ? Math.Min(0, reducedCosts[j]) : states[j] * reducedCosts[j]);
        return bound.Value - (CompensatedSum.Rounding * size);
    }

    [UnmanagedCallersOnly]
    private static void OnIteration(int kind, nint message, nint output, int* interrupt, nint data)
    {
        var lp = GCHandle<HighsLp>.FromIntPtr(data).Target;
        *interrupt = lp._token.IsCancellationRequested ? 1 : 0;
    }
}
