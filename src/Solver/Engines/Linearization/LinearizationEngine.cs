using Quadrille.Solver.Backends;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Linearization;

/// <summary>
/// The standard linearization on SCIP, started from the best solution. Where SCIP's tolerances leave a gap, a search of our own
/// closes it with certified LP bounds.
/// </summary>
internal sealed class LinearizationEngine : Engine
{
    public const string Word = "linearization";

    private const string CertifiedEngine = "certified-lp";

    private const int Boosts = 3;

    /// <summary>A probe takes at most this share of the time that is left.</summary>
    private const double ProbeShare = 0.25;

    /// <summary>Up to this many products to a variable, a linearization is small enough for SCIP's cuts on loose rows to decide.</summary>
    private const double SparseDegree = 15;

    /// <summary>With more variables, a dense bound pays only if the products outweigh the linear costs.</summary>
    private const int SmallConstrained = 300;

    /// <summary>With more variables, no dense bound is an alternative.</summary>
    private const int Large = 1200;

    public override string Name => Word;

    /// <summary>Whether there are so few products that a linearization is small.</summary>
    public static bool IsSparse(MinForm form) => form.Degree <= SparseDegree;

    public static void SearchCertified(SolveMonitor monitor) =>
        new BranchAndBound(CertifiedEngine, monitor, () => new LpNodeSolver(monitor, Model(monitor.Form))).Run(monitor);

    /// <summary>Gives SCIP a few nodes, in case the problem is easy for it. If that ends the solve, it is named as the algorithm.</summary>
    public static void Probe(SolveMonitor monitor, long nodes)
    {
        Proof(monitor, null).Probe(nodes, monitor.Remaining * ProbeShare);
        if (monitor.IsClosed)
            monitor.Algorithm = Word;
    }

    public override Fit Judge(MinForm form) => form.Structure switch
    {
        _ when form.Qap is not null => Fit.None,
        Structure.None or Structure.Assignment { Size: <= MaxOwnAssignment } => Fit.None,
        _ when IsMostlyLinear(form) => Fit.Good,
        _ => IsSparse(form) || form.N > Large ? Fit.Fair : Fit.None,
    };

    public override double StartUp(MinForm form) => 200 + (0.5 * (form.N + form.PairCount));

    public override Attempt Start(SolveMonitor monitor, Action improve) => new ScipAttempt(monitor, watch => AskScip(monitor, improve, watch), () =>
    {
        if (!monitor.ShouldStop)
            SearchCertified(monitor);
    })
    {
        IsOver = monitor.Stage?.Engine == CertifiedEngine,
    };

    private static void AskScip(SolveMonitor monitor, Action improve, MipWatch watch)
    {
        for (var boost = 0; boost < Boosts; boost++)
            improve();
        var proof = Proof(monitor, watch);
        if (proof.Solve(isMaster: false) is not { } point || proof.IsOver)
            return;
        RaiseToLp(monitor);
        proof.Repair(point);
        proof.Prove();
    }

    private static MipProof Proof(SolveMonitor monitor, MipWatch? watch)
    {
        var linearization = new StandardLinearization(monitor.Form);
        return new MipProof(monitor, linearization.Build(ModelUnits.Floats), Backend.Scip, linearization.Size, watch);
    }

    /// <summary>The certified LP bound needs no margin for tolerances, so it closes ties that SCIP's bound leaves open.</summary>
    private static void RaiseToLp(SolveMonitor monitor) =>
        monitor.RaiseBound(GlopLp.Bound(Model(monitor.Form), monitor.Remaining * ProbeShare, monitor.Token) - monitor.Form.Rounding);

    private static LinearModel Model(MinForm form) => new StandardLinearization(form).Build(ModelUnits.Floats);

    private static bool IsMostlyLinear(MinForm form) =>
        form.Degree < 2
        || (IsSparse(form) && !form.Groups.CoversMost && form.Constraints.Rows.Any(ConstraintSet.IsLoose))
        || (form.N > SmallConstrained && form.Pairs.Values.Sum(Math.Abs) / 2 < form.C.Sum(Math.Abs));
}
