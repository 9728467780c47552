using Quadrille.Problems.Formats;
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
        var output = new Argument<string>("OUT") { Description = "The file to write: .lp, .mps, .qplib or .qubo, and then .gz if you like. - prints LP." };
        var linearize = new Option<string>("--linearize") { HelpName = "METHOD", Description = $"Write a linear model: {string.Join(", ", Linearizations)}." };
        command.Add(output);
        command.Add(linearize);
        var settings = new SettingOptions(command, "relaxation", "split");
        command.SetAction(parsed =>
        {
            var method = parsed.GetValue(linearize) is not { } word ? (Method?)null
                : Linearizations.Contains(word.ToLowerInvariant()) ? Words.Parse<Method>(word)
                : throw new UsageException(Words.Unknown("linearization", word, Linearizations));
            var path = parsed.GetRequiredValue(output);
            Write(FormatOf(path), instance.Read(parsed), path, method is null ? null : settings.Read(parsed) with { Method = method.Value });
        });
        return command;
    }

    public static void Write(FileFormat format, Instance instance, string path, SolveSettings? linearization = null)
    {
        using var file = new OutputFile(path);
        WritableModel model;
        try
        {
            model = linearization is null ? WritableModel.Of(instance.Problem) : LinearExport.Build(instance.Problem, linearization);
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

    private static FileFormat FormatOf(string path) =>
        path == "-" ? FileFormat.Lp
        : FormatDetection.FromEnding(path) is { } format && ModelWriter.Formats.Contains(format) ? format
        : throw new UsageException($"{path}: the ending says which format to write, and must be .lp, .mps, .qplib or .qubo.");
}
