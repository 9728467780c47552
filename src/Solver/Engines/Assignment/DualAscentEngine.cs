using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Assignment;

/// <summary>Any assignment under the <see cref="DualAscent"/> bound.</summary>
internal sealed class DualAscentEngine : TreeEngine
{
    public override string Name => "dual-ascent";

    public override Fit Judge(MinForm form) => form.Structure is Structure.Assignment { Size: <= PairTable.MaxSize } ? Fit.Good : Fit.None;

    public override double StartUp(MinForm form) => 1e-6 * Math.Pow(form.N, 3);

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var square = (Structure.Assignment)monitor.Form.Structure;
        var table = new PairTable(monitor.Form, square);
        var symmetries = Symmetries.Of(monitor.Form, square);
        return () => new AssignmentSolver(monitor, square, new DualAscent(table), symmetries);
    }
}
