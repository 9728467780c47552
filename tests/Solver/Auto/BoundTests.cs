using Quadrille.Problems.Checking;
using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Engines;
using Quadrille.Solver.Form;
using Quadrille.Solver.Heuristics;

namespace Quadrille.Tests.Solver.Auto;

/// <summary>The engines that need a kind of problem of their own, with no heuristic, and the bounds of runs that do not end.</summary>
public sealed class BoundTests
{
    [Theory]
    [InlineData("shortest-paths", Special.Path, 25)]
    [InlineData("clique-cover", Special.ConflictsWithPairs, 25)]
    [InlineData("convex", Special.Variance, 15)]
    [InlineData("elimination", Special.Strip, 8)]
    public void An_engine_proves_the_optimum_of_its_kind(string engine, Special kind, int seeds)
    {
        foreach (var (seed, data) in RandomProblems.Seeds(seeds).SelectMany(seed => Enum.GetValues<Data>().Select(data => (seed, data))))
        {
            var problem = SpecialProblems.Make(kind, seed, data);
            var result = Solve(engine, problem, threads: 1 + (seed % 3 / 2));
            Assert.True(new Reference(problem).Falsehood(result) is null, $"seed {seed}, {data}: {result}");
            Assert.True(result.Status is SolveStatus.Optimal or SolveStatus.Infeasible, $"seed {seed}, {data}: {result}");
        }
    }

    /// <summary>A point of the pair variables settles the products, so only those are enumerated.</summary>
    [Fact]
    public void Partitions_prove_the_optimum_of_clusters_and_take_no_row_across_them()
    {
        foreach (var (seed, data) in RandomProblems.Seeds(8).SelectMany(seed => Enum.GetValues<Data>().Select(data => (seed, data))))
        {
            var random = new SplitMix64(((ulong)seed * 10) + (ulong)data);
            var problem = SpecialProblems.Clusters(random, data, isLocal: true);
            var values = Enumeration.Subsets(10)
                .Select(ones => SolutionChecker.Evaluate(problem, problem.OnesOf(problem.UserValues(ones))!))
                .Where(point => point.IsFeasible).Select(point => (double?)point.Objective.ToDouble()).ToList();
            Enumeration.AssertProved(problem, problem.Sense == Sense.Min ? values.Min() : values.Max(),
                Solve("partitions", problem), $"seed {seed}, {data}");
            Assert.Equal(Fit.None, Roster.Named("partitions").Judge(new MinForm(SpecialProblems.Clusters(random, data, isLocal: false))));
        }
    }

    /// <summary>Wide enough for a table to outgrow a block, and then a tile, with entries of 2 and of 8 bytes.</summary>
    [Theory]
    [InlineData(Data.Signed, 10)]
    [InlineData(Data.Real, 10)]
    [InlineData(Data.Signed, 17)]
    [InlineData(Data.Real, 15)]
    public void Elimination_agrees_with_odd_cycles_on_wider_grids(Data data, int side)
    {
        foreach (var seed in RandomProblems.Seeds(3))
        {
            var problem = SpecialProblems.Strip(new SplitMix64((ulong)seed), data, rows: side + 1, columns: side + (seed % 3));
            Enumeration.AssertProved(problem, Solve("odd-cycles", problem).Objective, Solve("elimination", problem), $"seed {seed}");
        }
    }

    /// <summary>Unit weights give the elimination entries of one byte.</summary>
    [Theory]
    [InlineData("odd-cycles", "elimination", 60, 19, 22)]
    [InlineData("semidefinite", "odd-cycles", 115, 115, 14)]
    public void A_search_that_branches_on_pairs_agrees_with_another(string engine, string other, int n, int band, int degree)
    {
        Slow.SkipIfQuick();
        var nodes = 0L;
        foreach (var seed in RandomProblems.Seeds(3))
        {
            var problem = SpecialProblems.BandedCut(new SplitMix64((ulong)seed), n, band, degree);
            var result = Solve(engine, problem, threads: 1 + (seed % 2));
            Enumeration.AssertProved(problem, Solve(other, problem).Objective, result, $"seed {seed}");
            nodes += result.Nodes - 1;
        }
        Assert.True(nodes >= 4, $"{nodes} nodes");
    }

    [Fact]
    public void The_lp_of_a_dive_is_a_bound()
    {
        var raised = 0;
        foreach (var (seed, data) in RandomProblems.Seeds(25).SelectMany(seed => Enum.GetValues<Data>().Select(data => (seed, data))))
        {
            var problem = RandomProblems.Make(seed, data, Shape.General, 8);
            using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings());
            Dive.Run(monitor);
            Assert.True(new Reference(problem).Falsehood(monitor.Snapshot()) is null, $"seed {seed}, {data}: {monitor.Snapshot()}");
            raised += monitor.Bound > monitor.Form.TrivialBound ? 1 : 0;
        }
        Assert.True(raised > 30, $"{raised} bounds");
    }

    /// <summary>It is stopped as soon as it has any bound but the trivial one, and at these sizes a slower engine is the favourite.</summary>
    [Theory]
    [InlineData(19)]
    [InlineData(30)]
    public void The_first_bound_on_a_qap_is_not_below_gilmore_and_lawlers(int n)
    {
        var problem = new Generator(Family.Qap, n, Seed: 1).Generate().Problem;
        var cheap = FirstBound(Roster.Named("gilmore-lawler").Solve);
        Assert.InRange(FirstBound(monitor => AutoMethod.Solve(monitor)), cheap, double.MaxValue);

        double FirstBound(Action<SolveMonitor> solve)
        {
            using var stop = new CancellationTokenSource();
            var form = new MinForm(problem);
            var progress = new Immediate(point => (point.Bound > form.TrivialBound ? stop : null)?.Cancel());
            using var monitor = new SolveMonitor(form, new SolveSettings(), progress, interruption: stop.Token);
            solve(monitor);
            return monitor.Snapshot().Bound!.Value;
        }
    }

    /// <summary>Sizes that enumeration in exact arithmetic cannot reach.</summary>
    [Theory]
    [InlineData("qap", 11, "gilmore-lawler", "doubly-nonnegative")]
    [InlineData("qubo", 30, "semidefinite", "convex")]
    [InlineData("maxcut", 24, "enumeration", "sparse-semidefinite")]
    [InlineData("k-cluster", 20, "semidefinite", "convex")]
    public void A_bound_agrees_with_one_that_shares_no_code(string family, int n, string first, string second)
    {
        foreach (var seed in RandomProblems.Seeds(3))
        {
            var problem = new Generator(Words.Parse<Family>(family), n, seed, K: family == "k-cluster" ? n / 3 : null).Generate().Problem;
            Enumeration.AssertProved(problem, Solve(first, problem).Objective, Solve(second, problem), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData("qap", 12, "doubly-nonnegative", "dual-ascent")]
    [InlineData("maxcut", 24, "sparse-semidefinite", "enumeration")]
    public void A_semidefinite_root_is_above_a_linear_one(string family, int n, string stronger, string weaker)
    {
        var problem = new Generator(Words.Parse<Family>(family), n, Seed: 1).Generate().Problem;
        var (strong, weak) = (Solve(stronger, problem), Solve(weaker, problem));
        Assert.True(Math.Abs(strong.RootBound!.Value - weak.Objective!.Value) < 0.7 * Math.Abs(weak.RootBound!.Value - weak.Objective.Value), $"{strong}\n{weak}");
    }

    /// <summary>Depth first alone, the bound would stay at that of the root's second child.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_search_that_resigns_raises_its_bound_all_the_way(int threads)
    {
        foreach (var seed in RandomProblems.Seeds(2))
        {
            var problem = new Generator(Family.Qap, 14, seed).Generate().Problem;
            var best = QuadraticSolver.Solve(problem);
            using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings { Threads = threads }) { WantsBoundOnly = true };
            Roster.Named("gilmore-lawler").Solve(monitor);
            var result = monitor.Snapshot();
            Enumeration.AssertProved(problem, best.Objective, result, $"seed {seed}");
            Assert.True(threads > 1 || result.Trace.Select(point => point.Bound).Distinct().Count() > 8, $"seed {seed}");
        }
    }

    [Fact]
    public void The_bound_of_a_long_search_rises_long_before_its_end()
    {
        var problem = new Generator(Family.Qap, 24, Seed: 1).Generate().Problem;
        using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings());
        monitor.Offer([.. QuadraticSolver.Solve(problem, new SolveSettings { Method = Method.Heuristic, IterationLimit = 2000 }).Solution!]);
        using var attempt = Roster.Named("gilmore-lawler").Start(monitor, () => { });
        attempt.Advance(900, threads: 1);
        var early = monitor.Bound;
        attempt.Advance(1500, threads: 1);
        Assert.InRange(monitor.Bound, early + 1, monitor.Incumbent - 1);
    }

    [Fact]
    public void No_bound_cuts_off_a_value_of_the_public_benchmarks()
    {
        Slow.SkipIfQuick();
        var table = Repository.Instance(Path.Combine("..", "qplib", "expected.tsv"));
        foreach (var row in Repository.Table(table))
        {
            var problem = ProblemFile.Read(Path.Combine(Path.GetDirectoryName(table)!, row[0]));
            var result = QuadraticSolver.Solve(problem, new SolveSettings { TimeLimit = TimeSpan.FromSeconds(0.3 * RandomProblems.Seeds(1).Count()) });
            var excess = (problem.Sense == Sense.Min ? 1 : -1) * (result.Bound - Repository.Number(row[2]));
            Assert.False(excess > 1e-6 || result.Status == SolveStatus.Infeasible, $"{row[0]}: {result}");
        }
    }

    private static SolveResult Solve(string engine, Problem problem, int threads = 1)
    {
        using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings { Threads = threads, TimeLimit = TimeSpan.FromSeconds(60) });
        Roster.Named(engine).Solve(monitor);
        return monitor.Snapshot();
    }

    private sealed class Immediate(Action<TracePoint> report) : IProgress<TracePoint>
    {
        public void Report(TracePoint value) => report(value);
    }
}
