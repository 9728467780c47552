using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Engines;
using Quadrille.Solver.Engines.Groups;
using Quadrille.Solver.Form;

namespace Quadrille.Tests.Solver.Presolve;

/// <summary>
/// The pipeline on <see cref="HiddenModels"/>, against enumeration. No heuristic runs, so every reduction is taken wherever it claims to
/// apply, and nothing finds an optimum that one has lost.
/// </summary>
public sealed class HiddenModelTests
{
    [Theory]
    [InlineData(Model.Labels, "penalties as constraints", "penalties on pairs", "interchangeable labels")]
    [InlineData(Model.Machines, "penalties as constraints", "interchangeable labels")]
    [InlineData(Model.Rectangle, "an assignment of 3 to 4", "two matrices", "penalties on pairs")]
    [InlineData(Model.Qap, "two matrices", "penalties on pairs", "penalties as constraints")]
    [InlineData(Model.Knapsack, "a penalty as a constraint", "as slack")]
    [InlineData(Model.Count, "a penalty as a constraint")]
    [InlineData(Model.IndependentSet, "penalties on pairs")]
    [InlineData(Model.Image, "by roof duality")]
    [InlineData(Model.Rules, "by the rows and by dominance")]
    public void Where_a_structure_holds_and_where_it_nearly_does_the_optimum_is_kept(Model model, params string[] findings)
    {
        var steps = new HashSet<string>();
        foreach (var seed in RandomProblems.Seeds(84))
        {
            var problem = HiddenModels.Make(model, seed);
            var result = Solve(problem, steps, seed % 2 == 0 ? new GroupsEngine() : null);
            var falsehood = new Reference(problem).Falsehood(result);
            Assert.True(falsehood is null, $"seed {seed}: {falsehood}");
            Assert.True(result.Status is SolveStatus.Optimal or SolveStatus.Infeasible, $"seed {seed}: {result}");
        }
        Assert.All(findings, finding => Assert.Contains(steps, step => step.Contains(finding)));
    }

    [Theory]
    [InlineData(Model.Labels, "interchangeable labels")]
    [InlineData(Model.Qap, "two matrices")]
    public void One_entry_breaks_a_structure(Model model, string finding)
    {
        bool IsFound(int seed, bool isBroken)
        {
            var steps = new HashSet<string>();
            Solve(HiddenModels.Make(model, seed, penalty: null, isBroken), steps, new GroupsEngine());
            return steps.Any(step => step.Contains(finding) && !step.StartsWith("2 ", StringComparison.Ordinal));
        }

        Assert.Contains(Enumerable.Range(1, 20), seed => IsFound(seed, isBroken: false) && !IsFound(seed, isBroken: true));
    }

    /// <summary>The search for the points that pay no penalty would end at a worse value here, and must not be taken for a proof.</summary>
    [Theory]
    [InlineData(Model.Knapsack, 2)]
    [InlineData(Model.Count, 5)]
    [InlineData(Model.IndependentSet, 2)]
    [InlineData(Model.Qap, 1)]
    public void A_penalty_that_is_too_small_is_paid(Model model, double penalty)
    {
        var paid = 0;
        foreach (var seed in Enumerable.Range(1, 12))
        {
            var problem = HiddenModels.Make(model, seed, penalty);
            var optimum = Enumeration.Optimum(problem);
            Enumeration.AssertProved(problem, optimum, Solve(problem, []), $"seed {seed}");
            paid += optimum == Enumeration.Optimum(HiddenModels.Make(model, seed, penalty: null)) ? 0 : 1;
        }
        Assert.True(paid > 0);
    }

    [Fact]
    public void A_submodular_problem_needs_no_search()
    {
        const int Side = 30;
        var builder = new ProblemBuilder();
        builder.AddVariables(Side * Side);
        for (var i = 0; i < Side * Side; i++)
        {
            builder.AddTerm((i * 7919 % 41) - 20, i);
            foreach (var j in new[] { i + 1, i + Side }.Select(j => j % (Side * Side)))
            {
                builder.AddTerm(9, i);
                builder.AddTerm(9, j);
                builder.AddTerm(-18, i, j);
            }
        }
        var result = QuadraticSolver.Solve(builder.Build());
        Assert.Equal((SolveStatus.Optimal, 0, "reductions"), (result.Status, result.Nodes, result.Algorithm));
    }

    private static SolveResult Solve(Problem problem, HashSet<string> steps, Engine? engine = null)
    {
        using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings { TimeLimit = TimeSpan.FromSeconds(20) })
        {
            Journal = new Journal(step => steps.Add(step)),
        };
        AutoMethod.Solve(monitor, new AutoOptions { UsesHeuristic = false, Engine = engine });
        return monitor.Snapshot();
    }
}
