using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Assignment.Lifted;

/// <summary>Any assignment under the <see cref="DoublyNonNegative"/> bound.</summary>
internal sealed class DoublyNonNegativeEngine : TreeEngine
{
    /// <summary>Below this, cheaper bounds end in about the time of its root.</summary>
    private const int LeastSize = 18;

    public override string Name => "doubly-nonnegative";

    public override Fit Judge(MinForm form) => form.Structure is Structure.Assignment { Size: >= LeastSize and <= PairTable.MaxSize } ? Fit.Good : Fit.None;

    /// <summary>Its root is long enough for the cheaper bounds to have their try first.</summary>
    public override double StartUp(MinForm form) => 200 + (40 * Admm.WorkOfStep(((Structure.Assignment)form.Structure).Size));

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var square = (Structure.Assignment)monitor.Form.Structure;
        var table = new PairTable(monitor.Form, square);
        var symmetries = Symmetries.Of(monitor.Form, square);
        return () => new AssignmentSolver(monitor, square, new DoublyNonNegative(monitor, table), symmetries);
    }
}
