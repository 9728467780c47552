using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Form;
using Quadrille.Solver.Presolve;

namespace Quadrille.Tests.Solver.Presolve;

public sealed class ConvexFormTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(0.01)]
    [InlineData(Math.PI)]
    public void A_sum_of_squares_is_bounded_by_zero_and_no_bound_passes_the_optimum(double unit)
    {
        foreach (var seed in RandomProblems.Seeds(30))
        {
            var rank = 1 + (seed % 3);
            var squares = Squares(seed, 10, rank, unit, isSolvable: seed % 2 == 0);
            var form = new MinForm(squares.Build());
            var (found, bound) = ConvexForm.Find(form)!.Value;
            Assert.Equal(rank, found);
            Assert.InRange(form.BoundToOriginal(bound), -1e-3, Enumeration.Optimum(form.Problem)!.Value);

            squares.AddTerm(-1000 * seed * unit, seed % 10);
            form = new MinForm(squares.Build());
            Assert.True(form.BoundToOriginal(ConvexForm.Find(form)!.Value.Bound) <= Enumeration.Optimum(form.Problem), $"seed {seed}");
        }
    }

    [Fact]
    public void One_changed_product_is_paid_for()
    {
        foreach (var seed in RandomProblems.Seeds(60))
        {
            var squares = Squares(seed, 10, 2, unit: 1, isSolvable: true);
            squares.AddTerm(-seed, seed % 10, (seed + 1 + (seed / 10 % 9)) % 10);
            var form = new MinForm(squares.Build());
            var bound = ConvexForm.Find(form)?.Bound ?? form.TrivialBound;
            Assert.True(form.BoundToOriginal(bound) <= Enumeration.Optimum(form.Problem), $"seed {seed}");
        }
    }

    [Fact]
    public void An_exact_fit_is_proved_as_soon_as_it_is_found()
    {
        using var monitor = new SolveMonitor(new MinForm(Squares(1, 90, 2, unit: 1, isSolvable: true).Build()), new SolveSettings());
        Methods.Run(monitor);
        Assert.Equal((SolveStatus.Optimal, 0), (monitor.Snapshot().Status, monitor.Snapshot().Objective));
        Assert.Contains("a convex form of rank 2", monitor.Journal.Summary);
    }

    private static ProblemBuilder Squares(int seed, int count, int rank, double unit, bool isSolvable)
    {
        var random = new SplitMix64((ulong)seed);
        var builder = new ProblemBuilder();
        builder.AddVariables(count);
        for (var square = 0; square < rank; square++)
        {
            int[] weights = [.. Enumerable.Range(0, count).Select(_ => random.Between(1, 99))];
            var side = isSolvable ? weights.Where((_, i) => i % 2 == 0).Sum() : weights.Sum() / 2;
            builder.AddConstant(Decimals.Multiply(side * side, unit));
            for (var i = 0; i < count; i++)
            {
                builder.AddTerm(Decimals.Multiply(-2 * side * weights[i], unit), i);
                for (var j = 0; j < count; j++)
                    builder.AddTerm(Decimals.Multiply(weights[i] * weights[j], unit), i, j);
            }
        }
        return builder;
    }
}
