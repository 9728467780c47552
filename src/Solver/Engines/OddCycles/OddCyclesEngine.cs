using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.OddCycles;

/// <summary>An unconstrained problem under the <see cref="CycleSolver"/>'s LP.</summary>
internal sealed class OddCyclesEngine : TreeEngine
{
    /// <summary>It wins on large graphs that are as sparse as a grid, whose degree the reductions have raised.</summary>
    private const double GridDegree = 8;
    private const int SmallGrid = 150;

    /// <summary>On a denser graph the LP is large and weak.</summary>
    private const double SparseDegree = 10;

    /// <summary>With more variables, no dense bound is an alternative.</summary>
    private const int Large = 1200;

    public override string Name => "odd-cycles";

    public override Fit Judge(MinForm form)
    {
        if (form.Structure is not Structure.None)
            return Fit.None;
        if (form.Degree <= GridDegree && form.N > SmallGrid)
            return Fit.Good;
        return form.Degree <= SparseDegree || form.N > Large ? Fit.Fair : Fit.None;
    }

    public override double StartUp(MinForm form) => 1e-3 * Math.Pow(form.PairCount, 1.5);

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var graph = CutGraph.Of(monitor.Form);
        return () => new CycleSolver(monitor, graph);
    }
}
