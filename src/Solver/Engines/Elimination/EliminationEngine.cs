using System.Runtime.CompilerServices;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Elimination;

/// <summary>
/// An unconstrained problem whose graph is narrow, as a strip, a small grid or a schedule's rounds are, by the
/// <see cref="EliminationSolver"/>.
/// </summary>
internal sealed class EliminationEngine : TreeEngine
{
    /// <summary>A pass cannot pause, so a checkpoint may lose this much work.</summary>
    private const double MostWork = 100_000;

    /// <summary>A search on a bound usually takes longer than the first, plus the second times the cube of the variables.</summary>
    private const double LeastWorkOfSearch = 100;
    private const double WorkOfSearch = 3e-5;

    // The race asks several times, and finding an order takes some milliseconds.
    private static readonly ConditionalWeakTable<MinForm, EliminationOrder?> Orders = [];

    public override string Name => "elimination";

    public override Fit Judge(MinForm form)
    {
        if (form.Structure is not Structure.None || OrderOf(form) is not { Work: <= MostWork } order)
            return Fit.None;
        return order.Work <= LeastWorkOfSearch + (WorkOfSearch * Math.Pow(form.N, 3)) ? Fit.Good : Fit.Fair;
    }

    public override double StartUp(MinForm form) => OrderOf(form)!.Work;

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var order = OrderOf(monitor.Form)!;
        return () => new EliminationSolver(monitor, order);
    }

    private static EliminationOrder? OrderOf(MinForm form) => Orders.GetValue(form, EliminationOrder.Find);
}
