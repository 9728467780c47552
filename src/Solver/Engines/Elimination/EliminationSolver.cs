using System.Numerics;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Elimination;

/// <summary>
/// Dynamic programming along an <see cref="EliminationOrder"/> (Bertele and Brioschi), whose one pass gives the optimal value. Only
/// if that is an improvement is its point found, by halving as in Hirschberg's method, which keeps a few tables and not one a step.
/// A node branches only if it is interrupted, or if rounding leaves a gap.
/// </summary>
internal sealed class EliminationSolver<T> : NodeSolver where T : unmanaged, INumber<T>
{
    private const sbyte Free = -1;

    private readonly SolveMonitor _monitor;
    private readonly EliminationOrder _order;
    private readonly int[] _stepOf;
    private readonly double _margin;
    private readonly List<Decision> _path = [];
    private readonly List<(int Variable, double Product)> _neighbours = [];
    private readonly sbyte[] _states;
    private double _work;

    public EliminationSolver(SolveMonitor monitor, EliminationOrder order)
    {
        var form = monitor.Form;
        _monitor = monitor;
        _order = order;
        _states = new sbyte[form.N];
        _stepOf = new int[form.N];
        for (var step = 0; step < form.N; step++)
            _stepOf[order.Variables[step]] = step;
        var isExact = form.IsExact && order.Range < Decimals.ExactRange;
        _margin = isExact ? 0 : CompensatedSum.Rounding * (form.PairCount + (4.0 * form.N)) * (order.Range + form.Magnitude);
    }

    public override int NodesPerMillisecond => 0;

    public override double? Work => _work;

    public override void Reset() => _path.Clear();

    public override bool Enter(int depth, Decision decision)
    {
        _path.RemoveRange(depth, _path.Count - depth);
        _path.Add(decision);
        return true;
    }

    public override double Solve(int depth, Branches children)
    {
        var n = _states.Length;
        Array.Fill(_states, Free);
        _path.ForEach(decision => _states[decision.Variable] = (sbyte)(decision.Value ? 1 : 0));
        var branch = Array.FindIndex(_order.Variables, variable => _states[variable] == Free);
        var bound = Optimum() - _margin;
        if (bound <= _monitor.Cutoff && depth == 0)
            _monitor.RaiseBound(bound);
        if (bound <= _monitor.Cutoff && Recover(new BoundaryTable<T>(), 0, n))
            _monitor.Offer([.. Enumerable.Range(0, n).Where(variable => _states[variable] == 1)]);
        if (bound > _monitor.Cutoff || (branch < 0 && !_monitor.ShouldStop))
            return bound;
        var variable = _order.Variables[Math.Max(0, branch)];
        children.Add(new Decision(variable, false), bound);
        children.Add(new Decision(variable, true), bound);
        return bound;
    }

    /// <summary>Minus infinity if it is interrupted.</summary>
    private double Optimum()
    {
        var form = _monitor.Form;
        var table = new BoundaryTable<T>();
        _work += _order.Work;
        if (!Eliminate(table, 0, form.N))
            return double.NegativeInfinity;
        var ofFixed = 0.0;
        for (var variable = 0; variable < form.N; variable++)
            ofFixed += _states[variable] == 1 ? (form.C[variable] + Cost(variable, form.N)) / 2 : 0;
        return table.Offset + ofFixed;
    }

    /// <summary>Returns false if it is interrupted.</summary>
    private bool Eliminate(BoundaryTable<T> table, int from, int to)
    {
        for (var step = from; step < to; step++)
        {
            _monitor.Interlude?.Invoke();
            if (_monitor.ShouldStop)
                return false;
            var variable = _order.Variables[step];
            if (_states[variable] == Free)
                table.Eliminate(variable, Cost(variable, step), _neighbours);
        }
        return true;
    }

    /// <summary>Fixes the variables of some steps, given the table before them, once all later ones are fixed.</summary>
    private bool Recover(BoundaryTable<T> table, int from, int to)
    {
        foreach (var known in table.Variables.Where(variable => _states[variable] != Free).ToList())
            table.Fix(known, _states[known] == 1);
        if (to - from == 1)
        {
            var variable = _order.Variables[from];
            if (_states[variable] == Free)
                _states[variable] = (sbyte)(table.Rise(variable) + Cost(variable, from) < 0 ? 1 : 0);
            return true;
        }
        var middle = (from + to) / 2;
        var later = table.Clone();
        return Eliminate(later, from, middle) && Recover(later, middle, to) && Recover(table, from, middle);
    }

    /// <summary>What a variable costs by itself and with the fixed ones. It also lists the free neighbours that come after the step.</summary>
    private double Cost(int variable, int step)
    {
        var form = _monitor.Form;
        var cost = form.C[variable];
        _neighbours.Clear();
        for (var k = form.Pairs.Starts[variable]; k < form.Pairs.Starts[variable + 1]; k++)
        {
            var neighbour = form.Pairs.Columns[k];
            cost += _states[neighbour] == 1 ? form.Pairs.Values[k] : 0;
            if (_states[neighbour] == Free && _stepOf[neighbour] > step)
                _neighbours.Add((neighbour, form.Pairs.Values[k]));
        }
        return cost;
    }
}
