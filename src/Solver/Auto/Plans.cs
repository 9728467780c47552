using Quadrille.Solver.Engines.Assignment;
using Quadrille.Solver.Engines.Enumeration;
using Quadrille.Solver.Engines.Knapsack;
using Quadrille.Solver.Engines.Linearization;
using Quadrille.Solver.Engines.OddCycles;
using Quadrille.Solver.Engines.Semidefinite;
using Quadrille.Solver.Heuristics;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Auto;

/// <summary>One exact method.</summary>
/// <param name="Name">What the result calls it.</param>
/// <param name="Run">Runs it, with a callback that it makes now and then.</param>
internal sealed record Plan(string Name, Action<Action> Run);

/// <summary>Which exact method <c>auto</c> uses for a problem. docs/methods.md explains the rules.</summary>
internal static class Plans
{
    private const int MaxAssignment = 256;

    /// <summary>The odd-cycle LP wins only on large graphs that are as sparse as a flat grid, once reduced. The benchmark <c>crossover</c> shows that.</summary>
    private const double GridDegree = 5;
    private const int SmallGrid = 260;

    /// <summary>Up to this many products to a variable, a linearization is small enough for SCIP's cuts on loose rows to decide.</summary>
    private const double SparseDegree = 15;

    /// <summary>With more variables, the semidefinite bound pays only if the products outweigh the linear costs.</summary>
    private const int SmallConstrained = 300;

    public static Plan For(SolveMonitor monitor)
    {
        var form = monitor.Form;
        var fitsSemidefinite = form.N <= SemidefiniteSolver.MaxVariables && form.Constraints.IsInteger.All(isInteger => isInteger);
        var degree = (double)form.Pairs.Values.Length / form.N;
        return form.Structure switch
        {
            Structure.Assignment { Size: > MaxAssignment } when form.Qap is not null => new Plan("robust-tabu", _ => HeuristicOnly(monitor)),
            Structure.Assignment { Size: var n } when form.Qap is not null => n is <= 16 or > PairTable.MaxSize ? GilmoreLawler(monitor) : DualAscent(monitor),
            Structure.Assignment { Size: <= PairTable.MaxSize } => DualAscent(monitor),
            // The planes leave out a pair's loss until one of its items is taken, so with many losses they are weak.
            Structure.Knapsack when form.N <= KnapsackSolver.MaxItems && (form.N <= 30 || form.Pairs.Values.Sum(q => q > 0 ? 10 * q : q) <= 0) => Planes(monitor),
            Structure.None => fitsSemidefinite && (degree > GridDegree || form.N <= SmallGrid) ? Semidefinite(monitor) : OddCycles(monitor),
            _ when fitsSemidefinite && !IsMostlyLinear(form, degree) => Semidefinite(monitor),
            _ => form.N <= ImplicitEnumeration.MaxVariables ? Enumeration(monitor) : Mip(monitor),
        };
    }

    public static Plan GilmoreLawler(SolveMonitor monitor)
    {
        var (square, qap) = ((Structure.Assignment)monitor.Form.Structure, new IntegerQap(monitor.Form));
        var symmetries = Symmetries.Of(monitor.Form, square.Size);
        return Search("gilmore-lawler", monitor, () => new AssignmentSolver(monitor, square, new GilmoreLawler(qap), symmetries));
    }

    public static Plan DualAscent(SolveMonitor monitor)
    {
        var square = (Structure.Assignment)monitor.Form.Structure;
        var (table, symmetries) = (new PairTable(monitor.Form, square), Symmetries.Of(monitor.Form, square.Size));
        return Search("dual-ascent", monitor, () => new AssignmentSolver(monitor, square, new DualAscent(table), symmetries));
    }

    public static Plan Planes(SolveMonitor monitor) =>
        Search("knapsack-planes", monitor, () => new KnapsackSolver(monitor, (Structure.Knapsack)monitor.Form.Structure));

    public static Plan Semidefinite(SolveMonitor monitor)
    {
        var problem = new Lazy<SpinProblem>(() => new SpinProblem(monitor.Form, monitor.Form.Constraints.Rows));
        return Search("semidefinite", monitor, () => SemidefiniteSolver.For(monitor, problem.Value));
    }

    public static Plan OddCycles(SolveMonitor monitor) => Search("odd-cycles", monitor, () => new CycleSolver(monitor));

    public static Plan Enumeration(SolveMonitor monitor) => Search("enumeration", monitor, () => new ImplicitEnumeration(monitor));

    public static Plan Mip(SolveMonitor monitor) => new(MipPlan.Name, improve => MipPlan.Solve(monitor, improve));

    /// <summary>Whether there are so few products that a linearization is small.</summary>
    public static bool IsSparse(MinForm form) => form.PairCount <= SparseDegree * form.N;

    private static bool IsMostlyLinear(MinForm form, double degree) =>
        degree < 2
        || (degree <= SparseDegree && form.Constraints.Rows.Any(IsLoose))
        || (form.N > SmallConstrained && form.Pairs.Values.Sum(Math.Abs) / 2 < form.C.Sum(Math.Abs));

    /// <summary>Whether a row's sum can take many values, as a knapsack's or a cover's can. An equation or a rule on a few variables is tight.</summary>
    private static bool IsLoose(Constraint row) =>
        Math.Min(row.Upper, row.Coefficients.Sum(a => Math.Max(a, 0))) - Math.Max(row.Lower, row.Coefficients.Sum(a => Math.Min(a, 0))) > 2;

    private static Plan Search(string name, SolveMonitor monitor, Func<NodeSolver> makeSolver) =>
        new(name, improve => new BranchAndBound(name, monitor, makeSolver, improve).Run(monitor));

    private static void HeuristicOnly(SolveMonitor monitor)
    {
        HeuristicMethod.Solve(monitor);
        if (!monitor.ShouldStop)
            monitor.Stop(StopReason.TooLarge, $"an assignment of more than {MaxAssignment} is beyond the exact search, so only the heuristic ran.");
    }
}
