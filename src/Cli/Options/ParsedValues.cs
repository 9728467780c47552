namespace Quadrille.Cli;

/// <summary>Reads options with the same parsers, and so the same messages, as sweep files.</summary>
internal static class ParsedValues
{
    public static T? GetWord<T>(this ParseResult parsed, Option<string> option) where T : struct, Enum =>
        parsed.GetValue(option) is { } word ? Words.Parse<T>(word, option.Name.TrimStart('-').Replace('-', ' ')) : null;

    public static int? GetWhole(this ParseResult parsed, Option<string> option, int min, int max) =>
        parsed.GetValue(option) is { } text ? (int)Quantity.Whole(option.Name, text, min, max) : null;

    public static double? GetNumber(this ParseResult parsed, Option<string> option, double min, double max) =>
        parsed.GetValue(option) is { } text ? Quantity.Number(option.Name, text, min, max) : null;

    public static TimeSpan? GetDuration(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Quantity.Duration(option.Name, text) : null;

    /// <summary>The option's value, or else the environment variable's.</summary>
    public static string? GetOrEnvironment(this ParseResult parsed, Option<string> option, string variable) =>
        parsed.GetValue(option) ?? (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : null);
}
