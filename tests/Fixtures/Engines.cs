using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Engines.Linearization;

namespace Quadrille.Tests.Fixtures;

internal static class Engines
{
    public static Plan Named(string name, SolveMonitor monitor) => name switch
    {
        "gilmore-lawler" => Plans.GilmoreLawler(monitor),
        "dual-ascent" => Plans.DualAscent(monitor),
        "knapsack-planes" => Plans.Planes(monitor),
        "semidefinite" => Plans.Semidefinite(monitor),
        "odd-cycles" => Plans.OddCycles(monitor),
        "enumeration" => Plans.Enumeration(monitor),
        "certified-lp" => new Plan(name, _ => MipPlan.SearchCertified(monitor)),
        "linearization" => Plans.Mip(monitor),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };
}
