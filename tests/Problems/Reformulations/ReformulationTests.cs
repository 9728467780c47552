using Quadrille.Problems.Checking;
using Quadrille.Problems.Formats;
using Quadrille.Problems.Generators;
using Quadrille.Solver;
using Quadrille.Solver.Backends;

namespace Quadrille.Tests.Problems.Reformulations;

public sealed class ReformulationTests
{
    private const string Three = "bin\n a b c\nend";

    public static TheoryData<Data> Kinds => [.. Enum.GetValues<Data>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_0_1_form_has_the_models_own_feasible_points_and_values(Data data)
    {
        var enumerated = 0;
        foreach (var seed in RandomProblems.Seeds(150))
        {
            var model = new IntegerModel(seed, data);
            var expected = model.FeasiblePoints();
            var problem = ProblemCodec.Decode(ProblemCodec.Encode(model.Build()));
            Assert.Equal(ProblemCodec.Id(model.Build()), ProblemCodec.Id(problem));
            foreach (var (point, value) in expected)
            {
                var ones = problem.Solution(point.Split(' ').Index().Where(each => HasVariable(problem, each.Index))
                    .ToDictionary(each => $"v{each.Index}", each => Repository.Number(each.Item)));
                var objective = SolutionChecker.Objective(problem, ones).ToDouble();
                Assert.True(SolutionChecker.Refute(problem, ones, objective) is null,
                    $"seed {seed}, {point}: {SolutionChecker.Refute(problem, ones, objective)}");
                Assert.Equal(value, objective, tolerance: data == Data.Real ? 1e-13 : 0);
            }
            if (problem.VariableCount > 11 || problem.Origin is null)
                continue;
            var found = Enumeration.Subsets(problem.VariableCount).Where(ones => SolutionChecker.Evaluate(problem, ones).IsFeasible);
            Assert.True(expected.Keys.ToHashSet().SetEquals(found.Select(ones => string.Join(' ', problem.Values(ones).Values))), $"seed {seed}");
            enumerated++;
        }
        Assert.InRange(enumerated, 60, int.MaxValue);

        static bool HasVariable(Problem problem, int j) => problem.Values([]).ContainsKey($"v{j}");
    }

    [Theory]
    [InlineData(Method.Auto, 40)]
    [InlineData(Method.Pl2, 3)]
    [InlineData(Method.Dl1, 3)]
    [InlineData(Method.Standard, 3)]
    public void Every_method_proves_the_models_optimum(Method method, int seeds)
    {
        Data[] kinds = method == Method.Auto ? Enum.GetValues<Data>() : [Data.Signed, Data.Decimal];
        foreach (var (seed, data) in RandomProblems.Seeds(seeds).SelectMany(seed => kinds.Select(data => (seed, data))))
        {
            var model = new IntegerModel(seed, data);
            var problem = model.Build();
            var values = model.FeasiblePoints().Values.Select(value => (double?)value);
            var optimum = problem.Sense == Sense.Min ? values.Min() : values.Max();
            Enumeration.AssertProved(problem, optimum, QuadraticSolver.Solve(problem, new SolveSettings { Method = method }), $"seed {seed}, {data}");
        }
    }

    /// <summary>SCIP reads the same text, and keeps the variable.</summary>
    [Fact]
    public void A_variable_that_one_row_defines_gives_scips_optimum_or_is_refused_by_name()
    {
        using var scratch = new Scratch();
        var read = 0;
        foreach (var seed in RandomProblems.Seeds(120))
        {
            var random = new SplitMix64((ulong)seed);
            string Term(string name) => $"{Pick("+", "-")} {random.Between(1, 9)}{Pick("", "", ".5")} {name}";
            string Pick(params string[] choices) => choices[random.Below(choices.Length)];
            var text = $"{Pick("min", "max")}\n {Term("a")} {Term("b")} {Pick("+ 0", "+", "-", "+ 2.5")} z\nst\n"
                + $" r: {Term("a")} {Term("b")} {Term("c")} {Pick("+", "-", "+ 2", "- 3")} z {Pick("", $"+ [ {Term("a * c")} ]")} {Pick("<=", ">=", "=", "=")} {random.Between(-5, 5)}\n"
                + $"bounds\n {Pick("z free", "z >= 0", "-2 <= z <= 4", "-50 <= z <= 50", "-inf <= z <= 1")}\n{Pick("", "general\n z\n")}{Three}\n";
            if (Record.Exception(() => Texts.Read("f.lp", text)) is { } refusal)
            {
                Assert.Matches("'z' is (continuous|an unbounded integer)", Assert.IsType<InputException>(refusal).Message);
                continue;
            }
            var problem = Texts.Read("f.lp", text);
            var result = QuadraticSolver.Solve(problem);
            using var scip = new ScipBaseline(scratch.Write("f.lp", text));
            var expected = scip.Solve(10).Objective;
            Assert.True(expected is null ? result.Status == SolveStatus.Infeasible : Math.Abs(expected.Value - result.Objective!.Value) < 1e-5,
                $"{text}{expected} {result}");
            Assert.True(result.Solution is null || SolutionChecker.Refute(problem, result.Solution, result.Objective!.Value) is null, text);
            read++;
        }
        Assert.InRange(read, 60, int.MaxValue);
    }

    [Theory]
    [InlineData("max\n a + b + c\nst\n r: 2 a + 3 b + 4 c + s = 6\ngeneral\n s\n" + Three, 2, "s", 0, 1)]
    [InlineData("max\n n\nst\n r: 3 n - a <= 10\n n + b >= 0\ngeneral\n n\n" + Three, 3, "n", 3, 3)]
    [InlineData("min\n z\nst\n 3 z - a - b >= 1\nbounds\n z free\n" + Three, 1 / 3.0, "z", 1 / 3.0, 1 / 3.0)]
    [InlineData("min\n [ 2 n ^ 2 ] / 2 + 5 n\nst\nbounds\n -9 <= n <= 9\ngeneral\n n\nend", -6, "n", -3, -2)]
    [InlineData("max\n n + 3 a\nst\n i: a = 0 -> n <= 1\nbounds\n n <= 5\ngeneral\n n\nsos\n S1::\n a: 1\n n: 2\n" + Three, 3, "n", 0, 0)]
    public void An_answer_is_in_the_files_own_variables(string text, double optimum, string name, double least, double most)
    {
        var problem = Texts.Read("f.lp", text);
        var result = QuadraticSolver.Solve(problem);
        Assert.Equal(optimum, result.Objective!.Value, tolerance: 1e-15);
        Assert.InRange(problem.Values(result.Solution!)[name], least, most);
        Assert.DoesNotContain(problem.Values(result.Solution!).Keys, key => key.Contains('#'));
    }

    [Theory]
    [InlineData("INDICATORS\n IF r a 1\n", -6)]
    [InlineData("INDICATORS\n IF r a 0\n", -7)]
    [InlineData("QCMATRIX r\n a b -0.5\n b a -0.5\n", -4)]
    [InlineData("QCMATRIX r\n c c -1\n", -6)]
    [InlineData("INDICATORS\n IF r a 0\nSOS\n S1 SOS s 1\n a 1\n c 2\n", -4)]
    [InlineData("INDICATORS\n IF r a 0\nSOS\n S1 s\n s a 1\n s b 2\n", -5)]
    public void Mps_has_the_same_kinds_of_rows(string sections, double optimum)
    {
        const string Head = "NAME\nROWS\n N o\n L r\nCOLUMNS\n a o -1 r 1\n b o -2 r 1\n c o -4 r 1\nRHS\n rhs r 1\nBOUNDS\n BV B a\n BV B b\n BV B c\n";
        var problem = Texts.Read("f.mps", Head + sections + "ENDATA\n");
        Assert.Equal(optimum, Enumeration.Optimum(problem));
    }

    [Theory]
    [InlineData("max\n n\nst\n [ 0.123456789 n^2 - 0.246913578 n * m + 0.123456789 m^2 ] <= 0\nbounds\n 5001 <= n <= 5003\n 5002 <= m <= 5005\n", 5003)]
    [InlineData("min\n [ 0.3 n^2 - 0.6 n * m + 0.3 m^2 ] + 0.001 n - 0.001 m\nbounds\n 10000001 <= n <= 10000003\n 10000002 <= m <= 10000005\n", 0)]
    public void Large_bounds_cancel_exactly(string text, double optimum) =>
        Assert.Equal(optimum, Enumeration.Optimum(Texts.Read("f.lp", text + "gen\n n m\nend")));

    [Theory]
    [InlineData("min\n [ 0.3 n^2 ] + 0.001 n\nbounds\n n <= 1e8\n", "the objective needs numbers of more than 15 digits")]
    [InlineData("min\n n\nst\n c: [ 0.3 n^2 ] + 0.001 n >= 5\nbounds\n n <= 1e8\n", "'c' needs numbers of more than 15 digits")]
    public void Short_decimals_that_would_be_rounded_are_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Texts.Read("f.lp", text + "gen\n n\nend")).Message);

    [Fact]
    public void A_ranking_names_an_integer_whose_other_values_it_cannot_list() => Assert.Contains(
        "unbounded integer 'z'",
        QuadraticSolver.Solve(Texts.Read("f.lp", "min\n z\nst\n z - 5 a >= 0\ngen\n z\n" + Three), new SolveSettings { Solutions = 3 }).Note);

    [Fact]
    public void The_checker_holds_a_solution_to_the_users_model_and_not_only_to_its_0_1_form()
    {
        var problem = Texts.Read("f.lp", "max\n n\nst\n cap: 2 n + a <= 9\nbounds\n n <= 7\ngeneral\n n\n" + Three);
        var stricter = Texts.Read("f.lp", "max\n n\nst\n cap: 2 n + a <= 5\nbounds\n n <= 7\ngeneral\n n\n" + Three).Origin!.Model;
        var ones = problem.Solution(new Dictionary<string, double> { ["n"] = 4 });
        Assert.Null(SolutionChecker.Refute(problem, ones, 4));
        Assert.Contains("'cap' is 8 and must be at most 5", SolutionChecker.Refute(problem.With(problem.Origin! with { Model = stricter }), ones, 4));
    }

    [Fact]
    public void Another_sense_is_another_reformulation()
    {
        var source = SourceText.FromString("f.lp", "min\n z\nst\n z - a >= 0\nbounds\n z free\n" + Three);
        Assert.Contains("f.lp:2: 'z' is continuous", Assert.Throws<InputException>(() => ProblemFile.Parse(source, sense: Sense.Max)).Message);
    }

    [Fact]
    public void A_small_file_that_stands_for_too_many_products_is_refused_at_once()
    {
        var names = Enumerable.Range(0, 300).Select(j => $"n{j}").ToList();
        var products = names.SelectMany((first, k) => names.Take(k).Select(second => $"+ {first} * {second}\n"));
        var text = $"min\n [ {string.Concat(products)} ]\nbounds\n{string.Concat(names.Select(name => $" {name} <= 1e12\n"))}general\n {string.Join(' ', names)}\nend";
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Matches("more than 50,000,000 non-zeros.*largest integer is 'n1'", Assert.Throws<InputException>(() => Texts.Read("f.lp", text))
            .Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 << 20);
    }

    [Fact]
    public void The_builders_for_a_matrix_a_graph_and_a_qap_make_the_problems_of_their_files()
    {
        Assert.Equal(ProblemCodec.Id(Texts.Read("f.csv", "1,-2\n3,4")),
            ProblemCodec.Id(ProblemBuilder.FromMatrix(new double[,] { { 1, -2 }, { 3, 4 } }).Build()));
        Assert.Equal(ProblemCodec.Id(Texts.Read("f.mc", "3 2\n1 2 5\n3 2 -1")),
            ProblemCodec.Id(ProblemBuilder.FromGraph(3, [(0, 1, 5), (2, 1, -1)]).Build()));
        var qap = Problem.FromQap(new double[,] { { 0, 1 }, { 2, 0 } }, new double[,] { { 0, 3 }, { 4, 0 } });
        Assert.Equal(ProblemCodec.Id(Texts.Read("f.qap", "2\n0 1\n2 0\n0 3\n4 0")), ProblemCodec.Id(qap));
        Assert.Contains("must be square", Assert.Throws<ArgumentException>(() => ProblemBuilder.FromMatrix(new double[2, 3])).Message);
    }
}
