namespace Quadrille.Tests.Cli;

/// <summary>Answers in the user's own terms: values, the k best, starts, penalty files and exported solutions.</summary>
public sealed class AnswerTests : IDisposable
{
    private const string Model = "Maximize\n 3 n + 2 a + [ 2 n * b ] / 2\nSubject To\n room: 2 n + a + b <= 7\nBounds\n n <= 5\nGenerals\n n\nBinaries\n a b\nEnd\n";

    private readonly Scratch _scratch = new();

    public AnswerTests() => _scratch.Write("m.lp", Model);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Spins_are_answered_by_their_own_labels()
    {
        _scratch.Write("chip.qh", "128 3\n4 4 2\n4 70 -1.5\n70 9 1\n");
        var json = (await RunAsync("solve", "chip.qh", "--json", "--solution", "chip.sol")).Json;
        Assert.Equal((-4.5, 3), (json.GetProperty("objective").GetDouble(), json.GetProperty("variables").GetInt32()));
        Assert.Equal("""{"4":-1,"9":1,"70":-1}""", json.GetProperty("values").GetRawText());
        Assert.Equal("""["9"]""", json.GetProperty("solution").GetRawText());
        Assert.Equal("status      feasible\nobjective   -4.5\n", (await RunAsync("check", "chip.qh", "chip.sol")).Expect(0).Output);
    }

    [Fact]
    public async Task Solve_lists_the_best_from_a_start_and_names_one_that_is_infeasible()
    {
        _scratch.Write("bad.sol", "n 4\na 1\n");
        var exit = await RunAsync("solve", "m.lp", "--solutions", "3", "--start", "bad.sol", "--json");
        Assert.Contains("the starting solution bad.sol is infeasible, and is not used: 'room' is 9 and must be at most 7", exit.Error);
        var solutions = exit.Json.GetProperty("solutions").EnumerateArray().ToList();
        Assert.Equal([12, 11, 10], solutions.Select(each => each.GetProperty("objective").GetDouble()));
        Assert.Equal("""{"n":3,"a":1,"b":0}""", solutions[1].GetProperty("values").GetRawText());

        _scratch.Write("good.sol", "n 1\n");
        var json = (await RunAsync("solve", "m.lp", "--method", "heuristic", "--start", "good.sol", "--target", "3", "--json")).Json;
        Assert.Equal((3, "target"), (json.GetProperty("objective").GetDouble(), json.GetProperty("stop_reason").GetString()));
        Assert.Contains("violated    'room' is 9", (await RunAsync("check", "m.lp", "bad.sol")).Expect(1).Output);
    }

    [Theory]
    [InlineData("m.qubo")]
    [InlineData("m.coo")]
    [InlineData("m.ising.gz")]
    [InlineData("m.json")]
    public async Task A_penalty_file_has_the_models_optimum(string file)
    {
        Assert.Contains("--penalty auto", (await RunAsync("convert", "m.lp", file)).Expect(2).Error);
        Assert.Contains("the penalties have the weight", (await RunAsync("convert", "m.lp", file, "--penalty", "auto")).Expect(0).Error);
        var json = (await RunAsync("solve", file, "--json")).Json;
        Assert.Equal((12, "max"), (json.GetProperty("objective").GetDouble(), json.GetProperty("sense").GetString()));
    }

    [Theory]
    [InlineData(Provider.Sqlite)]
    [InlineData(Provider.Postgres)]
    public async Task A_sweep_stores_ranked_solutions_and_exports_files_that_check_reads(Provider provider)
    {
        await using var db = new TestDatabase(provider);
        var model = db.Scratch.Write("m.lp", Model);
        var plain = db.Scratch.Write("p.qubo", "p qubo 0 2 2 0\n0 0 1\n1 1 2\n");
        db.Scratch.Write("starts/m.sol", "n 1\n");
        var sweep = db.Scratch.Write("s.yaml",
            "instances: [m.lp, p.qubo]\ngrid:\n- { solutions: 3 }\n- { method: heuristic, start: 'starts/{instance}.sol', target: 3 }");
        Assert.Contains("p: there is no starting solution", (await db.RunAsync("run", sweep)).Expect(0).Error);

        const string Ranked = "FROM ranked_solutions x JOIN results r ON r.run_id = x.run_id WHERE r.instance = 'm'";
        Assert.Equal(
            ["""1 12 b {"n":3,"a":0,"b":1}""", """2 11 a {"n":3,"a":1,"b":0}""", """3 10 a b {"n":2,"a":1,"b":1}"""],
            (await db.RowsAsync($"SELECT x.rank, x.objective, x.solution, x.variable_values {Ranked} AND r.solutions = 3 ORDER BY x.rank"))
                .Select(row => row.Replace('|', ' ')));
        Assert.Equal(["3"], await db.RowsAsync($"SELECT x.objective {Ranked} AND r.start = 'starts/{{instance}}.sol'"));
        Assert.Equal(["4"], await db.RowsAsync("SELECT count(*) FROM solutions"));

        var folder = db.Scratch.PathOf("out");
        (await db.RunAsync("export", "s", "--solutions", folder)).Expect(0);
        Assert.Equal(8, Directory.GetFiles(folder).Length);
        foreach (var file in Directory.GetFiles(folder))
            (await RunAsync("check", Path.GetFileName(file)[0] == 'm' ? model : plain, file)).Expect(0);

        db.Scratch.Write("starts/m.sol", "n 2\n");
        (await db.RunAsync("run", sweep)).Expect(0);
        Assert.Equal(["3", "6"], await db.RowsAsync($"SELECT x.objective {Ranked} AND r.start IS NOT NULL ORDER BY x.objective"));
    }

    private Task<Exit> RunAsync(params string[] arguments) => Spawned.RunAsync(_scratch.Folder, arguments);
}
