using Quadrille.Problems.Formats;
using Quadrille.Problems.Generators;

namespace Quadrille.Cli.Commands;

internal static class GenerateCommand
{
    public static Command Create()
    {
        var family = new Argument<string>("FAMILY") { Description = $"{string.Join(", ", Words.All<Family>())}." };
        var n = new Option<string>("--n") { HelpName = "N", Required = true, Description = "The facilities, items, variables or nodes." };
        var seed = new Option<string>("--seed") { HelpName = "K", Description = "The seed. Default: 0." };
        var density = new Option<string>("--density") { HelpName = "D", Description = "The chance that a pair has a coefficient. Default: 0.5, and 1 for qap." };
        var k = new Option<string>("--k") { HelpName = "K", Description = "The size of a k-cluster. Default: half of n." };
        var output = new Option<string>("--out")
        {
            HelpName = "FILE",
            Required = true,
            Description = $"The file to write, in the family's own format unless it ends in {FormatTable.WrittenEndings}. - prints it.",
        };
        var command = new Command("generate", "Write a seeded random instance.") { family, n, seed, density, k, output };
        command.SetAction(parsed => Run(
            new Generator(
                Words.Parse<Family>(parsed.GetRequiredValue(family), "family"),
                parsed.GetWhole(n, 1, Generator.MaxSize)!.Value,
                parsed.GetWhole(seed, 0, int.MaxValue) ?? 0,
                parsed.GetNumber(density, 0, 1),
                parsed.GetWhole(k, 0, Generator.MaxSize)),
            parsed.GetRequiredValue(output)));
        return command;
    }

    private static void Run(Generator generator, string path)
    {
        if (generator.Mistake is { } mistake)
            throw new UsageException(mistake);
        var isSparse = path.Contains(".sparse", StringComparison.OrdinalIgnoreCase) && generator.Format == FileFormat.Maxcut;
        if ((isSparse ? FileFormat.Biqmac : FormatTable.ByEnding(path)?.Format) is { } named && named != generator.Format)
        {
            if (ModelWriter.FormatOf(path) != named)
                throw new UsageException($"{generator.Family.ToWord()} is written as {generator.Format.ToWord()}, and {path} would be read as {named.ToWord()}. Choose another ending.");
            ConvertCommand.Write(named, generator.Generate(), path);
            return;
        }
        using var file = new OutputFile(path);
        file.WriteText(text => text.Write(generator.Text()));
    }
}
