using Quadrille.Problems.Checking;
using Quadrille.Problems.Reformulations;

namespace Quadrille.Tests.Problems.Reformulations;

public sealed class PenaltyTests
{
    /// <summary>With its best slacks, a feasible point keeps its value, and any other is worse than all of those.</summary>
    [Theory]
    [InlineData(Data.Signed)]
    [InlineData(Data.NonNegative)]
    [InlineData(Data.Decimal)]
    [InlineData(Data.Real)]
    [InlineData(Data.Huge)]
    [InlineData(Data.Mixed)]
    public void The_automatic_weight_keeps_every_feasible_value_and_puts_the_rest_behind(Data data)
    {
        var compared = 0;
        foreach (var seed in RandomProblems.Seeds(60))
        {
            var problem = RandomProblems.Make(seed, data, size: 4);
            if (Record.Exception(() => problem.WithPenalties()) is { } refusal)
            {
                Assert.Matches(Enumeration.Optimum(problem) is null ? "no point meets|lost in rounding" : "lost in rounding", refusal.Message);
                continue;
            }
            var (qubo, _, rounding) = PenaltyForm.Of(problem, null);
            Assert.Equal(0, qubo.ConstraintCount);
            if (qubo.VariableCount > 11)
                continue;
            var sign = problem.Sense == Sense.Min ? 1 : -1;
            var points = Enumeration.Subsets(qubo.VariableCount)
                .GroupBy(ones => string.Join(' ', ones.Where(j => j < problem.VariableCount)), (_, same) => (
                    Own: SolutionChecker.Evaluate(problem, [.. same.First().Where(j => j < problem.VariableCount)]),
                    Value: same.Min(ones => sign * SolutionChecker.Objective(qubo, ones).ToDouble())))
                .ToLookup(point => point.Own.IsFeasible);
            Assert.All(points[true], point => Assert.Equal(sign * point.Own.Objective.ToDouble(), point.Value, rounding));
            var worst = points[true].Select(point => point.Value).DefaultIfEmpty(double.NegativeInfinity).Max();
            Assert.All(points[false], point => Assert.True(point.Value > worst, $"seed {seed}"));
            compared += points.Count == 2 ? 1 : 0;
        }
        Assert.InRange(compared, 20, int.MaxValue);
    }

    [Theory]
    [InlineData("a + b + c <= 1", 3, -4)]
    [InlineData("a + b + c = 1", 3, -4)]
    [InlineData("20 a + 20 b + 40 c <= 50", 5, -4)]
    [InlineData("a + b + c <= 3", 3, -7)]
    public void A_row_gets_only_the_slacks_that_it_needs(string row, int variables, double optimum)
    {
        var qubo = Texts.Read("f.lp", $"min\n - a - 2 b - 4 c\nst\n {row}\nbin\n a b c\nend").WithPenalties();
        Assert.Equal((variables, optimum), (qubo.VariableCount, Enumeration.Optimum(qubo)));
    }

    [Fact]
    public void A_given_weight_is_what_the_least_violation_costs() =>
        Assert.Equal(-2.5, Enumeration.Optimum(Texts.Read("f.lp", "min\n - a - 2 b\nst\n 3 a + 3 b <= 4\nbin\n a b\nend").WithPenalties(0.5)));

    [Fact]
    public void A_row_of_long_numbers_is_refused_by_name()
    {
        var problem = Texts.Read("f.lp", "min\n a\nst\n odd: 0.3333333333333333 a + b <= 1\nbin\n a b\nend");
        Assert.Contains("'odd' has numbers that are too long", Assert.ThrowsAny<ArgumentException>(() => problem.WithPenalties()).Message);
    }
}
