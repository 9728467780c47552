using System.Runtime.InteropServices;
using static Quadrille.Solver.Backends.HighsApi;

namespace Quadrille.Solver.Backends;

/// <summary>
/// An LP over the unit cube for a cutting-plane loop, on HiGHS's dual simplex method, which keeps its basis as rows come and go.
/// Its bound is worked out from the duals, so it holds whatever the tolerances.
/// </summary>
internal sealed unsafe class HighsLp : IDisposable
{
    private const int Devex = 1;

    /// <summary>A row leaves after being slack in this many solves in a row.</summary>
    private const int MaxIdle = 3;

    // The work of an iteration for each row and column, and what a solve costs besides, with the search for its rows.
    private const double WorkPerIteration = 4e-5;
    private const int IterationsPerSolve = 40;

    private readonly nint _highs = Highs_create();
    private readonly double[] _costs;
    private readonly double _scale;
    private readonly List<(Constraint Row, int Idle)> _rows = [];
    private GCHandle<HighsLp> _self;
    private CancellationToken _token;
    private Action? _onIteration;

    public HighsLp(double[] costs)
    {
        (_costs, Values, ReducedCosts) = (costs, new double[costs.Length], new double[costs.Length]);
        _scale = LinearModel.ScaleFor(costs.Select(Math.Abs).DefaultIfEmpty().Max(), isExact: false) / 1024;
        Check(Highs_setBoolOptionValue(_highs, "output_flag", 0));
        Check(Highs_setIntOptionValue(_highs, "threads", 1));
        Check(Highs_setStringOptionValue(_highs, "presolve", "off"));
        Check(Highs_setIntOptionValue(_highs, "simplex_scale_strategy", 0));
        Check(Highs_setIntOptionValue(_highs, "simplex_dual_edge_weight_strategy", Devex));
        Check(Highs_addCols(_highs, costs.Length, [.. costs.Select(cost => cost * _scale)], Values, [.. costs.Select(_ => 1.0)], 0, 0, 0, 0));
        _self = new GCHandle<HighsLp>(this);
        Check(Highs_setCallback(_highs, &OnIteration, GCHandle<HighsLp>.ToIntPtr(_self)));
        Check(Highs_startCallback(_highs, OnSimplexInterrupt));
    }

    public double[] Values { get; }

    /// <summary>About the milliseconds that its solves have taken, from their iterations and sizes.</summary>
    public double Work { get; private set; }

    /// <summary>Moving a column to its other end raises the last bound by the size of its reduced cost.</summary>
    public double[] ReducedCosts { get; }

    /// <summary>Adds rows. The bound makes use of their lower sides only.</summary>
    public void ReplaceIdleRows(IEnumerable<Constraint> rows)
    {
        if (_rows.Count > 0)
            Check(Highs_deleteRowsByMask(_highs, [.. _rows.Select(row => row.Idle >= MaxIdle ? 1 : 0)]));
        _rows.RemoveAll(row => row.Idle >= MaxIdle);
        var added = rows.ToList();
        var starts = Starts(added);
        Check(Highs_addRows(
            _highs, added.Count, [.. added.Select(row => row.Lower)], [.. added.Select(row => row.Upper)], starts[^1],
            starts, [.. added.SelectMany(row => row.Variables)], [.. added.SelectMany(row => row.Coefficients)]));
        _rows.AddRange(added.Select(row => (row, 0)));
    }

    /// <summary>A state is a column's fixed value, or -1. Returns plus infinity if a ray proves that there is no point, and minus infinity on failure.</summary>
    public double Solve(sbyte[] states, Action? onIteration, CancellationToken token)
    {
        _onIteration = onIteration;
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
        for (var r = 0; r < _rows.Count; r++)
            _rows[r] = (_rows[r].Row, activities[r] > _rows[r].Row.Lower + 1e-6 ? _rows[r].Idle + 1 : 0);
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
        var (bound, size) = (default(CompensatedSum), 0.0);
        for (var j = 0; j < _costs.Length; j++)
            size += Math.Abs(ReducedCosts[j] = costWeight * _costs[j]);
        foreach (var ((row, _), dual) in _rows.Zip(duals).Where(pair => pair.Second > 0))
        {
            bound.Add(dual * factor * row.Lower);
            size += dual * factor * row.Variables.Length;
            for (var k = 0; k < row.Variables.Length; k++)
                ReducedCosts[row.Variables[k]] -= dual * factor * row.Coefficients[k];
        }
        for (var j = 0; j < _costs.Length; j++)
            bound.Add(states[j] < 0 ? Math.Min(0, ReducedCosts[j]) : states[j] * ReducedCosts[j]);
        return bound.Value - (1e-14 * size);
    }

    [UnmanagedCallersOnly]
    private static void OnIteration(int kind, nint message, nint output, int* interrupt, nint data)
    {
        var lp = GCHandle<HighsLp>.FromIntPtr(data).Target;
        lp._onIteration?.Invoke();
        *interrupt = lp._token.IsCancellationRequested ? 1 : 0;
    }
}
