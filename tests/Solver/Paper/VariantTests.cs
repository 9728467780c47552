using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Form;
using Quadrille.Solver.Paper.Splits;

namespace Quadrille.Tests.Solver.Paper;

/// <summary><c>split: optimized</c> and <c>cuts: multi</c>.</summary>
public sealed class VariantTests
{
    [Theory]
    [InlineData(Method.Pl2, Split.Optimized, Cuts.Single)]
    [InlineData(Method.Dl2, Split.Optimized, Cuts.Multi)]
    [InlineData(Method.Dl1, Split.Symmetric, Cuts.Multi)]
    [InlineData(Method.Dl2Prime, Split.Upper, Cuts.Multi)]
    public void A_variant_equals_enumeration_on_every_back_end(Method method, Split split, Cuts cuts)
    {
        foreach (var seed in RandomProblems.Seeds(48))
        {
            var backend = (Backend)(seed / 6 % 4);
            var problem = RandomProblems.Make(seed, (Data)(seed / 5 % (backend == Backend.CpSat ? 3 : 4)));
            var settings = new SolveSettings { Method = method, Split = split, Cuts = cuts, Backend = backend, Relaxation = (Relaxation)(seed / 7 % 3), TimeLimit = TimeSpan.FromSeconds(20) };
            Enumeration.AssertProved(problem, Enumeration.Optimum(problem), QuadraticSolver.Solve(problem, settings), $"seed {seed}, {SettingTable.Identity(settings)}");
        }
    }

    [Theory]
    [InlineData("qap", 6)]
    [InlineData("qkp", 20)]
    [InlineData("k-cluster", 12)]
    public void The_optimized_split_closes_much_of_the_gap_that_the_l_bound_leaves(string family, int n)
    {
        var form = new MinForm(new Generator(Words.Parse<Family>(family), n, 1).Generate().Problem);
        var optimum = form.Evaluate([.. QuadraticSolver.Solve(form.Problem).Solution!])!.Value;
        var plain = SplitOptimizer.LBound(form, SplitMatrix.Of(form, Split.Symmetric), Relaxation.Lp);
        var tuned = SplitOptimizer.LBound(form, SplitMatrix.Of(form, Split.Optimized, SplitOptimizer.Optimize(form, Relaxation.Lp)), Relaxation.Lp);
        Assert.InRange(tuned, plain + (0.15 * (optimum - plain)), optimum + 1e-6);
    }

    /// <summary>With no constraints, l_i never counts a product that costs. The best split counts all the others exactly.</summary>
    [Fact]
    public void Without_constraints_the_optimized_split_nears_the_optimum_of_the_products_that_gain()
    {
        var form = new MinForm(new Generator(Family.Qubo, 14, 1).Generate().Problem);
        double Gains(int mask, int i) => Enumerable.Range(form.Pairs.Starts[i], form.Pairs.Starts[i + 1] - form.Pairs.Starts[i])
            .Sum(k => ((mask >> form.Pairs.Columns[k]) & 1) * Math.Min(0, form.Pairs.Values[k]) / 2);
        var best = Enumerable.Range(0, 1 << form.N).Min(mask => Enumerable.Range(0, form.N).Sum(i => ((mask >> i) & 1) * (form.C[i] + Gains(mask, i))));
        var tuned = SplitOptimizer.LBound(form, SplitMatrix.Of(form, Split.Optimized, SplitOptimizer.Optimize(form, Relaxation.Lp)), Relaxation.Lp);
        Assert.InRange(tuned, 1.01 * best, best + 1e-6);
    }

    [Fact]
    public void Several_cuts_a_round_need_far_fewer_masters()
    {
        var (problem, settings) = (new Generator(Family.Qap, 4, 1).Generate().Problem, new SolveSettings { Method = Method.Dl1 });
        Assert.True(5 * QuadraticSolver.Solve(problem, settings with { Cuts = Cuts.Multi }).Iterations <= QuadraticSolver.Solve(problem, settings).Iterations);
    }
}
