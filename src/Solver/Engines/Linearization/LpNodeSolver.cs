using Quadrille.Solver.Backends;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Linearization;

/// <summary>
/// Plain branch and bound on a linearization's LP, with no cuts and no presolve. It is far slower than a MIP solver, but each bound
/// is certified from the duals and each point is tested exactly, so it rests on no tolerance.
/// </summary>
internal sealed class LpNodeSolver(SolveMonitor monitor, LinearModel model) : NodeSolver, IDisposable
{
    private readonly GlopLp _lp = new(model, warm: true);
    private readonly List<Decision> _path = [];
    private readonly List<double> _bounds = [];

    public override int NodesPerMillisecond => 0;

    public override void Reset() => BackUpTo(0);

    public override bool Enter(int depth, Decision decision)
    {
        BackUpTo(depth);
        _path.Add(decision);
        _lp.SetBounds(decision.Variable, decision.Value ? 1 : 0, decision.Value ? 1 : 0);
        return true;
    }

    public override double Solve(int depth, Branches children)
    {
        if (_path.Count == model.Variables)
        {
            monitor.Offer(model.Ones(j => model.Columns[j].Lower));
            return double.PositiveInfinity;
        }

        var value = _lp.Solve(monitor.Remaining, monitor.Token);
        var bound = Math.Max((value / model.Scale) - monitor.Form.Rounding, depth == 0 ? double.NegativeInfinity : _bounds[depth - 1]);
        _bounds.RemoveRange(depth, _bounds.Count - depth);
        _bounds.Add(bound);
        if (bound > monitor.Cutoff)
            return bound;

        var x = Enumerable.Range(0, model.Variables).Select(j => double.IsFinite(value) ? _lp.Value(j) : model.Columns[j].Lower).ToArray();
        monitor.Offer(model.Ones(j => x[j]));
        var free = Enumerable.Range(0, model.Variables).Where(j => model.Columns[j].Lower < model.Columns[j].Upper);
        var branch = free.MinBy(j => Math.Abs(x[j] - 0.5));
        children.Add(new Decision(branch, x[branch] > 0.5), bound);
        children.Add(new Decision(branch, x[branch] <= 0.5), bound);
        return bound;
    }

    public void Dispose() => _lp.Dispose();

    private void BackUpTo(int depth)
    {
        foreach (var decision in _path.Skip(depth))
            _lp.SetBounds(decision.Variable, 0, 1);
        _path.RemoveRange(depth, _path.Count - depth);
    }
}
