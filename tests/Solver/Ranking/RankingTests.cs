using Quadrille.Problems.Checking;
using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Form;
using Quadrille.Solver.Ranking;
using Quadrille.Solver.Search;
using Quadrille.Solver.Search.Checkpoints;

namespace Quadrille.Tests.Solver.Ranking;

/// <summary>The k best solutions, and a start.</summary>
public sealed class RankingTests
{
    [Theory]
    [InlineData(Method.Auto, 24)]
    [InlineData(Method.Pl2, 6)]
    [InlineData(Method.Dl2, 6)]
    [InlineData(Method.Standard, 6)]
    public void They_are_those_of_enumeration(Method method, int seeds)
    {
        Data[] kinds = method == Method.Auto ? Enum.GetValues<Data>() : [Data.Decimal];
        foreach (var (seed, data) in RandomProblems.Seeds(seeds).SelectMany(seed => kinds.Select(data => (seed, data))))
        {
            var problem = RandomProblems.Make(seed, data, size: method == Method.Auto ? 9 : 5);
            var k = 2 + (seed % 7);
            AssertRanked(problem, k, QuadraticSolver.Solve(problem, new SolveSettings { Method = method, Solutions = k }), $"seed {seed}, {data}");
        }
    }

    /// <summary>No heuristic and no neighbours find them here, and every reduction and engine has its turn.</summary>
    [Fact]
    public void Symmetry_and_dominance_hide_none()
    {
        var problems = RandomProblems.Seeds(12).Select(seed => RandomProblems.SymmetricQap(seed, 5))
            .Concat(RandomProblems.Seeds(6).Select(seed => new Generator(Family.Maxcut, 10, seed, Density: 0.25).Generate().Problem))
            .Concat(RandomProblems.Seeds(36).Select(seed => RandomProblems.Make(seed, (Data)(seed / 6 % 6), size: 9)));
        foreach (var (index, problem) in problems.Index())
        {
            using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings { Solutions = 12 });
            Bare(monitor);
            AssertRanked(problem, 12, monitor.Snapshot(), $"problem {index}");
        }
    }

    [Fact]
    public void Those_of_a_reformulated_model_differ_in_its_own_variables()
    {
        foreach (var seed in RandomProblems.Seeds(80))
        {
            var model = new IntegerModel(seed, Data.Decimal);
            var problem = model.Build();
            var sign = problem.Sense == Sense.Min ? 1 : -1;
            var result = QuadraticSolver.Solve(problem, new SolveSettings { Solutions = 9 });
            Assert.Equal(model.FeasiblePoints().Values.OrderBy(value => sign * value).Take(9), result.Solutions.Select(ranked => ranked.Objective));
            Assert.Distinct(result.Solutions.Select(ranked => string.Join(' ', problem.Values(ranked.Solution).Values)));
            Assert.True(result.Status is SolveStatus.Optimal or SolveStatus.Infeasible, $"seed {seed}: {result}");
        }
    }

    /// <summary>Each part stops after a few nodes, and asks for another number of solutions than the last.</summary>
    [Fact]
    public void A_ranking_that_is_put_down_and_taken_up_loses_none()
    {
        var cuts = 0;
        foreach (var seed in RandomProblems.Seeds(8))
        {
            var problem = RandomProblems.Make(seed, Data.Signed, seed % 2 == 0 ? Shape.Qap : Shape.Knapsack, size: seed % 2 == 0 ? 36 : 13);
            Checkpoint? checkpoint = null;
            for (var part = 0; part < 6 || checkpoint!.Result.StopReason == StopReason.Interrupted; part++, cuts++)
            {
                Assert.InRange(part, 0, 3000);
                var settings = new SolveSettings { Solutions = part < 5 ? 1 + ((seed + (3 * part)) % 9) : 6 };
                using var solve = new ResumableSolve(new MinForm(problem), settings, checkpoint, () => new Budget(1));
                solve.Run(monitor => (monitor.Pool is null ? each => AutoMethod.Solve(each) : (Action<SolveMonitor>)Bare)(monitor));
                checkpoint = solve.Capture();
                checkpoint = checkpoint with { Result = Packing.Unpack<SolveResult>(Packing.Pack(checkpoint.Result)) };
            }
            AssertRanked(problem, 6, checkpoint.Result, $"seed {seed}");
        }
        Assert.InRange(cuts, 60, int.MaxValue);
    }

    [Fact]
    public void Without_a_proof_they_are_still_distinct_and_in_order_but_never_optimal()
    {
        foreach (var family in Enum.GetValues<Family>())
        {
            var problem = new Generator(family, family == Family.Qap ? 12 : 60, Seed: 1).Generate().Problem;
            var result = QuadraticSolver.Solve(problem, new SolveSettings { Method = Method.Heuristic, IterationLimit = 300, Solutions = 20 });
            Assert.Equal((SolveStatus.Feasible, 20), (result.Status, result.Solutions.Count));
            AssertListed(problem, result, $"{family}");
        }
    }

    [Fact]
    public void A_list_that_is_cut_short_is_not_optimal_although_its_best_is_proved()
    {
        var problem = new Generator(Family.Qubo, 12, Seed: 1).Generate().Problem;
        using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings { Solutions = 5 });
        new RankedSolve(monitor, (part,
            isWhole) => (isWhole ? each => AutoMethod.Solve(each) : (Action<SolveMonitor>)(each => each.Stop(StopReason.TimeLimit)))(part)).Run();
        var result = monitor.Snapshot();
        Assert.Equal((SolveStatus.Feasible, StopReason.TimeLimit, 0), (result.Status, result.StopReason, result.Gap));
        Assert.Contains("the others are not", result.Note);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Heuristic)]
    [InlineData(Method.Pl2)]
    [InlineData(Method.Dl1)]
    public void A_start_is_the_first_solution_and_an_infeasible_one_is_named(Method method)
    {
        var problem = new Generator(Family.Qkp, 10, Seed: 2).Generate().Problem;
        var best = QuadraticSolver.Solve(problem);
        var settings = new SolveSettings { Method = method, Target = best.Objective };
        var started = QuadraticSolver.Solve(problem, settings with { Start = best.Solution });
        Assert.Equal((best.Objective, 0, 0), (started.Objective, started.Iterations, started.Nodes));

        var refused = QuadraticSolver.Solve(problem, settings with { Start = [.. Enumerable.Range(0, 10)] });
        Assert.Equal(best.Objective, refused.Objective);
        Assert.Matches("starting solution is infeasible.*'capacity' is", refused.Note);
        Assert.Throws<ArgumentException>(() => QuadraticSolver.Solve(problem, settings with { Start = [10] }));
    }

    /// <summary>Three moves from a random point come nowhere near.</summary>
    [Theory]
    [InlineData("qap", 20)]
    [InlineData("qubo", 120)]
    [InlineData("qubo", 400)]
    [InlineData("k-cluster", 120)]
    public void The_heuristic_goes_on_from_a_start(string family, int n)
    {
        var problem = new Generator(Words.Parse<Family>(family), n, Seed: 1).Generate().Problem;
        var settings = new SolveSettings { Method = Method.Heuristic, IterationLimit = 3000, Solutions = 300 };
        var near = QuadraticSolver.Solve(problem, settings).Solutions[^1];
        var result = QuadraticSolver.Solve(problem, settings with { Solutions = 1, IterationLimit = 3, Seed = 7, Start = near.Solution });
        Assert.True(problem.Sense == Sense.Min ? result.Objective < near.Objective : result.Objective > near.Objective,
            $"{near.Objective}: {result}");
    }

    [Fact]
    public void A_packed_result_without_the_field_has_no_runners_up()
    {
        var result = System.Text.Json.JsonSerializer.Deserialize("""{"Objective":1,"Solution":[0],"Trace":[]}""", PackedJson.Default.SolveResult)!;
        Assert.Empty(result.RunnersUp);
        Assert.Equal(1, Assert.Single(result.Solutions).Objective);
    }

    private static void Bare(SolveMonitor monitor)
    {
        var options = new AutoOptions { UsesHeuristic = false, FirstSlice = 0 };
        new RankedSolve(monitor, (part, _) => AutoMethod.Solve(part, options)) { UsesNeighbours = false }.Run();
    }

    private static void AssertRanked(Problem problem, int k, SolveResult result, string context)
    {
        var sign = problem.Sense == Sense.Min ? 1 : -1;
        var expected = Enumeration.FeasiblePoints(problem).Select(ones => SolutionChecker.Objective(problem, ones).ToDouble())
            .OrderBy(value => sign * value).Take(k).ToList();
        Enumeration.AssertProved(problem, expected.Count == 0 ? null : expected[0], result, context);
        AssertListed(problem, result, context);
        Assert.Equal((context, expected.Count), (context, result.Solutions.Count));
        Assert.All(expected.Zip(result.Solutions), pair => Assert.True(
            Math.Abs(pair.First - pair.Second.Objective) <= (problem.HasIntegerObjective ? 0 : 1e-12),
                $"{context}: {pair.Second.Objective} for {pair.First}"));
    }

    private static void AssertListed(Problem problem, SolveResult result, string context)
    {
        var sign = problem.Sense == Sense.Min ? 1 : -1;
        Assert.All(result.Solutions,
            ranked => Assert.Equal((context, null), (context, SolutionChecker.Refute(problem, ranked.Solution, ranked.Objective))));
        Assert.Distinct(result.Solutions.Select(ranked => string.Join(' ', ranked.Solution)));
        Assert.Equal(result.Solutions.Select(ranked => sign * ranked.Objective).Order(), result.Solutions.Select(ranked => sign * ranked.Objective));
    }
}
