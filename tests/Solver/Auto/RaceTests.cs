using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Form;

namespace Quadrille.Tests.Solver.Auto;

public sealed class RaceTests
{
    /// <summary>With slices of about one node, the engines take turns even on problems that enumeration can check.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Engines_that_take_turns_prove_the_optimum(int threads)
    {
        var raced = 0;
        foreach (var seed in RandomProblems.Seeds(120))
        {
            var problem = seed % 2 == 0 ? UserProblems.Make(seed, 10) : HiddenModels.Make((Model)(seed / 2 % 10), seed);
            using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings { Threads = threads });
            AutoMethod.Solve(monitor, new AutoOptions { UsesHeuristic = false, FirstSlice = 1e-4, HeedsStartUp = false });
            var result = monitor.Snapshot();
            Assert.Null(new Reference(problem).Falsehood(result));
            Assert.True(result.Status is SolveStatus.Optimal or SolveStatus.Infeasible, $"seed {seed}: {result}");
            raced += monitor.Journal.Summary?.Contains("after trying") == true ? 1 : 0;
        }
        Assert.True(raced > 20, $"Only {raced} were raced.");
    }

    [Fact]
    public void A_race_repeats_exactly()
    {
        var problem = new Generator(Family.Qap, 13, Seed: 1).Generate().Problem;
        (string?, long, string?) Solve()
        {
            using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings());
            AutoMethod.Solve(monitor, new AutoOptions { FirstSlice = 0.5, HeedsStartUp = false });
            return (monitor.Algorithm, monitor.Nodes, monitor.Journal.Summary);
        }

        var first = Solve();
        Assert.Contains("after trying", first.Item3);
        Assert.Equal(first, Solve());
    }

    [Fact]
    public void A_favourite_that_fails_is_overtaken()
    {
        var problem = ProblemFile.Read(Repository.Instance("qaplib/tai15b.dat"));
        var result = QuadraticSolver.Solve(problem, new SolveSettings { TimeLimit = TimeSpan.FromMinutes(2) });
        Assert.Equal((SolveStatus.Optimal, 51765268, "dual-ascent"), (result.Status, result.Objective, result.Algorithm));
    }
}
