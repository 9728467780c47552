using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Form;

namespace Quadrille.Tests.Solver;

public sealed class LimitTests
{
    /// <summary>No linearization proves this in any time that a test has.</summary>
    private static readonly Problem Hard = new Generator(Family.Maxcut, 70, 0).Generate().Problem;

    [Theory]
    [InlineData(Backend.Scip)]
    [InlineData(Backend.CpSat)]
    [InlineData(Backend.Highs)]
    [InlineData(Backend.Cbc)]
    public void A_time_limit_gives_a_valid_bound_and_no_proof(Backend backend)
    {
        var result = QuadraticSolver.Solve(Hard, new SolveSettings { Method = Method.Pl2, Backend = backend, TimeLimit = TimeSpan.FromSeconds(0.7) });
        Assert.Equal(StopReason.TimeLimit, result.StopReason);
        Assert.True(result.Status is SolveStatus.Feasible or SolveStatus.BoundOnly);
        // A cut of 710 exists.
        Assert.True(result.Bound >= 710, result.ToString());
    }

    [Theory]
    [InlineData(Backend.Scip)]
    [InlineData(Backend.CpSat)]
    [InlineData(Backend.Highs)]
    public void A_back_end_reports_while_it_runs_so_a_target_or_a_cancellation_stops_it(Backend backend)
    {
        var settings = new SolveSettings { Method = Method.Pl2, Backend = backend, TimeLimit = TimeSpan.FromMinutes(1) };
        var reached = QuadraticSolver.Solve(Hard, settings with { Target = 500 });
        Assert.Equal((SolveStatus.Feasible, StopReason.Target, true), (reached.Status, reached.StopReason, reached.Objective >= 500));

        using var cancellation = new CancellationTokenSource();
        var stopped = QuadraticSolver.Solve(Hard, settings, new OnSolution(cancellation.Cancel), cancellation.Token);
        Assert.Equal((SolveStatus.Feasible, StopReason.Interrupted), (stopped.Status, stopped.StopReason));
    }

    [Theory]
    [InlineData(Backend.Scip)]
    [InlineData(Backend.Cbc)]
    public void A_gap_limit_is_not_called_optimal(Backend backend)
    {
        var result = QuadraticSolver.Solve(Hard, new SolveSettings { Method = Method.Pl2, Backend = backend, GapLimit = 0.6, TimeLimit = TimeSpan.FromMinutes(1) });
        Assert.Equal((SolveStatus.Feasible, StopReason.GapLimit), (result.Status, result.StopReason));
        Assert.InRange(result.Gap!.Value, 1e-3, 0.6);
    }

    [Fact]
    public void An_iteration_limit_ends_the_cutting_planes()
    {
        var result = QuadraticSolver.Solve(Hard, new SolveSettings { Method = Method.Dl2, IterationLimit = 2 });
        Assert.Equal((SolveStatus.Feasible, StopReason.IterationLimit, 2), (result.Status, result.StopReason, result.Iterations));
    }

    [Fact]
    public void A_model_past_the_size_limit_is_refused_before_it_is_built()
    {
        var result = QuadraticSolver.Solve(new Generator(Family.Qap, 120, 0).Generate().Problem, new SolveSettings { Method = Method.Pl2 });
        Assert.Equal((SolveStatus.Unknown, StopReason.TooLarge), (result.Status, result.StopReason));
        Assert.Contains("the limit is 50,000,000", result.Note);
    }

    [Fact]
    public void A_solution_below_a_claimed_bound_withdraws_that_bound()
    {
        using var monitor = new SolveMonitor(new MinForm(Hard), new SolveSettings());
        monitor.RaiseBound(-1);
        monitor.Offer([0, 1, 2]);
        var result = monitor.Snapshot();
        Assert.Equal((SolveStatus.Feasible, StopReason.Numerics, true), (result.Status, result.StopReason, result.Bound >= 710));
    }

    [Fact]
    public void Integers_past_two_to_the_53_are_never_called_optimal()
    {
        var builder = new ProblemBuilder();
        builder.AddVariables(3);
        foreach (var (i, cost) in new[] { -8e15, -8e15, -1 }.Index())
            builder.AddTerm(cost, i);
        var result = QuadraticSolver.Solve(builder.Build());
        Assert.Equal((SolveStatus.Feasible, StopReason.Numerics), (result.Status, result.StopReason));
    }

    [Fact]
    public void A_setting_out_of_range_is_an_argument_error() =>
        Assert.Contains("threads", Assert.Throws<ArgumentException>(() => QuadraticSolver.Solve(Hard, new SolveSettings { Threads = 0 })).Message);

    private sealed class OnSolution(Action act) : IProgress<TracePoint>
    {
        public void Report(TracePoint value)
        {
            if (value.Objective is not null)
                act();
        }
    }
}
