using Quadrille.Solver;
using Quadrille.Solver.Backends;
using Quadrille.Solver.Form;
using Quadrille.Solver.Paper;
using Quadrille.Solver.Paper.Rows;
using Quadrille.Tests.Solver.Rows;

namespace Quadrille.Tests.Solver.Paper;

/// <summary>The paper's statements, on the models that the product builds.</summary>
public sealed class TheoremTests
{
    [Fact]
    public void Lemma_3_1_a_row_s_product_is_the_larger_of_two_linear_terms()
    {
        foreach (var (form, rows) in Feasible(Data.Signed, 60))
        {
            var matrix = SplitMatrix.Of(form, Split.Symmetric);
            foreach (var (x, i) in Enumeration.FeasiblePoints(form.Problem).SelectMany(x => Enumerable.Range(0, form.N).Select(i => (x, i))))
            {
                var (sum, xi, v, l) = (RowBoundTests.RowSum(matrix, i, x), x.Contains(i) ? 1 : 0, rows[i].V ?? 0, rows[i].L ?? 0);
                Assert.Equal(xi * sum, Math.Max(sum + (v * xi) - v, l * xi), 1e-6);
            }
        }
    }

    [Theory]
    [InlineData(Method.Pl1)]
    [InlineData(Method.Pl2)]
    [InlineData(Method.Pl2Prime)]
    public void Theorems_2_1_and_3_1_a_primal_model_has_the_objective_of_P_at_every_point(Method method)
    {
        foreach (var (form, rows) in Feasible(Data.Signed, 60))
            AssertEqualsObjective(form, Linearize(form, rows, method).Primal());
    }

    [Theory]
    [InlineData(Method.Dl1)]
    [InlineData(Method.Dl2)]
    [InlineData(Method.Dl2Prime)]
    public void Theorems_2_2_and_3_3_a_dual_model_with_all_its_cuts_is_equivalent(Method method)
    {
        foreach (var (form, rows) in Feasible(Data.Signed, 24))
        {
            var master = Master(form, rows, method, Enumeration.Subsets(form.N));
            AssertEqualsObjective(form, master);
            Assert.Equal(Enumeration.Optimum(form.Problem)!.Value, form.ToOriginal(ScipMip.Solve(master, new MipOptions()).Bound), 1e-4);
        }
    }

    [Fact]
    public void Theorem_3_2_the_lp_bound_of_PL2_is_never_weaker_and_often_stronger()
    {
        var gains = Feasible(Data.Signed, 60).Concat(Feasible(Data.NonNegative, 60)).Select(each =>
            GlopLp.Bound(Linearize(each.Form, each.Rows, Method.Pl2).Primal(), null, default) - GlopLp.Bound(Linearize(each.Form, each.Rows, Method.Pl1).Primal(), null, default)).ToList();
        Assert.All(gains, gain => Assert.True(gain >= -1e-6));
        Assert.True(gains.Count(gain => gain > 1e-3) > gains.Count / 4);
    }

    [Theory]
    [InlineData(Method.Dl1)]
    [InlineData(Method.Dl2)]
    public void Lemma_4_1_a_point_s_own_cut_prices_it_exactly(Method method)
    {
        foreach (var (form, rows) in Feasible(Data.Signed, 30))
            Assert.All(Enumeration.FeasiblePoints(form.Problem), x => Assert.Equal(form.Evaluate(x)!.Value, ValueAt(Master(form, rows, method, [x]), x), 1e-6));
    }

    [Fact]
    public void Theorem_4_1_the_loop_ends_within_one_iteration_for_each_point_and_keeps_each_one_s_bounds()
    {
        foreach (var (form, _) in Feasible(Data.NonNegative, 18))
        {
            var result = QuadraticSolver.Solve(form.Problem, new SolveSettings { Method = Method.Dl1 });
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.InRange(result.Iterations, 1, Enumeration.FeasiblePoints(form.Problem).Count() + 1);
            Assert.Superset(Enumerable.Range(1, (int)result.Iterations).Select(k => (long)k).ToHashSet(), result.Trace.Select(point => point.Iteration).ToHashSet());
            Assert.Equal(result.Trace.Select(point => point.Bound).Order(), result.Trace.Select(point => point.Bound));
        }
    }

    [Fact]
    public void Theorem_4_2_on_equal_cuts_the_master_of_DL2_is_not_weaker()
    {
        foreach (var (form, rows) in Feasible(Data.NonNegative, 60).Concat(Feasible(Data.Signed, 60)))
        {
            var points = Enumeration.FeasiblePoints(form.Problem).ToList();
            var cuts = points.Where((_, k) => k % 3 == 0).ToList();
            var (dl1, dl2, dl2Prime) = (Master(form, rows, Method.Dl1, cuts), Master(form, rows, Method.Dl2, cuts), Master(form, rows, Method.Dl2Prime, cuts));
            Assert.All(points, x => Assert.True(ValueAt(dl2Prime, x) >= ValueAt(dl1, x) - 1e-6));
            Assert.All(points, x => Assert.Equal(ValueAt(dl2, x), ValueAt(dl2Prime, x), 1e-6));
        }
    }

    [Fact]
    public void Theorem_4_2_is_not_strict_even_when_every_l_is_positive()
    {
        var builder = new ProblemBuilder();
        var all = Enumerable.Range(builder.AddVariables(4), 4).ToArray();
        foreach (var (i, j) in all.SelectMany(i => all.Except([i]).Select(j => (i, j))))
            builder.AddTerm(1, i, j);
        builder.AddConstraint(all.Select(i => (1.0, i)), lower: 2);
        var form = new MinForm(builder.Build());
        var rows = RowBounds.Compute(form, Relaxation.Lp, SplitMatrix.Of(form, Split.Symmetric), ..);

        Assert.All(rows, row => Assert.Equal(1, row.L));
        Assert.Equal(2, Enumeration.Optimum(form.Problem));
        foreach (var method in new[] { Method.Dl1, Method.Dl2Prime })
        {
            // The example has the one cut for lambda = (1, 1, 1, 1), so the starting cut for lambda = 0 is taken out.
            var master = Master(form, rows, method, [all]);
            master.Rows.RemoveAt(0);
            Assert.Equal(0, ScipMip.Solve(master, new MipOptions()).Bound, 1e-6);
        }
    }

    [Fact]
    public void PL1_as_printed_is_wrong_for_a_signed_B()
    {
        var wrong = Feasible(Data.Signed, 30).Count(each =>
        {
            var printed = Linearize(each.Form, Array.ConvertAll(each.Rows, row => row with { M = 0 }), Method.Pl1).Primal();
            return Enumeration.FeasiblePoints(each.Form.Problem).Any(x => Math.Abs(ValueAt(printed, x) - each.Form.Evaluate(x)!.Value) > 1e-6);
        });
        Assert.True(wrong > 10);
        Assert.All(Feasible(Data.NonNegative, 30).SelectMany(each => each.Rows), row => Assert.Equal(0, row.M));
    }

    private static IEnumerable<(MinForm Form, RowBound[] Rows)> Feasible(Data data, int seeds) =>
        from seed in RandomProblems.Seeds(seeds)
        let form = new MinForm(RandomProblems.Make(seed, data))
        where Enumeration.FeasiblePoints(form.Problem).Any()
        select (form, RowBounds.Compute(form, Relaxation.Lp, SplitMatrix.Of(form, Split.Symmetric), ..));

    private static Linearization Linearize(MinForm form, RowBound[] rows, Method method) => new(form, SplitMatrix.Of(form, Split.Symmetric), rows, method, ModelUnits.Floats);

    private static LinearModel Master(MinForm form, RowBound[] rows, Method method, IEnumerable<int[]> cuts)
    {
        var linearization = Linearize(form, rows, method);
        var master = linearization.Master();
        foreach (var lambda in cuts)
            linearization.AddCut(master, lambda);
        return master;
    }

    private static void AssertEqualsObjective(MinForm form, LinearModel model) =>
        Assert.All(Enumeration.FeasiblePoints(form.Problem), x => Assert.Equal(form.Evaluate(x)!.Value, ValueAt(model, x), 1e-6));

    /// <summary>The model's least value with x fixed. Each added row bounds one continuous column from below.</summary>
    private static double ValueAt(LinearModel model, int[] ones)
    {
        var values = model.Columns.Select((column, j) => j < model.Variables ? ones.Count(one => one == j) : column.Lower).ToArray();
        foreach (var row in model.Rows.Where(row => row.Variables is [.., var last] && last >= model.Variables))
            values[row.Variables[^1]] = Math.Max(values[row.Variables[^1]], row.Lower - row.Variables[..^1].Select((j, k) => row.Coefficients[k] * values[j]).Sum());
        Assert.All(model.Columns.Zip(values), column => Assert.InRange(column.Second, column.First.Lower - 1e-6, column.First.Upper + 1e-6));
        return model.Columns.Zip(values, (column, value) => column.Cost * value).Sum();
    }
}
