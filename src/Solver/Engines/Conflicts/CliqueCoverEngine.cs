using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Conflicts;

/// <summary>Conflicts alone, which make a weighted independent set: by the <see cref="CliqueCoverSolver"/>, or with products the <see cref="PairCoverSolver"/>.</summary>
internal sealed class CliqueCoverEngine : TreeEngine
{
    private const int MaxVariables = 4000;

    /// <summary>Each thread keeps the products as a dense table.</summary>
    private const int MaxWithProducts = 2000;

    /// <summary>With at least this share of the pairs in conflict, cliques are large and an LP gains little on them.</summary>
    private const double DenseShare = 0.1;

    public override string Name => "clique-cover";

    public override Fit Judge(MinForm form)
    {
        var rows = form.Constraints.Rows;
        if (form is not { Qap: null, N: <= MaxVariables, Structure: Structure.General }
            || (form.PairCount > 0 && form.N > MaxWithProducts)
            || !Array.TrueForAll(rows, row => OneHotGroups.AllowsOne(row) && !OneHotGroups.NeedsOne(row)))
            return Fit.None;
        var conflicts = rows.Sum(row => row.Variables.Length * (row.Variables.Length - 1.0));
        return conflicts >= DenseShare * form.N * form.N ? Fit.Good : Fit.Fair;
    }

    public override double StartUp(MinForm form) => 1e-5 * form.N * form.N;

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var graph = new ConflictGraph(monitor.Form);
        return () => monitor.Form.PairCount == 0 ? new CliqueCoverSolver(monitor, graph) : new PairCoverSolver(monitor, graph);
    }
}
