using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Engines;
using Quadrille.Solver.Engines.Linearization;
using Quadrille.Solver.Form;

namespace Quadrille.Tests.Solver;

/// <summary>
/// Every method on <see cref="UserProblems"/>, against enumeration in exact arithmetic. Each test goes through all its problems and
/// prints its counts, so that a long run with QUADRILLE_TEST_SCALE gives the number of wrong answers.
/// </summary>
public sealed class UserNumberTests(ITestOutputHelper output)
{
    private const int Problems = 200;

    /// <summary>Problems in which a large constant cancels the optimum, or costs differ only in their tenth digit.</summary>
    private static readonly int[] RareSeeds = [11940, 13471, 13703, 17015, 17585];

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    private static readonly Method[] PaperMethods =
        [Method.Standard, Method.Pl1, Method.Pl2, Method.Pl2Prime, Method.Dl1, Method.Dl2, Method.Dl2Prime, Method.RPl1, Method.RPl2];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Auto_proves_the_optimum(bool usesHeuristic) =>
        Check(size: 11, mustProve: true, (problem, seed) => [Auto(problem, new SolveSettings { TimeLimit = Patience, Threads = seed % 7 == 0 ? 2 : 1 }, usesHeuristic)]);

    /// <summary>On problems this small <c>auto</c> would enumerate, and with no surrogate before it, an engine meets the raw numbers.</summary>
    [Theory]
    [InlineData("scip")]
    [InlineData("certified-lp")]
    [InlineData("group-ascent")]
    [InlineData("convex")]
    [InlineData("doubly-nonnegative")]
    [InlineData("sparse-semidefinite")]
    [InlineData("elimination")]
    [InlineData("any")]
    public void An_engine_by_itself_proves_the_optimum(string engine) => Check(size: 9, mustProve: true, (problem, seed) =>
    {
        using var monitor = new SolveMonitor(new MinForm(problem), new SolveSettings { TimeLimit = Patience });
        if (engine == "certified-lp")
            LinearizationEngine.SearchCertified(monitor);
        else
            EngineFor(monitor.Form, engine, seed).Solve(monitor);
        return [monitor.Snapshot()];
    });

    [Fact]
    public void Auto_says_nothing_false_when_it_is_cut_short() => Check(size: 11, mustProve: false, (problem, seed) =>
    [
        Auto(problem, new SolveSettings { TimeLimit = Instant }, usesHeuristic: false),
        Auto(problem, new SolveSettings { TimeLimit = Patience }, usesHeuristic: false, stopAtChange: 1 + (seed % 6)),
    ]);

    [Fact]
    public void The_paper_s_methods_say_nothing_false_on_any_back_end() => Check(size: 8, mustProve: false, (problem, seed) =>
    {
        var settings = new SolveSettings
        {
            Method = PaperMethods[seed % PaperMethods.Length],
            Backend = (Backend)(seed % 4),
            Relaxation = (Relaxation)(seed / 36 % 3),
            Split = (Split)(seed / 5 % 4),
            Cuts = (Cuts)(seed / 7 % 2),
        };
        return [QuadraticSolver.Solve(problem, settings with { TimeLimit = Patience }), QuadraticSolver.Solve(problem, settings with { TimeLimit = Instant })];
    });

    [Fact]
    public void The_heuristic_says_nothing_false() => Check(size: 11, mustProve: false, (problem, _) =>
        [QuadraticSolver.Solve(problem, new SolveSettings { Method = Method.Heuristic, IterationLimit = 300 })]);

    private static Engine EngineFor(MinForm form, string name, int seed)
    {
        var fitting = Roster.For(form);
        return name switch
        {
            "scip" => new LinearizationEngine(),
            "group-ascent" or "convex" when form.Qap is null => Roster.Named(name),
            "doubly-nonnegative" when form.Structure is Structure.Assignment => Roster.Named(name),
            "sparse-semidefinite" or "elimination" when form.Structure is Structure.None => Roster.Named(name),
            _ => fitting[seed % fitting.Count],
        };
    }

    private static SolveResult Auto(Problem problem, SolveSettings settings, bool usesHeuristic, int stopAtChange = int.MaxValue)
    {
        using var stopper = new Stopper(stopAtChange);
        using var monitor = new SolveMonitor(new MinForm(problem), settings, stopper, interruption: stopper.Token);
        AutoMethod.Solve(monitor, new AutoOptions { UsesHeuristic = usesHeuristic });
        return monitor.Snapshot();
    }

    private void Check(int size, bool mustProve, Func<Problem, int, SolveResult[]> solve)
    {
        var wrong = new List<string>();
        var open = new List<string>();
        var (problems, feasible, results) = (0, 0, 0);
        foreach (var seed in RandomProblems.Seeds(Problems).Union(RareSeeds))
        {
            var problem = UserProblems.Make(seed, size);
            var reference = new Reference(problem);
            problems++;
            feasible += reference.IsFeasible ? 1 : 0;
            foreach (var result in solve(problem, seed))
            {
                results++;
                if (reference.Falsehood(result) is { } falsehood)
                    wrong.Add($"seed {seed}, {result.Algorithm}: {falsehood}");
                else if (result.Status is not (SolveStatus.Optimal or SolveStatus.Infeasible))
                    open.Add($"seed {seed}, {result.Algorithm}: {result.StopReason} at {result.Objective}, {result.Bound}. {result.Note}");
            }
        }
        output.WriteLine($"{problems} problems, {feasible} feasible; {results} results, {wrong.Count} wrong, {open.Count} not proved");
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.True(!mustProve || open.Count == 0, string.Join('\n', open));
        Assert.InRange(feasible, problems / 2, problems - 1);
    }

    /// <summary>Interrupts a solve at its n-th better solution or bound.</summary>
    private sealed class Stopper(int changes) : CancellationTokenSource, IProgress<TracePoint>
    {
        public void Report(TracePoint value)
        {
            if (Interlocked.Decrement(ref changes) == 0)
                Cancel();
        }
    }
}
