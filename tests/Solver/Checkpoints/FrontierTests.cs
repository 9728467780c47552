using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Engines.Linearization;
using Quadrille.Solver.Engines.OddCycles;
using Quadrille.Solver.Form;
using Quadrille.Solver.Search.Checkpoints;

namespace Quadrille.Tests.Solver.Checkpoints;

/// <summary>Searches that are cut into <see cref="Pieces"/> still find enumeration's optimum. No heuristic runs.</summary>
public sealed class FrontierTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("gilmore-lawler", Shape.Qap, 36, 6)]
    [InlineData("dual-ascent", Shape.Qap, 36, 6)]
    [InlineData("dual-ascent", Shape.Assignment, 25, 6)]
    [InlineData("knapsack-planes", Shape.Knapsack, 12, 10)]
    [InlineData("semidefinite", Shape.Knapsack, 11, 4)]
    [InlineData("semidefinite", Shape.General, 11, 6)]
    [InlineData("doubly-nonnegative", Shape.Qap, 36, 6)]
    [InlineData("convex", Shape.General, 11, 6)]
    [InlineData("sparse-semidefinite", Shape.None, 10, 4)]
    [InlineData("enumeration", Shape.General, 9, 6)]
    [InlineData("enumeration", Shape.None, 15, 1)]
    [InlineData("group-ascent", Shape.General, 12, 8)]
    [InlineData("certified-lp", Shape.General, 8, 4)]
    public void Every_engine_proves_the_optimum_in_pieces(string engine, Shape shape, int size, int seeds) => Check(
        RandomProblems.Seeds(seeds).SelectMany(seed => Enum.GetValues<Data>().Select(data => RandomProblems.Make(seed, data, shape, size))),
        Alone(engine));

    /// <summary>Its LP is tight on the small problems above, but not on a nearly complete graph.</summary>
    [Fact]
    public void Odd_cycles_prove_the_optimum_in_pieces() => Check(
        RandomProblems.Seeds(10).Select(seed => new Generator(Family.Maxcut, 12, seed, Density: 0.8).Generate().Problem),
        Alone("odd-cycles"));

    [Theory]
    [InlineData("gilmore-lawler")]
    [InlineData("dual-ascent")]
    public void Symmetry_hides_no_optimum_from_the_pieces(string engine) =>
        Check(RandomProblems.Seeds(36).Select(seed => RandomProblems.SymmetricQap(seed, seed % 6 == 0 ? 7 : 6)), Alone(engine));

    /// <summary>These go through rescaled copies and small parts, whose solutions and bounds must find their way back.</summary>
    [Fact]
    public void Badly_scaled_problems_are_proved_in_pieces() =>
        Check(RandomProblems.Seeds(150).Select(seed => UserProblems.Make(seed, 10)), Auto(firstSlice: 0));

    /// <summary>The race is so short that it leaves most of the winner's tree to the pieces.</summary>
    [Fact]
    public void Hidden_structures_are_proved_in_pieces_after_a_race() =>
        Check(RandomProblems.Seeds(150).Select(seed => HiddenModels.Make((Model)(seed % 10), seed)), Auto(firstSlice: 1e-6));

    [Theory]
    [InlineData("group-ascent", Model.Machines)]
    [InlineData("clique-cover", Model.IndependentSet)]
    [InlineData("knapsack-planes", Model.Resources)]
    [InlineData("plain-semidefinite", Model.Resources)]
    public void Labels_conflicts_and_resources_are_proved_in_pieces(string engine, Model model) =>
        Check(RandomProblems.Seeds(80).Select(seed => HiddenModels.Make(model, seed, penalty: null)), Alone(engine));

    [Theory]
    [InlineData("shortest-paths", Special.Path)]
    [InlineData("clique-cover", Special.ConflictsWithPairs)]
    public void Paths_and_pairs_under_conflicts_are_proved_in_pieces(string engine, Special kind) =>
        Check(RandomProblems.Seeds(60).Select(seed => SpecialProblems.Make(kind, seed, (Data)(seed % 6))), Alone(engine));

    [Fact]
    public void Blocks_are_proved_in_pieces() => Check(
        RandomProblems.Seeds(12).Select(TwoBlocks),
        monitor => AutoMethod.Solve(monitor, new AutoOptions { UsesHeuristic = false, Engine = new OddCyclesEngine() }));

    /// <summary>Sizes that enumeration cannot reach, at which look-ahead, semidefinite fixing and unconstrained branching begin.</summary>
    [Theory]
    [InlineData("qap", 10, "gilmore-lawler", 30)]
    [InlineData("qap", 10, "dual-ascent", 3)]
    [InlineData("qkp", 60, "knapsack-planes", 8)]
    [InlineData("qap", 12, "doubly-nonnegative", 1)]
    [InlineData("maxcut", 96, "semidefinite", 1)]
    public void Larger_searches_end_in_pieces_as_they_do_whole(string family, int n, string engine, int grain)
    {
        var cuts = 0;
        foreach (var seed in RandomProblems.Seeds(2))
        {
            var problem = new Generator(Words.Parse<Family>(family), n, seed).Generate().Problem;
            var pieces = new Pieces(problem, Alone(engine), seed) { Grain = grain };
            var optimum = QuadraticSolver.Solve(problem).Objective;
            Enumeration.AssertProved(problem, optimum, pieces.Solve(), $"seed {seed}");
            Assert.DoesNotContain(pieces.Bounds, bound => problem.Sense == Sense.Min ? bound > optimum : bound < optimum);
            cuts += pieces.Cuts;
        }
        Assert.True(cuts > 0);
    }

    /// <summary>What the other tests would show if the subtrees did not cover the space.</summary>
    [Theory]
    [InlineData("gilmore-lawler", Shape.Qap, 36)]
    [InlineData("enumeration", Shape.General, 9)]
    public void A_lost_subtree_shows_as_a_false_optimum(string engine, Shape shape, int size) => Assert.Contains(
        Enumerable.Range(1, 30),
        seed => RandomProblems.Make(seed, Data.Signed, shape, size) is var problem
            && new Reference(problem).Falsehood(new Pieces(problem, Alone(engine), seed) { Loss = 0.2 }.Solve()) is not null);

    [Fact]
    public void A_cutting_plane_run_keeps_its_cuts()
    {
        var problem = new Generator(Family.Qubo, 9, Seed: 1).Generate().Problem;
        var settings = new SolveSettings { Method = Method.Dl2 };
        var whole = QuadraticSolver.Solve(problem, settings);
        Checkpoint? checkpoint = null;
        for (var limit = 1; limit <= whole.Iterations; limit++)
        {
            using var solve = new ResumableSolve(new MinForm(problem), settings with { IterationLimit = limit }, checkpoint);
            solve.Run(monitor => Methods.Run(monitor));
            checkpoint = solve.Capture();
        }
        Assert.True(whole.Iterations > 3);
        var result = checkpoint!.Result;
        Assert.Equal((SolveStatus.Optimal, whole.Objective, whole.RootBound, whole.Iterations), (result.Status, result.Objective, result.RootBound, result.Iterations));
    }

    [Fact]
    public void The_state_of_another_version_is_left_alone_and_its_solution_and_bound_are_used()
    {
        var problem = new Generator(Family.Qap, 9, Seed: 1).Generate().Problem;
        var best = QuadraticSolver.Solve(problem);
        var earlier = best with { Status = SolveStatus.Feasible, Bound = best.Objective - 100, Seconds = 50, Nodes = 7 };
        using var solve = new ResumableSolve(new MinForm(problem), new SolveSettings(), new Checkpoint(earlier, "0.0.1\nunknown"u8.ToArray()));
        Assert.Equal((earlier.Objective, earlier.Bound), (solve.Monitor.Snapshot().Objective, solve.Monitor.Snapshot().Bound));
        solve.Run(monitor => Methods.Run(monitor));
        Assert.True(solve.Monitor.Snapshot() is { Status: SolveStatus.Optimal, Seconds: > 50, Nodes: > 7 });
    }

    private static Action<SolveMonitor> Alone(string engine) => monitor =>
    {
        using var stage = monitor.Stages!.Enter(monitor);
        if (monitor.ShouldStop)
            return;
        if (engine == "certified-lp")
            LinearizationEngine.SearchCertified(monitor);
        else
            Roster.Named(engine).Solve(monitor);
    };

    private static Action<SolveMonitor> Auto(double firstSlice) =>
        monitor => AutoMethod.Solve(monitor, new AutoOptions { UsesHeuristic = false, FirstSlice = firstSlice });

    /// <summary>Two complete graphs that share a vertex. The odd-cycle bound is not tight on either.</summary>
    private static Problem TwoBlocks(int seed)
    {
        const int Side = 7;
        var random = new SplitMix64((ulong)seed);
        var builder = new ProblemBuilder { Sense = Sense.Max };
        builder.AddVariables((2 * Side) - 1);
        var unit = seed % 3 == 0 ? 0.25 : 1;
        foreach (var (i, j) in from first in new[] { 0, Side - 1 } from i in Enumerable.Range(first, Side) from j in Enumerable.Range(first, i - first) select (i, j))
        {
            var weight = unit * (random.Between(10, 13) + (seed % 2 * random.Unit()));
            builder.AddTerm(weight, i);
            builder.AddTerm(weight, j);
            builder.AddTerm(-2 * weight, i, j);
        }
        return builder.Build();
    }

    private void Check(IEnumerable<Problem> problems, Action<SolveMonitor> method)
    {
        var cuts = 0;
        foreach (var (seed, problem) in problems.Index())
        {
            var reference = new Reference(problem);
            var pieces = new Pieces(problem, method, seed);
            var result = pieces.Solve();
            Assert.True(result.Status is SolveStatus.Optimal or SolveStatus.Infeasible, $"problem {seed}: {result}");
            var claims = pieces.Bounds.Where(double.IsFinite).Select(bound => new SolveResult { Bound = bound }).Append(result);
            Assert.All(claims, claim => Assert.True(reference.Falsehood(claim) is null, $"problem {seed}: {reference.Falsehood(claim)}"));
            cuts += pieces.Cuts;
        }
        output.WriteLine($"{cuts} cuts");
        Assert.True(cuts >= 10, $"The searches were cut only {cuts} times.");
    }
}
