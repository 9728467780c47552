using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>Any problem of moderate size under the semidefinite bound. Rows of long numbers are rounded outward for it.</summary>
internal class SemidefiniteEngine : TreeEngine
{
    public override string Name => "semidefinite";

    protected virtual bool UsesCuts => true;

    public override Fit Judge(MinForm form) => form.Structure switch
    {
        _ when form.N > SemidefiniteSolver.MaxVariables || form.Qap is not null => Fit.None,
        Structure.Assignment { Size: <= MaxOwnAssignment } => Fit.None,
        Structure.Knapsack when form.HasMostlyGains => Fit.Fair,
        _ => Fit.Good,
    };

    public override double StartUp(MinForm form) => 100 + (4e-3 * form.N * form.N);

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor)
    {
        var constraints = monitor.Form.Constraints;
        var rows = constraints.IsInteger.Contains(false) ? constraints.ForMip(isInIntegers: false) : constraints.Rows;
        var problem = new SpinProblem(monitor.Form, rows);
        return () => SemidefiniteSolver.For(monitor, problem, UsesCuts);
    }
}
