using System.Text;

namespace Quadrille.Cli;

/// <summary>Prints the result of <c>solve</c>.</summary>
internal sealed record SolveOutput(Instance Instance, SolveSettings Settings, SolveResult Result, bool? Verified, string? Findings)
{
    private const int NamesShown = 60;

    private IEnumerable<string>? Names => Result.Solution?.Select(Instance.Problem.VariableName);

    private int[]? Permutation => Result.Solution is { } ones ? Instance.Problem.Permutation(ones) : null;

    public void WriteJson(Stream output) => JsonOutput.Write(output,
    [
        ("instance", Instance.Name),
        ("instance_id", ProblemCodec.Id(Instance.Problem)),
        ("variables", Instance.Problem.VariableCount),
        ("sense", Instance.Problem.Sense.ToWord()),
        .. SettingTable.All.Select(setting => (setting.Column, setting.Effective(Settings))),
        ("algorithm", Result.Algorithm),
        ("status", Result.Status.ToWord()),
        ("stop_reason", Result.StopReason.ToWord()),
        ("objective", Result.Objective),
        ("bound", Result.Bound),
        ("root_bound", Result.RootBound),
        ("gap", Result.Gap),
        ("seconds", Result.Seconds),
        ("cpu_seconds", Result.CpuSeconds),
        ("bounds_seconds", Result.BoundsSeconds),
        ("nodes", Result.Nodes),
        ("iterations", Result.Iterations),
        ("peak_memory_bytes", Result.PeakMemoryBytes),
        ("verified", Verified),
        ("version", Product.Version),
        ("solution", Names),
        .. Instance.Problem.Qap is null ? [] : new (string, object?)[] { ("permutation", Permutation) },
    ]);

    public void WriteText(Stream output)
    {
        var problem = Instance.Problem;
        (string Label, string? Value)[] lines =
        [
            ("instance", $"{Instance.Name} ({problem.Sense.ToWord()}, {Display.Count(problem.VariableCount, "variable")}, {Display.Count(problem.ConstraintCount, "constraint")})"),
            ("found", Findings),
            ("algorithm", Result.Algorithm),
            ("status", Result.Status.ToWord() + (Result.StopReason == StopReason.Finished ? "" : $" ({Result.StopReason.ToWord()})")),
            ("objective", Result.Objective is null ? null : Display.Exact(Result.Objective)),
            ("bound", Result.Bound is null ? null : Display.Exact(Result.Bound)),
            ("gap", Result.Gap is null ? null : Display.Percent(Result.Gap)),
            ("root bound", Result.RootBound is null ? null : Display.Exact(Result.RootBound)),
            ("effort", $"{Display.Rounded(Result.Seconds)} s, {Display.Count(Result.Nodes, "node")}, {Display.Count(Result.Iterations, "iteration")}"),
            Permutation is { } permutation ? ("permutation", string.Join(' ', permutation)) : ("solution", SolutionLine()),
        ];
        output.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Where(line => line.Value is not null).Select(line => $"{line.Label,-12}{Table.Printable(line.Value!)}\n"))));
        output.Flush();
    }

    private string? SolutionLine() => Result.Solution?.Count switch
    {
        null => null,
        0 => "all variables are 0",
        <= NamesShown => string.Join(' ', Names!),
        var count => $"{string.Join(' ', Names!.Take(NamesShown))} and {count - NamesShown} more (see --solution and --json)",
    };
}
