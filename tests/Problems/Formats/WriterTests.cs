using Quadrille.Problems.Checking;
using Quadrille.Problems.Formats;
using Quadrille.Solver.Backends;
using Quadrille.Solver.Paper;

namespace Quadrille.Tests.Problems.Formats;

public sealed class WriterTests
{
    [Theory]
    [InlineData(FileFormat.Lp)]
    [InlineData(FileFormat.Mps)]
    [InlineData(FileFormat.Qplib)]
    [InlineData(FileFormat.Qubo)]
    public void Writing_and_reading_back_gives_the_same_problem(FileFormat format)
    {
        foreach (var (seed, data) in RandomProblems.Seeds(60).SelectMany(seed => Enum.GetValues<Data>().Select(data => (seed, data))))
        {
            var problem = RandomProblems.Make(seed, data, format == FileFormat.Qubo ? Shape.None : (Shape)(seed % 6), 6);
            Assert.Equal(Texts.Canonical(problem), Texts.Canonical(Texts.Read("unnamed", Texts.Write(WritableModel.Of(problem), format))));
        }
    }

    [Theory]
    [InlineData("f.coo")]
    [InlineData("f.json.gz")]
    [InlineData("f.ising")]
    public void A_qubo_comes_back_with_its_sense_its_names_and_every_value(string name)
    {
        using var scratch = new Scratch();
        foreach (var (seed, data) in RandomProblems.Seeds(15).SelectMany(seed => Enum.GetValues<Data>().Select(data => (seed, data))))
        {
            var problem = RandomProblems.Make(seed, data, Shape.None, 5);
            ProblemFile.Write(problem, scratch.PathOf(name));
            var copy = ProblemFile.Read(scratch.PathOf(name));
            Assert.Equal((problem.Sense, problem.Names), (copy.Sense, copy.Names));
            Assert.All(Enumeration.Subsets(problem.VariableCount), ones => Assert.Equal(
                SolutionChecker.Objective(problem, ones).ToDouble(), SolutionChecker.Objective(copy, ones).ToDouble(), tolerance: data == Data.Real
                    ? 1e-16
                    : 0));
        }
    }

    [Theory]
    [InlineData("f.coo")]
    [InlineData("f.json")]
    [InlineData("f.ising")]
    public void An_ising_model_is_written_in_its_own_spins_and_labels(string name)
    {
        using var scratch = new Scratch();
        var problem = Texts.Read("f.ising", "# offset: 0.5\n3 3 1e-20\n3 10 -2\n");
        ProblemFile.Write(problem, scratch.PathOf(name));
        Assert.Equal(ProblemCodec.Id(problem), ProblemCodec.Id(ProblemFile.Read(scratch.PathOf(name))));
    }

    [Theory]
    [InlineData(FileFormat.Lp)]
    [InlineData(FileFormat.Mps)]
    public void Scip_reads_the_same_optimum_from_a_problem_and_from_its_linearizations(FileFormat format)
    {
        using var scratch = new Scratch();
        foreach (var seed in RandomProblems.Seeds(30))
        {
            var problem = RandomProblems.Make(seed, (Data)(seed / 6 % 3));
            foreach (var model in LinearExport.Methods.Select(method => LinearExport.Build(problem, new SolveSettings { Method = method })).Append(WritableModel.Of(problem)))
            {
                using var scip = new ScipBaseline(scratch.Write($"model.{format.ToWord()}", Texts.Write(model, format)));
                Assert.Equal(Enumeration.Optimum(problem) ?? double.NaN, scip.Solve(60).Objective ?? double.NaN, 1e-4);
            }
        }
    }

    [Theory]
    [InlineData(FileFormat.Lp, "plain x(1,2)_2 x(1,2) _2nd _end a_b gr__e e1 y1 _#1")]
    [InlineData(FileFormat.Mps, "plain x[1,2] x(1,2) 2nd end a_b gr__e e1 y1 _#1")]
    [InlineData(FileFormat.Qplib, "plain x[1,2] x(1,2) 2nd end a_b gr__e e1 y1 _#1")]
    [InlineData(FileFormat.Qubo, "plain x[1,2] x(1,2) 2nd end a_b gr__e e1 y1 _#1")]
    public void Names_are_kept_where_the_format_can_hold_them_and_replaced_safely_elsewhere(FileFormat format, string expected)
    {
        var builder = new ProblemBuilder();
        foreach (var name in new[] { "plain", "x[1,2]", "x(1,2)", "2nd", "end", "a b", "größe", "e1", "y1", "#1" })
            builder.AddTerm(-1 - builder.AddVariable(name), builder.VariableCount - 1, 0);
        var problem = builder.Build();
        var copy = Texts.Read("f", Texts.Write(WritableModel.Of(problem), format), format);
        Assert.Equal((expected, Texts.Canonical(problem)), (string.Join(' ', copy.Names!), Texts.Canonical(copy)));
        if (format is not (FileFormat.Lp or FileFormat.Mps))
            return;
        using var scratch = new Scratch();
        using var scip = new ScipBaseline(scratch.Write($"model.{format.ToWord()}", Texts.Write(LinearExport.Build(problem, new SolveSettings { Method = Method.Pl2 }), format)));
        Assert.Equal(-55, scip.Solve(60).Objective!.Value, 1e-6);
    }
}
