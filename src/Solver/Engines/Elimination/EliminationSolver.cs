using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Elimination;

/// <summary>
/// Solves a node by one <see cref="EliminationPass"/>, and finds its point only if that is an improvement. A node branches only if it is
/// interrupted, or if rounding leaves a gap.
/// </summary>
internal sealed class EliminationSolver : ReplayingNodeSolver
{
    private readonly SolveMonitor _monitor;
    private readonly EliminationOrder _order;
    private readonly EliminationPass _pass;
    private readonly double _margin;

    public EliminationSolver(SolveMonitor monitor, EliminationOrder order)
    {
        var form = monitor.Form;
        _monitor = monitor;
        _order = order;
        _pass = EliminationPass.For(monitor, order);
        var isExact = form.IsExact && order.Range < Decimals.ExactRange;
        _margin = isExact ? 0 : CompensatedSum.Rounding * (form.PairCount + (4.0 * form.N)) * (order.Range + form.Magnitude);
    }

    public override double? Work => _pass.Work;

    public override double Solve(int depth, Branches children)
    {
        var states = _pass.States;
        Array.Fill(states, EliminationPass.Free);
        Decisions.ForEach(decision => states[decision.Variable] = (sbyte)(decision.Value ? 1 : 0));
        var branch = Array.FindIndex(_order.Variables, variable => states[variable] == EliminationPass.Free);
        var bound = _pass.Optimum() - _margin;
        if (bound <= _monitor.Cutoff && depth == 0)
            _monitor.RaiseBound(bound);
        if (bound <= _monitor.Cutoff && _pass.Complete())
            _monitor.Offer(_pass.Ones());
        if (bound > _monitor.Cutoff || (branch < 0 && !_monitor.ShouldStop))
            return bound;
        var variable = _order.Variables[Math.Max(0, branch)];
        children.Add(new Decision(variable, false), bound);
        children.Add(new Decision(variable, true), bound);
        return bound;
    }
}
