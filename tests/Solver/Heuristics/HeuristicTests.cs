using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Form;
using Quadrille.Solver.Heuristics;

namespace Quadrille.Tests.Solver.Heuristics;

public sealed class HeuristicTests
{
    private static readonly SolveSettings Heuristic = new() { Method = Method.Heuristic };

    [Fact]
    public void It_ends_by_itself_with_the_optimum_of_a_small_problem_and_claims_no_proof()
    {
        foreach (var (seed, data) in RandomProblems.Seeds(30).SelectMany(seed => new[] { Data.Signed, Data.Decimal, Data.Real }.Select(data => (seed, data))))
        {
            var problem = RandomProblems.Make(seed, data, 10);
            var (optimum, result) = (Enumeration.Optimum(problem), QuadraticSolver.Solve(problem, Heuristic));
            Enumeration.AssertSound(problem, optimum, result, $"seed {seed}, {data}");
            Assert.Equal((seed, optimum is null ? SolveStatus.Unknown : SolveStatus.Feasible, StopReason.Finished), (seed, result.Status, result.StopReason));
            Assert.Equal(optimum ?? 0, result.Objective ?? 0, 1e-9);
        }
    }

    [Theory]
    [InlineData(Model.Labels)]
    [InlineData(Model.Machines)]
    [InlineData(Model.Rectangle)]
    public void It_moves_within_groups_to_the_optimum(Model model)
    {
        foreach (var seed in RandomProblems.Seeds(20))
        {
            var problem = HiddenModels.Make(model, seed, penalty: null);
            var result = QuadraticSolver.Solve(problem, Heuristic);
            Assert.Equal((seed, "group-tabu", Enumeration.Optimum(problem)), (seed, result.Algorithm, result.Objective));
        }
    }

    [Fact]
    public void It_reroutes_a_flow_to_the_optimum_or_finds_that_there_is_none()
    {
        var feasible = 0;
        foreach (var seed in RandomProblems.Seeds(60))
        {
            var problem = RandomFlow(seed);
            var result = QuadraticSolver.Solve(problem, Heuristic);
            Assert.Equal((seed, "cycle-annealing", Enumeration.Optimum(problem)), (seed, result.Algorithm, result.Objective));
            feasible += result.Objective is null ? 0 : 1;
        }
        Assert.True(feasible > 20, $"Only {feasible} have a flow.");
    }

    [Fact]
    public void A_dive_finds_a_feasible_point_if_there_is_one()
    {
        foreach (var seed in RandomProblems.Seeds(60))
        {
            var problem = RandomProblems.Make(seed, Data.Signed, Shape.General, 8);
            using var monitor = new SolveMonitor(new MinForm(problem), Heuristic);
            Dive.Run(monitor);
            Assert.Equal((seed, Enumeration.Optimum(problem) is null), (seed, monitor.Best is null));
        }
    }

    [Theory]
    [InlineData("qap", 30)]
    [InlineData("qkp", 300)]
    [InlineData("qubo", 200)]
    [InlineData("maxcut", 600)]
    [InlineData("k-cluster", 200)]
    public void It_honours_the_seed_the_iteration_limit_and_the_target(string family, int n)
    {
        var (problem, settings) = (new Generator(Words.Parse<Family>(family), n, 1).Generate().Problem, Heuristic with { IterationLimit = 20 });
        var results = new[] { 1, 1, 2, 3 }.Select(seed => QuadraticSolver.Solve(problem, settings with { Seed = seed })).ToArray();
        Assert.Equal(results[0].Solution, results[1].Solution);
        Assert.True(results.DistinctBy(result => result.Objective).Count() > 1);
        Assert.Equal((StopReason.IterationLimit, 20), (results[0].StopReason, results[0].Iterations));
        Assert.Equal(StopReason.Target, QuadraticSolver.Solve(problem, Heuristic with { Target = results[0].Objective, Threads = 2 }).StopReason);
    }

    [Theory]
    [InlineData("qaplib/tai256c.dat", 44759294)]
    [InlineData("maxcut/G22.txt", 13359)]
    public void It_comes_near_the_best_known_value_of_a_large_instance_without_a_dense_matrix(string file, double known)
    {
        var problem = ProblemFile.Read(Repository.Instance(file));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(known, QuadraticSolver.Solve(problem, Heuristic with { IterationLimit = 8000 }).Objective!.Value, 0.015 * known);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 30 << 20);
    }

    private static Problem RandomFlow(int seed)
    {
        const int Nodes = 5;
        const int Arcs = 13;
        var random = new SplitMix64((ulong)seed);
        var builder = new ProblemBuilder();
        builder.AddVariables(Arcs);
        var rows = Enumerable.Range(0, Nodes).Select(_ => new List<(double, int)>()).ToArray();
        for (var arc = 0; arc < Arcs; arc++)
        {
            var tail = arc % Nodes;
            rows[tail].Add((1, arc));
            rows[(tail + random.Between(1, Nodes - 1)) % Nodes].Add((-1, arc));
            builder.AddTerm(random.Between(-3, 9), arc);
            builder.AddTerm(random.Between(-3, 9), arc, random.Below(Arcs));
        }
        var supply = random.Between(1, 3);
        int[] supplies = [supply, 0, 0, 0, -supply];
        for (var node = 0; node < Nodes; node++)
            builder.AddConstraint(rows[node], supplies[node], supplies[node]);
        return builder.Build();
    }
}
