namespace Quadrille.Cli;

/// <summary>A flag for each of the named settings, or for all.</summary>
internal sealed class SettingOptions
{
    private readonly List<(Setting Setting, Option<string> Option)> _flags = [];

    public SettingOptions(Command command, params string[] names)
    {
        foreach (var setting in SettingTable.All.Where(setting => names.Length == 0 || names.Contains(setting.Name)))
        {
            _flags.Add((setting, new Option<string>($"--{setting.Name}") { HelpName = "V", Description = $"{setting.Help} Values: {setting.Values}. Default: {setting.Default}." }));
            command.Add(_flags[^1].Option);
        }
    }

    public SolveSettings Read(ParseResult parsed) =>
        _flags.Aggregate(new SolveSettings(), (settings, flag) => parsed.GetValue(flag.Option) is { } text ? flag.Setting.Set(settings, text) : settings);
}
