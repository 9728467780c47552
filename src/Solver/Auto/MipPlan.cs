using Quadrille.Solver.Linear;
using Quadrille.Solver.Paper;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Auto;

/// <summary>
/// The standard linearization on SCIP, started from the best solution. Where SCIP's tolerances leave a gap, a search of our own
/// closes it with certified LP bounds.
/// </summary>
internal static class MipPlan
{
    public const string Name = "linearization";

    private const int Boosts = 3;

    /// <summary>Up to this many variables, the certified search is quicker than asking SCIP again for each tie.</summary>
    private const int FewVariables = 24;

    /// <summary>A probe takes at most this share of the time that is left.</summary>
    private const double ProbeShare = 0.25;

    public static void Solve(SolveMonitor monitor, Action improve)
    {
        for (var boost = 0; boost < Boosts; boost++)
            improve();
        var proof = monitor.Form.N <= FewVariables ? Start(monitor, maxRepairs: 0) : Start(monitor, MipProof.UsualRepairs);
        proof.Prove();
        if (!monitor.ShouldStop)
            BranchAndBound.Run(monitor, () => new LpNodeSolver(monitor, new StandardLinearization(monitor.Form).Build(ModelUnits.Floats)));
    }

    /// <summary>Gives SCIP a few nodes, in case the problem is easy for it. If that ends the solve, it is named as the algorithm.</summary>
    public static void Probe(SolveMonitor monitor, long nodes)
    {
        Start(monitor, maxRepairs: 0).Probe(nodes, monitor.Remaining * ProbeShare);
        if (monitor.IsClosed)
            monitor.Algorithm = Name;
    }

    private static MipProof Start(SolveMonitor monitor, int maxRepairs)
    {
        var linearization = new StandardLinearization(monitor.Form);
        return new MipProof(monitor, linearization.Build(ModelUnits.Floats), Backend.Scip, linearization.Size) { MaxRepairs = maxRepairs };
    }
}
