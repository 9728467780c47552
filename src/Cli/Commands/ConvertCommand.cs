using Quadrille.Problems.Formats;
using Quadrille.Problems.Reformulations;
using Quadrille.Solver.Backends;
using Quadrille.Solver.Paper;

namespace Quadrille.Cli.Commands;

internal static class ConvertCommand
{
    private static readonly string[] Linearizations = [.. LinearExport.Methods.Select(method => method.ToWord())];

    public static Command Create()
    {
        var command = new Command("convert", "Write an instance, or its linearization, in another format.");
        var instance = new InstanceOptions(command);
        var output = new Argument<string>("OUT")
        {
            Description = $"The file to write: {FormatTable.WrittenEndings}, and then .gz if you like. - prints LP.",
        };
        var linearize = new Option<string>("--linearize") { HelpName = "METHOD", Description = $"Write a linear model: {string.Join(", ", Linearizations)}." };
        var penalty = new Option<string>("--penalty")
        {
            HelpName = "auto|W",
            Description = "Turn the constraints into penalties of this weight. auto takes one that provably keeps the optimum.",
        };
        command.Add(output);
        command.Add(linearize);
        command.Add(penalty);
        var settings = new SettingOptions(command, "relaxation", "split");
        command.SetAction(parsed =>
        {
            var method = parsed.GetValue(linearize) is not { } word ? (Method?)null
                : Linearizations.Contains(word.ToLowerInvariant()) ? Words.Parse<Method>(word)
                : throw new UsageException(Words.Unknown("linearization", word, Linearizations));
            var path = parsed.GetRequiredValue(output);
            var format = FormatOf(path);
            var read = instance.Read(parsed);
            if (read.Problem.Origin is not null && !(Spins.IsIsing(read.Problem) && format is FileFormat.Coo or FileFormat.Ising or FileFormat.Bqm))
                Terminal.Say($"{path}: this holds the 0-1 form of the model, with {Display.Count(read.Problem.VariableCount, "variable")}.");
            if (parsed.GetValue(penalty) is { } weight)
                read = WithPenalties(read, weight);
            Write(format, read, path, method is null ? null : settings.Read(parsed) with { Method = method.Value });
        });
        return command;
    }

    public static void Write(FileFormat format, Instance instance, string path, SolveSettings? linearization = null)
    {
        using var file = new OutputFile(path);
        WritableModel model;
        try
        {
            model = linearization is null ? ModelWriter.ModelOf(instance.Problem, format) : LinearExport.Build(instance.Problem, linearization);
        }
        catch (Exception error) when (error is LimitException or ModelTooLargeException)
        {
            throw new UsageException($"{instance.Name}: {error.Message}");
        }
        if (ModelWriter.Obstacle(model, format) is { } obstacle)
            throw new UsageException($"{path}: {obstacle}");
        var renamed = 0;
        file.WriteText(text => renamed = ModelWriter.Write(model, format, instance.Name, text));
        if (renamed > 0)
            Terminal.Say($"{path}: replaced {Display.Count(renamed, "name")} that the format cannot hold. The variables keep their order.");
    }

    private static Instance WithPenalties(Instance instance, string weight)
    {
        double? given = weight.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null
            : Numbers.Parse(weight) is > 0 and <= Limits.Coefficient and var number ? number
            : throw new UsageException($"--penalty must be auto, or a number above 0, not '{weight}'.");
        if (instance.Problem.ConstraintCount == 0)
            return instance;
        try
        {
            var (qubo, used, rounding) = PenaltyForm.Of(instance.Problem, given);
            var slacks = Display.Count(qubo.VariableCount - instance.Problem.VariableCount, "slack variable");
            var error = rounding > 0 ? $" Rounding may change a value by {Display.Rounded(rounding)}." : "";
            Terminal.Say($"{instance.Name}: the penalties have the weight {Display.Exact(used)}, and need {slacks}.{error}");
            return instance with { Problem = qubo };
        }
        catch (ArgumentException error) when (error is LimitException or ReformulationException)
        {
            throw new UsageException($"{instance.Name}: as a penalty QUBO, {error.Message}");
        }
    }

    private static FileFormat FormatOf(string path) => path == "-" ? FileFormat.Lp
        : ModelWriter.FormatOf(path)
            ?? throw new UsageException($"{path}: the ending says which format to write, and must be one of {FormatTable.WrittenEndings}.");
}
