using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Assignment;

/// <summary>A QAP under the <see cref="GilmoreLawler"/> bound, whose nodes are the cheapest.</summary>
internal sealed class GilmoreLawlerEngine : TreeEngine
{
    public const int MaxSize = 256;

    /// <summary>Above this, a stronger bound usually pays for its dearer nodes.</summary>
    private const int SmallSize = 16;

    /// <summary>With no more flows than this to a facility, as in a tree, the sorted products lose little.</summary>
    private const int SparseFlows = 3;

    public override string Name => "gilmore-lawler";

    public override Fit Judge(MinForm form) => form.Qap?.Size switch
    {
        <= SmallSize => Fit.Good,
        <= MaxSize => form.Degree <= SparseFlows * form.Qap.Size ? Fit.Good : Fit.Fair,
        _ => Fit.None,
    };

    public override double StartUp(MinForm form) => 1e-5 * form.N * form.N;

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var square = (Structure.Assignment)monitor.Form.Structure;
        var qap = new IntegerQap(monitor.Form);
        var symmetries = Symmetries.Of(monitor.Form, square);
        return () => new AssignmentSolver(monitor, square, new GilmoreLawler(qap), symmetries);
    }
}
