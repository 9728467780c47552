using Quadrille.Problems.Checking;
using Quadrille.Problems.Formats;
using Quadrille.Solver;

namespace Quadrille.Tests.Solver;

/// <summary>Badly scaled models, and models full of ties, whose values are known.</summary>
public sealed class NumberCaseTests
{
    private const string Folder = "tests/Solver/Numbers";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static TheoryData<string> Files => [.. Expected.Keys];

    private static Dictionary<string, double?> Expected => Repository.Table(Repository.File($"{Folder}/expected.tsv"))
        .ToDictionary(row => row[0], row => row[2] == "infeasible" ? (double?)null : Repository.Number(row[2]));

    [Theory]
    [MemberData(nameof(Files))]
    public void Auto_proves_it_with_little_search(string file)
    {
        var problem = Read(file);
        var result = QuadraticSolver.Solve(problem, new SolveSettings { TimeLimit = Patience });
        Enumeration.AssertProved(problem, Expected[file], result, file);
        Assert.InRange(result.Nodes, 0, 1_000_000);
    }

    [Theory]
    [InlineData("large-rows.lp")]
    [InlineData("large-rows-not-infeasible.lp")]
    [InlineData("big-m-row.lp")]
    [InlineData("one-equation.lp")]
    [InlineData("thirds.lp")]
    [InlineData("empty-row.lp")]
    [InlineData("half-of-odd.lp")]
    public void The_linearizations_prove_it_on_every_back_end(string file)
    {
        var problem = Read(file);
        foreach (var method in new[] { Method.Standard, Method.Pl1, Method.Pl2Prime })
        {
            foreach (var backend in Enum.GetValues<Backend>())
            {
                var result = QuadraticSolver.Solve(problem, new SolveSettings { Method = method, Backend = backend, TimeLimit = Patience });
                if (backend != Backend.CpSat || result.StopReason != StopReason.TooLarge)
                    Enumeration.AssertProved(problem, Expected[file], result, $"{method} on {backend}");
            }
        }
    }

    [Theory]
    [InlineData("1000000000 z + 0.333333333333333 x <= 0.3333", false)]
    [InlineData("1000000000 z + 0.333333333333333 x <= 0.3333333333333", true)]
    [InlineData("1000000000 y + 0.333333333333333 x <= 1000000000", false)]
    [InlineData("0.01 x + 99999999999.99 y <= 99999999999.99", false)]
    [InlineData("0.1 x + 0.2 y = 0.3", true)]
    public void A_row_s_tolerance_comes_from_the_rounded_numbers_at_the_point(string row, bool isMet)
    {
        var problem = Parse($"max\n x + y + 0 z\nst\n {row}\nbinary\n x y z\nend");
        Assert.Equal(isMet, SolutionChecker.Evaluate(problem, [0, 1]).IsFeasible);
        Assert.Equal(isMet, QuadraticSolver.Solve(problem).Objective == 2);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Standard)]
    [InlineData(Method.Dl2)]
    public void A_value_that_its_constant_takes_past_two_to_the_53_is_not_called_optimal(Method method)
    {
        var problem = Parse("max\n 100000000000001 x + 9000000000000000\nbinary\n x\nend");
        var result = QuadraticSolver.Solve(problem, new SolveSettings { Method = method });
        Assert.Equal((SolveStatus.Feasible, StopReason.Numerics), (result.Status, result.StopReason));
        Assert.True((long)result.Bound!.Value >= 9_100_000_000_000_001);
    }

    [Fact]
    public void Ties_between_numbers_with_no_common_step_close()
    {
        const int Size = 60;
        var random = new Quadrille.Problems.Generators.SplitMix64(1);
        var builder = new ProblemBuilder { Sense = Sense.Max };
        builder.AddVariables(Size);
        for (var i = 0; i < Size; i++)
        {
            builder.AddTerm(Math.PI, i);
            foreach (var j in Enumerable.Range(0, i).Where(_ => random.Unit() < 0.05))
                builder.AddTerm(-Math.E, i, j);
        }
        builder.AddConstraint(Enumerable.Range(0, Size).Select(j => (1.0, j)), 10, 10);
        var problem = builder.Build();
        Enumeration.AssertProved(problem, 10 * Math.PI, QuadraticSolver.Solve(problem, new SolveSettings { TimeLimit = Patience }), "ties");
    }

    private static Problem Read(string file) => ProblemFile.Read(Repository.File($"{Folder}/{file}"));

    private static Problem Parse(string lp) => ProblemFile.Parse(SourceText.FromString("model.lp", lp), FileFormat.Lp)[0].Problem;
}
