using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Paths;

/// <summary>One path through a network without cycles, by the <see cref="PathSolver"/>.</summary>
internal sealed class PathsEngine : TreeEngine
{
    private const int MaxArcs = 20_000;

    public override string Name => "shortest-paths";

    public override Fit Judge(MinForm form) => form is { Structure: Structure.General, N: <= MaxArcs } && AcyclicNetwork.Of(form) is not null ? Fit.Good : Fit.None;

    public override double StartUp(MinForm form) => 2e-6 * form.N * form.N;

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var network = AcyclicNetwork.Of(monitor.Form)!;
        var pairs = PathSolver.LeastPairs(monitor.Form, network);
        return () => new PathSolver(monitor, network, pairs);
    }
}
