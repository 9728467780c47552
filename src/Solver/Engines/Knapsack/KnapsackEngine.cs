using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Knapsack;

/// <summary>A knapsack with one or a few resources, under the <see cref="KnapsackPlanes"/>.</summary>
internal sealed class KnapsackEngine : TreeEngine
{
    private const int FewItems = 30;

    /// <summary>The surrogate of more rows gives all items nearly one weight, and then the planes are tight only with few products.</summary>
    private const int FewResources = 2;
    private const double SparseDegree = 15;

    public override string Name => "knapsack-planes";

    public override Fit Judge(MinForm form)
    {
        if (form.N > KnapsackSolver.MaxItems || Resources.Of(form) is not { } resources || (resources.Rows.Length > 1 && form.Groups.CoversMost))
            return Fit.None;
        // The planes leave out a pair's loss until one of its items is taken.
        var isTight = form.HasMostlyGains && (resources.Rows.Length <= FewResources || form.Degree <= SparseDegree);
        return form.N <= FewItems || isTight ? Fit.Good : Fit.Fair;
    }

    public override double StartUp(MinForm form) => 5e-4 * form.N * form.N;

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var resources = Resources.Of(monitor.Form)!;
        return () => new KnapsackSolver(monitor, resources);
    }
}
