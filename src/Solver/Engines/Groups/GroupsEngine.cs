using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Groups;

/// <summary>One-hot groups with capacities, by the <see cref="GroupSolver"/>. A variable in no group is a choice between itself and none.</summary>
internal sealed class GroupsEngine : TreeEngine
{
    /// <summary>The pairs of cells are one dense table, and each depth keeps a number for every cell and group.</summary>
    private const int MaxCells = 2048;
    private const int MaxGroups = 128;

    /// <summary>With more variables it seldom ends, and on few labels its bound is not the best.</summary>
    private const int FewVariables = 200;

    /// <summary>With this many labels to a group, the semidefinite bound is weak at any size.</summary>
    private const int ManyLabels = 7;

    /// <summary>With no more labels than this and no capacities, the problem is a cut, on which this bound is among the weaker.</summary>
    private const int FewLabels = 3;

    public override string Name => "group-ascent";

    public override Fit Judge(MinForm form)
    {
        if (form.Structure is Structure.None or Structure.Assignment || form.N > MaxCells)
            return Fit.None;
        var groups = form.Groups.All;
        if (groups.Count > MaxGroups || groups.Count * groups.Max(Cells.LabelCount) > MaxCells)
            return Fit.None;
        var isStrongest = form.N <= FewVariables || form.N >= ManyLabels * groups.Count;
        if (form.Groups.CoversMost)
            return isStrongest && form.Degree >= 2 && AreGroupsTheCore(form) ? Fit.Good : Fit.Fair;
        return form.Structure is Structure.General ? Fit.Fair : Fit.None;
    }

    public override double StartUp(MinForm form) => 1e-6 * Math.Pow(form.N * form.Groups.All.Count, 2);

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var cells = new Cells(monitor.Form);
        var capacities = new Capacities(monitor.Form, cells);
        var costs = new CellCosts(monitor.Form, cells, capacities);
        var symmetry = new LabelSymmetry(monitor.Form, cells);
        if (symmetry.Count > 0)
            monitor.Journal.Note($"{symmetry.Count} interchangeable labels");
        return () => new GroupSolver(monitor, cells, capacities, costs, symmetry);
    }

    private static bool AreGroupsTheCore(MinForm form)
    {
        var groups = form.Groups.All;
        var otherRows = form.Groups.IsImplied.Count(isImplied => !isImplied);
        return otherRows <= groups.Count && (otherRows > 0 || groups.Max(Cells.LabelCount) > FewLabels);
    }
}
