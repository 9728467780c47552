namespace Quadrille.Tests.Cli;

/// <summary><c>convert</c> and <c>check</c>, and standard input.</summary>
public sealed class FileCommandTests : IDisposable
{
    private const string Model = "Maximize\n 3 a + 2 b + 0.1 c + [ 2 a * c ] / 2\nSubject To\n room: a + b <= 1\n pair: b - c = 0\nBinaries\n a b c\nEnd\n";

    private readonly Scratch _scratch = new();

    public FileCommandTests() => _scratch.Write("m.lp", Model);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_converted_file_has_the_same_solution_which_check_accepts()
    {
        using (var piped = new Spawned(Spawned.Quadrille, ["convert", "-", "m.mps.gz"], _scratch.Folder, input: Model))
            (await piped.ExitAsync()).Expect(0);
        Assert.Equal("m", (await RunAsync("solve", "m.mps.gz", "--solution", "m.sol", "--json")).Json.GetProperty("instance").GetString());
        Assert.Equal("status      feasible\nobjective   3\n", (await RunAsync("check", "m.lp", "m.sol")).Expect(0).Output);
        Assert.Contains("y1", (await RunAsync("convert", "m.lp", "-", "--linearize", "pl2")).Expect(0).Output);
        Assert.Contains("cannot hold constraints", (await RunAsync("convert", "m.lp", "m.qubo")).Expect(2).Error);
        Assert.Equal(["m.lp", "m.mps.gz", "m.sol"], Directory.GetFiles(_scratch.Folder).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("# Solution for model m\n# Objective value = 2.1000000000000001e+00\na -0\nb 0.9999999\nc 1\n", 0, "objective   2.1")]
    [InlineData("solution status: optimal solution found\nobjective value:    3\na      1 \t(obj:3)\nquadobjvar   0 \t(obj:1)\n", 0, "Left out, as no 0-1 variable of the instance: quadobjvar")]
    [InlineData("a 1\nb 1\n", 1, "violated    'room' is 2 and must be at most 1\nviolated    'pair' is 1 and must equal 0")]
    [InlineData("# Objective value = 4\na 1\n", 1, "stated      4")]
    [InlineData("a 0.5\n", 2, "s.sol:1: 'a' is 0.5, and must be 0 or 1")]
    [InlineData("x1 1\n", 2, "none of its names")]
    [InlineData("3 10\n1 2 3\n", 2, "neither a row of bits nor a list of distinct indices")]
    public async Task Check_reads_other_solvers_files_and_names_what_is_wrong(string solution, int code, string message)
    {
        _scratch.Write("s.sol", solution);
        var exit = (await RunAsync("check", "m.lp", "s.sol")).Expect(code);
        Assert.Contains(message, exit.Output + exit.Error);
    }

    [Fact]
    public async Task Check_knows_the_variables_that_the_instance_fixed()
    {
        _scratch.Write("fixed.lp", "Minimize\n 7 x0 + x1 + 2 x2 + 4 x3\nBounds\n x0 = 1\nBinaries\n x1 x2 x3\nEnd\n");
        _scratch.Write("s.sol", "x0 1\nx2 1\n");
        Assert.Contains("objective   9\n", (await RunAsync("check", "fixed.lp", "s.sol")).Expect(0).Output);
    }

    [Fact]
    public async Task A_choice_in_reading_is_told_and_an_ambiguous_file_waits_for_its_format()
    {
        var pulp = Repository.File("tests/Problems/Layouts/sense-in-comment.mps");
        Assert.Contains("*SENSE:Maximize", (await RunAsync("convert", pulp, "-")).Expect(0).Error);
        _scratch.Write("q.csv", "0,0,-7\n0,1,-5\n1,2,6\n");
        Assert.Contains("Use --format matrix", (await RunAsync("convert", "q.csv", "-")).Expect(2).Error);
        Assert.Contains("Minimize", (await RunAsync("convert", "q.csv", "-", "--format", "matrix")).Expect(0).Output);
    }

    [Fact]
    public async Task Solve_says_what_it_found_and_shows_each_step_on_request()
    {
        var model = Repository.File("tests/Solver/Numbers/big-m-qap.dat");
        var exit = (await RunAsync("solve", model, "--log-level", "debug")).Expect(0);
        Assert.Matches(@"\nfound +a big M made smaller", exit.Output);
        Assert.Matches(@"\d s  robust-tabu on \d+ variables", exit.Error);
        Assert.Equal("", (await RunAsync("solve", model)).Expect(0).Error);
    }

    private Task<Exit> RunAsync(params string[] arguments) => Spawned.RunAsync(_scratch.Folder, arguments);
}
