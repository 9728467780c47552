using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Engines.Assignment;
using Quadrille.Solver.Engines.Knapsack;
using Quadrille.Solver.Engines.Semidefinite;
using Quadrille.Solver.Form;
using Quadrille.Solver.Search;

namespace Quadrille.Tests.Solver.Auto;

public sealed class AllocationTests
{
    /// <summary>A first pass grows the workspace. The next may take another way through the tree, and grow it once more.</summary>
    [Theory]
    [InlineData("qap", 11, "gilmore-lawler")]
    [InlineData("qap", 12, "dual-ascent")]
    [InlineData("qkp", 100, "knapsack-planes")]
    [InlineData("maxcut", 90, "semidefinite")]
    [InlineData("k-cluster", 100, "semidefinite")]
    public void A_node_allocates_nothing(string family, int n, string bound)
    {
        var problem = new Generator(Words.Parse<Family>(family), n, Seed: 1, K: family == "k-cluster" ? n / 4 : null).Generate().Problem;
        using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings());
        monitor.Offer([.. QuadraticSolver.Solve(problem).Solution!]);
        var (solver, levels) = (Make(bound, monitor), Enumerable.Range(0, problem.VariableCount + 1).Select(_ => new Branches()).ToArray());

        var passes = Enumerable.Range(0, 4).Select(_ =>
        {
            solver.Reset();
            solver.Solve(0, levels[0]);
            var before = GC.GetAllocatedBytesForCurrentThread();
            return (Nodes: Children(0), Bytes: GC.GetAllocatedBytesForCurrentThread() - before);
        }).ToList();

        Assert.True(passes.Exists(pass => pass is { Nodes: > 1, Bytes: 0 }), string.Join(", ", passes));

        int Children(int depth)
        {
            var nodes = 0;
            while (levels[depth].Count > 0)
            {
                if (!solver.Enter(depth, levels[depth].Take().Decision))
                    continue;
                solver.Solve(depth + 1, levels[depth + 1]);
                nodes += 1 + Children(depth + 1);
            }
            return nodes;
        }
    }

    private static NodeSolver Make(string bound, SolveMonitor monitor) => (bound, monitor.Form) switch
    {
        ("gilmore-lawler", { Structure: Structure.Assignment square } form) =>
            new AssignmentSolver(monitor, square, new GilmoreLawler(new IntegerQap(form)), Symmetries.Of(form, square)),
        (_, { Structure: Structure.Assignment square } form) => new AssignmentSolver(monitor, square, new DualAscent(new PairTable(form, square)), Symmetries.Of(form, square)),
        (_, { Structure: Structure.Knapsack knapsack }) => new KnapsackSolver(monitor, new Resources([knapsack])),
        (_, var form) => SemidefiniteSolver.For(monitor, new SpinProblem(form, form.Constraints.Rows)),
    };
}
