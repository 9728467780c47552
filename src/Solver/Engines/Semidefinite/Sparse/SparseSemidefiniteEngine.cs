using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Semidefinite.Sparse;

/// <summary>A large unconstrained problem under the <see cref="MixingSolver"/>'s bound, which is what such a run mostly ends with.</summary>
internal sealed class SparseSemidefiniteEngine : TreeEngine
{
    private const int MaxVariables = 20_000;

    /// <summary>With fewer variables, the dense bound with its cuts is there as soon.</summary>
    private const int FewVariables = 500;

    /// <summary>On a graph as sparse as a flat grid, odd cycles give the better bound.</summary>
    private const double GridDegree = 5;

    public override string Name => "sparse-semidefinite";

    public override Fit Judge(MinForm form)
    {
        if (form.Structure is not Structure.None || form.N is <= FewVariables or > MaxVariables)
            return Fit.None;
        return form.N > SemidefiniteSolver.MaxVariables && form.Degree > GridDegree ? Fit.Good : Fit.Fair;
    }

    public override double StartUp(MinForm form) => (300 * MixingSolver.WorkOfSweep(form)) + (0.1 * form.N);

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var graph = new SpinGraph(monitor.Form);
        return () => new MixingSolver(monitor, graph);
    }
}
