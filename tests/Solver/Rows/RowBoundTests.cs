using Quadrille.Solver;
using Quadrille.Solver.Form;
using Quadrille.Solver.Numerics;
using Quadrille.Solver.Paper.Rows;

namespace Quadrille.Tests.Solver.Rows;

public sealed class RowBoundTests
{
    public static MatrixTheoryData<Shape, Split> Kinds => new(Enum.GetValues<Shape>(), [Split.Symmetric, Split.Upper, Split.Given]);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Integer_bounds_equal_enumeration(Shape shape, Split split)
    {
        foreach (var form in Forms(shape, shape == Shape.General ? 4 : 25))
        {
            var (matrix, points) = (SplitMatrix.Of(form, split), Enumeration.FeasiblePoints(form.Problem).ToList());
            var expected = Enumerable.Range(0, form.N).Select(i =>
            {
                var sums = points.Select(x => (IsOne: x.Contains(i), Sum: (double?)RowSum(matrix, i, x))).ToList();
                return new RowBound(
                    sums.Max(s => s.Sum), sums.Where(s => !s.IsOne).Max(s => s.Sum), sums.Where(s => s.IsOne).Min(s => s.Sum), sums.Min(s => (double?)Math.Min(0, s.Sum!.Value)));
            });
            AssertClose(expected, RowBounds.Compute(form, Relaxation.Integer, SplitMatrix.Of(form, split), ..));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Structured_lp_bounds_equal_those_of_glop(Shape shape, Split split)
    {
        foreach (var form in Forms(shape, 15))
        {
            using var glop = new LpRows(form, SplitMatrix.Of(form, split), CancellationToken.None);
            AssertClose(Enumerable.Range(0, form.N).Reverse().Select(i => glop.Solve(i, null)).Reverse(), RowBounds.Compute(form, Relaxation.Lp, SplitMatrix.Of(form, split), ..));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_split_gives_the_same_objective(Shape shape, Split split)
    {
        foreach (var form in Forms(shape, 8))
        {
            var matrix = SplitMatrix.Of(form, split);
            Assert.All(Enumeration.FeasiblePoints(form.Problem), x => Assert.Equal(form.Evaluate(x), x.Sum(i => form.C[i] + RowSum(matrix, i, x))));
        }
    }

    [Fact]
    public void Rows_that_run_out_of_time_keep_the_bounds_of_the_box()
    {
        var form = Forms(Shape.Qap, 1).First();
        Assert.Equal(RowBounds.Compute(form, Relaxation.Box, SplitMatrix.Of(form, Split.Symmetric), 1..3), RowBounds.Compute(form, Relaxation.Integer, SplitMatrix.Of(form, Split.Symmetric), 1..3, TimeSpan.Zero));
    }

    [Fact]
    public void The_published_root_bounds_are_reproduced()
    {
        foreach (var line in Repository.Table(Repository.Instance("root-bounds.tsv")))
        {
            var problem = ProblemFile.Read(Repository.Instance(line[0]));
            var form = new MinForm(problem);
            var rows = RowBounds.ToUnits(form, RowBounds.Compute(form, Relaxation.Lp, SplitMatrix.Of(form, Split.Symmetric), ..));
            double?[] computed = [rows.Sum(row => row.U), rows.Sum(row => row.V), rows.Sum(row => row.L), Bound(Method.RPl1), Bound(Method.RPl2)];
            foreach (var (expected, actual) in line[1..].Select(Repository.Number).Zip(computed))
                Assert.True(Math.Abs(expected - actual!.Value) <= Math.Max(1e-3, 1e-6 * Math.Abs(expected)), $"{line[0]}: {actual} is not {expected}");

            double? Bound(Method method) => QuadraticSolver.Solve(problem, new SolveSettings { Method = method }).Bound;
        }
    }

    [Theory]
    [InlineData("nug12", 493)]
    [InlineData("had12", 1536)]
    [InlineData("chr12a", 7245)]
    [InlineData("rou12", 202272)]
    [InlineData("scr12", 27858)]
    [InlineData("tai12a", 195918)]
    public void The_least_assignment_of_c_plus_l_is_the_Gilmore_Lawler_bound(string name, double expected)
    {
        var form = new MinForm(ProblemFile.Read(Repository.Instance($"qaplib/{name}.dat")));
        var costs = RowBounds.Compute(form, Relaxation.Lp, SplitMatrix.Of(form, Split.Symmetric), ..).Select((row, i) => form.C[i] + row.L!.Value).ToArray();
        Assert.Equal(expected, form.ToOriginal(new LinearAssignment(12).Solve(costs, 12)));
        Assert.True(QuadraticSolver.Solve(form.Problem, new SolveSettings { Method = Method.RPl2 }).Bound >= expected);
    }

    internal static double RowSum(SplitMatrix matrix, int i, int[] ones)
    {
        var row = matrix.Row(i);
        return row.Columns.ToArray().Zip(row.Values.ToArray()).Where(entry => ones.Contains(entry.First)).Sum(entry => entry.Second);
    }

    private static IEnumerable<MinForm> Forms(Shape shape, int seeds) =>
        from seed in RandomProblems.Seeds(seeds)
        select new MinForm(RandomProblems.Make(seed, (Data)(seed % 3), shape, shape is Shape.Qap or Shape.Assignment ? 16 : 7));

    private static void AssertClose(IEnumerable<RowBound> expected, RowBound[] actual) =>
        Assert.Equal(expected, actual, (a, b) => new[] { (a.U, b.U), (a.V, b.V), (a.L, b.L), (a.M, b.M) }.All(pair => pair.Item1 == pair.Item2 || Math.Abs((pair.Item1 - pair.Item2) ?? 1) < 1e-6));
}
