using System.Text.Json;
using System.Text.Json.Serialization;
using Quadrille.Reports.Documents;

namespace Quadrille.Reports.Analysis;

/// <summary>How a report is drawn up.</summary>
/// <param name="By">The settings to group by; all that vary, but the seed, if null.</param>
/// <param name="Baseline">The name of the configuration that the others are compared with; the first if null.</param>
/// <param name="Shift">The shift of the geometric mean, in seconds.</param>
internal sealed record ReportOptions(IReadOnlyList<string>? By = null, string? Baseline = null, double Shift = 1);

/// <summary>What a sweep shows: whether any result is wrong, which configuration won, by how much, and whether that is noise.</summary>
internal sealed record SweepReport(
    string Sweep,
    IReadOnlyList<Contradiction> Contradictions,
    IReadOnlyList<NewRecord> Records,
    IReadOnlyList<string> Warnings,
    int Instances,
    double Shift,
    IReadOnlyList<string> GroupedBy,
    string? Baseline,
    IReadOnlyList<Configuration> Configurations)
{
    public static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true };

    /// <summary>The settings that differ between runs, which are those worth grouping by.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<string> Varying { get; init; } = [];

    public static Task<SweepReport> ReadAsync(Database database, string sweep, ReportOptions options) => database.ReadAsync(async db =>
    {
        var id = (await db.FindSweepAsync(sweep)).Id;
        var data = await SweepData.ReadAsync(db, id);
        var contradictions = await db.Database.SqlQuery<Contradiction>($"""
            SELECT instance, run_id, kind, value, other_value, other_run_id FROM contradictions
            WHERE sweep = {sweep} AND instance_id NOT IN (SELECT instance_id FROM q_sweep_instance WHERE sweep_id = {id} AND is_superseded)
            """).ToListAsync();
        var records = await db.SweepInstances.AnyAsync(instance => instance.KnownStatus == "best-known")
            ? await db.Database.SqlQuery<NewRecord>($"""
                SELECT instance, run_id, objective, known_value FROM records
                WHERE sweep = {sweep} AND instance_id NOT IN (SELECT instance_id FROM q_sweep_instance WHERE sweep_id = {id} AND is_superseded)
                """).ToListAsync()
            : [];
        return Of(sweep, data, options) with
        {
            Contradictions = [.. contradictions.OrderBy(found => found.RunId)],
            Records = [.. records.GroupBy(found => found.Instance).Select(same => same.MaxBy(found => (Math.Abs(found.Objective - found.KnownValue), -found.RunId))!)],
        };
    });

    public static SweepReport Of(string sweep, SweepData data, ReportOptions options)
    {
        var all = data.Runs.Concat(data.Missing).OrderBy(run => run.Id).ToList();
        var varying = SettingTable.All.Where(setting => setting.Name == "seed"
            ? all.Where(run => setting.Applies(run.Settings)).Select(run => run.Seed).Distinct().Skip(1).Any()
            : data.Settings.Where(setting.Applies).Select(setting.Text).Distinct().Skip(1).Any()).ToList();
        var by = options.By?.Select(FindSetting).Distinct().ToList() ?? varying.FindAll(setting => setting.Name != "seed");
        if (by.Count == 0)
            by.Add(SettingTable.All[0]);

        var configurations = Group(all, data.Missing.ToHashSet<RunFacts>(ReferenceEqualityComparer.Instance), by, options.Shift);
        var baseline = options.Baseline is { } wanted ? Find(configurations, wanted) : configurations.FirstOrDefault();
        foreach (var other in configurations.Where(configuration => configuration != baseline))
            other.CompareWith(baseline!);

        var instances = all.Select(run => run.Instance).Distinct().Count();
        return new SweepReport(sweep, [], [], [.. Warn(data)], instances, options.Shift, by.ConvertAll(setting => setting.Column), baseline?.Name, configurations)
        {
            Varying = varying.ConvertAll(setting => setting.Column),
        };
    }

    /// <summary>The configuration of a name, which may also be typed as <c>method=pl2,backend=scip</c>.</summary>
    public static Configuration Find(IReadOnlyList<Configuration> configurations, string name) =>
        configurations.FirstOrDefault(configuration => configuration.Name == name.Replace("method=", "", StringComparison.Ordinal).Replace(',', ' '))
        ?? throw new UsageException(Words.Unknown("configuration of this sweep", name, [.. configurations.Select(configuration => configuration.Name).Take(40)]));

    private static Setting FindSetting(string name) =>
        SettingTable.Find(name.Replace('_', '-')) ?? throw new UsageException(Words.Unknown("setting", name, [.. SettingTable.All.Select(setting => setting.Name)]));

    private static List<Configuration> Group(List<RunFacts> runs, HashSet<RunFacts> missing, List<Setting> by, double shift)
    {
        var usesSeed = by.Exists(setting => setting.Name == "seed");
        var names = new Dictionary<SolveSettings, string>();
        SolveSettings SettingsOf(RunFacts run) => usesSeed ? run.Settings with { Seed = run.Seed } : run.Settings;
        string NameOf(SolveSettings settings) => names.TryGetValue(settings, out var name) ? name : names[settings] = string.Join(
            ' ', by.Where(s => s.Applies(settings)).Select(s => s.Name == "method" ? s.Text(settings) : $"{s.Name}={s.Text(settings)}").DefaultIfEmpty("others"));

        return [.. runs.GroupBy(run => NameOf(SettingsOf(run))).Select(group => new Configuration(
            group.Key,
            by.ToDictionary(setting => setting.Column, setting => setting.Effective(SettingsOf(group.First()))),
            [.. group.Where(run => !missing.Contains(run))],
            group.Count(missing.Contains),
            shift))];
    }

    private static IEnumerable<string> Warn(SweepData data)
    {
        if (data.Missing.Count > 0)
            yield return $"The means leave out {Display.Count(data.Missing.Count, "run")} that did not end, so they may cover different instances.";
        if (data.Runs.Count(run => run.IsFailed) is > 0 and var failed)
            yield return $"{Display.Count(failed, "run")} failed, and count as unsolved.";
        if (data.Runs.Any(run => !run.IsSolved && !run.Settings.Method.IsLpBound() && run.Settings.TimeLimit is null))
            yield return "Some unsolved runs have no time limit, and count with the time they took.";
        if (data.StarvedShares is { Count: > 0 } shares)
        {
            yield return $"{Display.Count(shares.Count, "run")} met the time limit with only {Display.Percent(shares.Average())} of a core "
                + "on average, and may have done better with a whole one. 'retry --where starved' queues such runs again.";
        }
        if (data.Superseded > 0)
            yield return $"The runs on {Display.Count(data.Superseded, "superseded instance")} are left out: the files now hold other problems.";
        if (data.CpuModels.Count > 1)
            yield return $"The runs come from different CPUs, so their times are not alike: {string.Join("; ", data.CpuModels)}.";
        if (data.Versions.Count > 1)
            yield return $"The runs come from different versions of Quadrille: {string.Join(", ", data.Versions)}.";
    }
}
