using Quadrille.Problems.Formats;
using YamlDotNet.RepresentationModel;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>Reads a sweep file into a <see cref="SweepPlan"/>. Nothing is stored until all of it, and every instance, has been read.</summary>
internal static class SweepFile
{
    private const string HowToSkip = "To go on without an instance file, list it under 'exclude', or give --skip-invalid.";

    private static readonly string[] Keys = ["name", "instances", "exclude", "known", "grid", "priority"];

    /// <summary>With <paramref name="skipsInvalid"/>, an instance file that cannot be read is a note, and no mistake.</summary>
    public static SweepPlan Read(string path, bool skipsInvalid = false)
    {
        var source = SourceText.Load(path);
        var yaml = new SweepYaml(source);
        var root = yaml.Load();
        var entries = yaml.Mapping(root, "sweep key", Keys);
        var folder = Path.GetDirectoryName(path) ?? "";

        var name = One("name", CheckName) ?? Path.GetFileNameWithoutExtension(source.Name);
        var priority = One("priority", text => Quantity.Whole("priority", text, -1_000_000, 1_000_000));
        var known = One("known", text => new KnownValues(SoluFile.Read(SourceText.Load(Path.Combine(folder, text))), folder));
        var settings = entries.TryGetValue("grid", out var grid) ? ReadGrids(yaml, grid) : [new SolveSettings()];
        var exclusions = new Exclusions(folder, entries.TryGetValue("exclude", out var exclude) ? ReadPatterns(yaml, exclude) : []);
        var starts = new Starts(folder, [.. settings.Select(each => each.StartFile).OfType<string>().Distinct()]);
        var list = new InstanceList(yaml, folder, SweepYaml.MaxRuns / Math.Max(1, settings.Count), exclusions, starts, skipsInvalid);
        if (entries.TryGetValue("instances", out var instances) && SweepYaml.Items(instances).Count > 0)
            list.Read(instances);
        else if (root is YamlMappingNode)
            yaml.Mistake(root, "the sweep has no instances. List files, folders, globs or generators under 'instances'.");
        yaml.ThrowIfMistaken(list.Invalid.Count > 0 && !skipsInvalid ? HowToSkip : null);

        var leftOut = list.Invalid.ConvertAll(reason => $"Left out: {reason}");
        if (!list.Instances.Any())
            throw new InputException(string.Join('\n', [.. leftOut, $"{source.Name}: every instance is excluded or invalid."]));
        var planned = list.Instances.Select(instance => instance with { Known = known?.For(instance) }).ToList();
        return new SweepPlan(name, (int)priority, source.ToString(), planned, settings)
        {
            File = Path.GetFullPath(path),
            Notes =
            [
                .. leftOut,
                .. exclusions.Unused.Select(pattern => $"'{pattern}' under exclude matches no instance."),
                .. list.Notes(),
                .. NotesOn(known, planned),
            ],
        };

        T? One<T>(string key, Func<string, T> parse) => entries.TryGetValue(key, out var node) ? yaml.Try(node, () => parse(SweepYaml.Scalar(node, key))) : default;
    }

    private static List<string> ReadPatterns(SweepYaml yaml, YamlNode node) =>
        [.. SweepYaml.Items(node).Select(item => yaml.Try(item, () => Exclusions.Check(SweepYaml.Scalar(item, "exclude")))).OfType<string>()];

    private static IEnumerable<string> NotesOn(KnownValues? known, List<PlannedInstance> instances)
    {
        if (known is { Ambiguous: { Count: > 0 } names })
        {
            yield return $"The file under 'known' does not say which instance it means by {string.Join(", ", names.Take(5))}"
                + $"{(names.Count > 5 ? " and others" : "")}, so those values are not used. Put the folder before the name.";
        }
        else if (known is not null && instances.TrueForAll(instance => instance.Known is null))
        {
            yield return "The file under 'known' lists none of the sweep's instances.";
        }
    }

    /// <summary>A name is also a segment of the dashboard's addresses.</summary>
    private static string CheckName(string name) => name is not ("." or "..") && name.Length <= 200 && !name.Any(c => char.IsControl(c) || c == '/')
        ? name
        : throw new UsageException("a sweep's name is one line of 200 characters at most, with no slash.");

    /// <summary>The distinct normalised settings of one grid or a list of them, with the last key varying fastest.</summary>
    private static List<SolveSettings> ReadGrids(SweepYaml yaml, YamlNode node)
    {
        var all = new List<SolveSettings>();
        var (seen, expanded) = (new HashSet<SolveSettings>(), 0.0);
        if (SweepYaml.Items(node).Count == 0)
            yaml.Mistake(node, "the list of grids is empty.");
        foreach (var grid in SweepYaml.Items(node))
        {
            var axes = yaml.Mapping(grid, "setting", [.. SettingTable.All.Select(setting => setting.Name)]).Select(entry =>
            {
                var setting = SettingTable.Find(entry.Key)!;
                return (Setting: setting, Values: yaml.Values(entry.Value, entry.Key, text => setting.Text(setting.Set(new SolveSettings(), text))));
            }).ToList();
            expanded += axes.Aggregate(1.0, (count, axis) => count * axis.Values.Count);
            if (expanded > SweepYaml.MaxRuns)
            {
                yaml.Mistake(grid, SweepYaml.TooManyRuns().Message);
                break;
            }
            IEnumerable<SolveSettings> product = [new SolveSettings()];
            foreach (var (setting, values) in axes)
                product = product.SelectMany(settings => values.Select(value => setting.Set(settings, value)));
            all.AddRange(product.Select(SettingTable.Normalise).Where(seen.Add));
        }
        return all;
    }
}
