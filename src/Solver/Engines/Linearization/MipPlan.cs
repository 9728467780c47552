using Quadrille.Solver.Backends;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Linearization;

/// <summary>
/// The standard linearization on SCIP, started from the best solution. Where SCIP's tolerances leave a gap, a search of our own
/// closes it with certified LP bounds.
/// </summary>
internal static class MipPlan
{
    public const string Name = "linearization";

    private const string CertifiedEngine = "certified-lp";

    private const int Boosts = 3;

    /// <summary>A probe takes at most this share of the time that is left.</summary>
    private const double ProbeShare = 0.25;

    public static void Solve(SolveMonitor monitor, Action improve)
    {
        if (monitor.Stage?.Engine != CertifiedEngine)
            AskScip(monitor, improve);
        if (!monitor.ShouldStop)
            SearchCertified(monitor);
    }

    public static void SearchCertified(SolveMonitor monitor) =>
        new BranchAndBound(CertifiedEngine, monitor, () => new LpNodeSolver(monitor, Model(monitor.Form))).Run(monitor);

    /// <summary>Gives SCIP a few nodes, in case the problem is easy for it. If that ends the solve, it is named as the algorithm.</summary>
    public static void Probe(SolveMonitor monitor, long nodes)
    {
        Start(monitor).Probe(nodes, monitor.Remaining * ProbeShare);
        if (monitor.IsClosed)
            monitor.Algorithm = Name;
    }

    private static void AskScip(SolveMonitor monitor, Action improve)
    {
        for (var boost = 0; boost < Boosts; boost++)
            improve();
        var proof = Start(monitor);
        if (proof.Solve(isMaster: false) is not { } point || monitor.ShouldStop)
            return;
        RaiseToLp(monitor);
        proof.Repair(point);
        proof.Prove();
    }

    private static MipProof Start(SolveMonitor monitor)
    {
        var linearization = new StandardLinearization(monitor.Form);
        return new MipProof(monitor, linearization.Build(ModelUnits.Floats), Backend.Scip, linearization.Size);
    }

    /// <summary>The certified LP bound needs no margin for tolerances, so it closes ties that SCIP's bound leaves open.</summary>
    private static void RaiseToLp(SolveMonitor monitor) =>
        monitor.RaiseBound(GlopLp.Bound(Model(monitor.Form), monitor.Remaining * ProbeShare, monitor.Token) - monitor.Form.Rounding);

    private static LinearModel Model(MinForm form) => new StandardLinearization(form).Build(ModelUnits.Floats);
}
