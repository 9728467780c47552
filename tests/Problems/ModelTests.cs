using Quadrille.Problems.Checking;
using Quadrille.Problems.Generators;

namespace Quadrille.Tests.Problems;

public sealed class ModelTests
{
    [Theory]
    [InlineData("", "none")]
    [InlineData("2 a + 2 b + 2 c + 2 d = 4", "cardinality")]
    [InlineData("- a - b - c - d >= -3", "cardinality")]
    [InlineData("2 a + 2 b + 2 c + 2 d = 3", "general")]
    [InlineData("0.5 a + 2 b + c <= 2.25", "knapsack")]
    [InlineData("- 3 a - 2 b >= -4", "knapsack")]
    [InlineData("3 a - 2 b <= 1", "general")]
    [InlineData("a + d = 1\n a + b = 1\n c + b = 1\n c + d = 1", "assignment")]
    [InlineData("a + b = 1\n a + b = 1\n c + d = 1\n c + d = 1", "general")]
    public void The_structure_is_recognised_from_the_constraints(string constraints, string structure) =>
        Assert.Equal(structure, Lp($"min\n a + b + c + d\nst\n {constraints}\nbin\n a b c d\nend").Structure.Name);

    [Fact]
    public void The_checker_is_exact_on_decimals()
    {
        var problem = Lp("min\n 0.1 a + 0.2 b + 0.1 a + 0.1 a\nst\n fits: 0.1 a + 0.2 b <= 0.3\n close: 1000000 a + 0.000001 b <= 1000000\nbin\n a b\nend");
        var evaluation = SolutionChecker.Evaluate(problem, [0, 1]);
        Assert.Equal("0.5", evaluation.Objective.ToString());
        Assert.Equal("'close' is 1000000.000001 and must be at most 1000000", Assert.Single(evaluation.Violations).ToString());
    }

    [Fact]
    public void Thirds_that_their_writer_rounded_still_add_up_to_one()
    {
        var problem = Lp("min\n a\nst\n .333333333333333 a + .333333333333333 b + .333333333333333 c = 1\nbin\n a b c\nend");
        Assert.True(SolutionChecker.Evaluate(problem, [0, 1, 2]).IsFeasible);
        Assert.False(SolutionChecker.Evaluate(problem, [0, 1]).IsFeasible);
    }

    [Theory]
    [InlineData(new[] { 0 }, 3, null)]
    [InlineData(new[] { 0 }, 4, "has the value 3, not 4")]
    [InlineData(new[] { 0, 1 }, 5, "infeasible: 'one' is 2")]
    [InlineData(new[] { 0, 0 }, 6, "not an ascending list")]
    [InlineData(new[] { 2 }, 0, "not an ascending list")]
    public void A_false_claim_is_refuted(int[] ones, double claimed, string? reason)
    {
        var refutation = SolutionChecker.Refute(Lp("min\n 3 a + 2 b\nst\n one: a + b = 1\nbin\n a b\nend"), ones, claimed);
        Assert.True(reason is null ? refutation is null : refutation?.Contains(reason), refutation);
    }

    [Fact]
    public void A_problem_survives_its_binary_form_and_keeps_its_id()
    {
        foreach (var problem in RandomProblems.Seeds(30).Select(seed => RandomProblems.Make(seed, (Data)(seed % 5))))
        {
            var copy = ProblemCodec.Decode(ProblemCodec.Encode(problem));
            Assert.Equal(ProblemCodec.Id(problem), ProblemCodec.Id(copy));
            Assert.Equal(Enumeration.Optimum(problem), Enumeration.Optimum(copy));
            Assert.NotEqual(ProblemCodec.Id(problem), ProblemCodec.Id(problem.WithSense(1 - problem.Sense)));
        }
    }

    [Theory]
    [InlineData("qap", "assignment", 36)]
    [InlineData("qkp", "knapsack", 6)]
    [InlineData("qubo", "none", 6)]
    [InlineData("maxcut", "none", 6)]
    [InlineData("k-cluster", "cardinality", 6)]
    public void A_generator_repeats_with_its_seed_and_its_file_is_recognised_under_any_name(string family, string structure, int variables)
    {
        var generator = new Generator(Words.Parse<Family>(family), N: 6, Seed: 1);
        var problem = generator.Generate().Problem;
        Assert.Equal((structure, variables), (problem.Structure.Name, problem.VariableCount));
        Assert.NotEqual(ProblemCodec.Id(problem), ProblemCodec.Id((generator with { Seed = 2 }).Generate().Problem));
        foreach (var sized in Enumerable.Range(1, 6).Select(n => generator with { N = n }))
            Assert.Equal(ProblemCodec.Id(sized.Generate().Problem), ProblemCodec.Id(Texts.Read("any", sized.Text())));
    }

    private static Problem Lp(string text) => Texts.Read("test.lp", text);
}
