using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Conflicts;

/// <summary>A linear objective under conflicts alone, which is a weighted independent set, by the <see cref="CliqueCoverSolver"/>.</summary>
internal sealed class CliqueCoverEngine : TreeEngine
{
    private const int MaxVariables = 4000;

    /// <summary>With at least this share of the pairs in conflict, cliques are large and an LP gains little on them.</summary>
    private const double DenseShare = 0.1;

    public override string Name => "clique-cover";

    public override Fit Judge(MinForm form)
    {
        var rows = form.Constraints.Rows;
        if (form is not { PairCount: 0, Qap: null, N: <= MaxVariables, Structure: Structure.General }
            || !Array.TrueForAll(rows, row => OneHotGroups.AllowsOne(row) && !OneHotGroups.NeedsOne(row)))
            return Fit.None;
        var conflicts = rows.Sum(row => row.Variables.Length * (row.Variables.Length - 1.0));
        return conflicts >= DenseShare * form.N * form.N ? Fit.Good : Fit.Fair;
    }

    public override double StartUp(MinForm form) => 1e-5 * form.N * form.N;

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var graph = new ConflictGraph(monitor.Form);
        return () => new CliqueCoverSolver(monitor, graph);
    }
}
