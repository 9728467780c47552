using System.Text.Json;
using Quadrille.Problems.Generators;
using Quadrille.Solver;

namespace Quadrille.Tests.Cli;

/// <summary><c>solve --checkpoint</c>, on real processes and signals.</summary>
public sealed class CheckpointTests : IDisposable
{
    /// <summary>A search of a second or two.</summary>
    private static readonly Generator Qap = new(Family.Qap, 16, Seed: 1);

    private readonly Scratch _scratch = new();

    private string Checkpoint => _scratch.PathOf("state");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_chain_of_short_and_killed_solves_does_the_work_of_one()
    {
        Slow.SkipIfQuick();
        var whole = QuadraticSolver.Solve(Qap.Generate().Problem);
        string[] command = ["solve", _scratch.Write("a.dat", Qap.Text()), "--checkpoint", Checkpoint, "--json"];
        foreach (var signal in new[] { Signal.Kill, Signal.Terminate })
        {
            var before = Stored("nodes");
            using var solve = new Spawned(Spawned.Quadrille, [.. command, "--checkpoint-every", "100ms"], _scratch.Folder);
            await Wait.UntilAsync(() => Stored("nodes") > before || solve.HasExited);
            solve.Send(signal);
            await solve.ExitAsync();
        }

        JsonElement result;
        do
        {
            var before = Stored("seconds");
            result = (await Spawned.RunAsync(_scratch.Folder, [.. command, "--time-limit", "0.6"])).Json;
            Assert.True(result.GetProperty("seconds").GetDouble() > before);
            Assert.Equal(0.6, result.GetProperty("time_limit").GetDouble());
        }
        while (result.GetProperty("status").GetString() != "optimal");
        Assert.Equal(whole.Objective, result.GetProperty("objective").GetDouble());
        Assert.InRange(result.GetProperty("nodes").GetInt64(), whole.Nodes / 2, 2 * whole.Nodes);
    }

    [Theory]
    [InlineData("cut", "damaged or cut short")]
    [InlineData("changed", "damaged or cut short")]
    [InlineData("empty", "it is empty")]
    [InlineData("other file", "no checkpoint")]
    [InlineData("newer", "newer version")]
    [InlineData("other problem", "another problem, 'a'")]
    [InlineData("other sense", "another problem")]
    public async Task A_checkpoint_that_cannot_be_used_is_refused_and_left_as_it_is(string fault, string message)
    {
        var small = Qap with { N = 6 };
        string[] command = ["solve", _scratch.Write("a.dat", small.Text()), "--checkpoint", Checkpoint];
        (await Spawned.RunAsync(_scratch.Folder, command)).Expect(0);
        var text = await File.ReadAllTextAsync(Checkpoint);
        _scratch.Write("state", text = fault switch
        {
            "cut" => text[..^10],
            "changed" => text.Replace("\"bound\":", "\"bound\":1"),
            "empty" => "",
            "other file" => small.Text(),
            "newer" => text.Replace("checkpoint 1 ", "checkpoint 2 "),
            _ => text,
        });
        if (fault == "other problem")
            _scratch.Write("a.dat", (small with { Seed = 2 }).Text());

        var exit = await Spawned.RunAsync(_scratch.Folder, fault == "other sense" ? [.. command, "--sense", "max"] : command);
        Assert.Contains(message, exit.Expect(2).Error);
        Assert.Equal(text, await File.ReadAllTextAsync(Checkpoint));
    }

    private double Stored(string field) => File.Exists(Checkpoint)
        ? JsonSerializer.Deserialize<JsonElement>(File.ReadAllLines(Checkpoint)[1]).GetProperty("result").GetProperty(field).GetDouble()
        : 0;
}
