using System.Globalization;

namespace Quadrille.Contracts;

/// <summary>One setting.</summary>
/// <param name="Name">The flag and sweep key. JSON and SQL use <see cref="Column"/>.</param>
/// <param name="Values">The values it takes, in words.</param>
/// <param name="Help">What it does.</param>
/// <param name="Get">Its value as JSON and SQL show it: a word, a number (seconds, bytes) or null.</param>
/// <param name="Set">Applies a value as the user typed it, or throws a <see cref="UsageException"/>.</param>
/// <param name="Applies">Whether the other settings make use of this one.</param>
internal sealed record Setting(
    string Name,
    string Values,
    string Help,
    Func<SolveSettings, object?> Get,
    Func<SolveSettings, string, SolveSettings> Set,
    Func<SolveSettings, bool> Applies)
{
    public string Column => Name.Replace('-', '_');

    public string Default => Text(new SolveSettings());

    /// <summary>The value, or null where the method ignores this setting.</summary>
    public object? Effective(SolveSettings settings) => Applies(settings) ? Get(settings) : null;

    public string Text(SolveSettings settings) => Get(settings) is { } value ? Convert.ToString(value, CultureInfo.InvariantCulture)! : "none";
}

/// <summary>The one table of settings. Flags, sweep keys, validation, a run's identity and the reference page come from it.</summary>
internal static class SettingTable
{
    private const string Start = "start";

    public static IReadOnlyList<Setting> All { get; } =
    [
        Choice("method", "How to solve.",
            s => s.Method, (s, v) => s with { Method = v }, _ => true),
        Choice("backend", "The MIP solver that takes a linearization.",
            s => s.Backend, (s, v) => s with { Backend = v }, s => s.Method.UsesBackend()),
        Choice("relaxation", "The set that the row bounds range over.",
            s => s.Relaxation, (s, v) => s with { Relaxation = v }, s => s.Method.UsesRowBounds()),
        Choice("split", "How a pair's coefficient is shared between b_ij and b_ji.",
            s => s.Split, (s, v) => s with { Split = v }, s => s.Method.UsesRowBounds()),
        Choice("cuts", "The variant of the cutting-plane loop.",
            s => s.Cuts, (s, v) => s with { Cuts = v }, s => s.Method.IsCuttingPlane()),
        new("seed", "0 to 2147483647", "The seed of every random choice.",
            s => s.Seed, (s, v) => s with { Seed = (int)Quantity.Whole("seed", v, 0, int.MaxValue) },
            s => !s.Method.IsLpBound() && !Uses(s, Backend.Cbc)),
        new("threads", "1 to 1024", "The number of threads.",
            s => s.Threads, (s, v) => s with { Threads = (int)Quantity.Whole("threads", v, 1, 1024) },
            s => !s.Method.IsLpBound() && !Uses(s, Backend.Cbc) && !Uses(s, Backend.Scip)),
        new("gap-limit", "0 to 1", "Stop once the relative gap is at most this.",
            s => s.GapLimit, (s, v) => s with { GapLimit = Quantity.Number("gap-limit", v, 0, 1) }, s => !s.Method.IsLpBound() && s.Method != Method.Heuristic),
        new("target", "a number", "Stop at a solution that is at least this good.",
            s => s.Target, (s, v) => s with { Target = IsNone(v) ? null : Quantity.Number("target", v, -1e300, 1e300) }, s => !s.Method.IsLpBound()),
        new("time-limit", "a time, such as 90, 90s or 1.5h", "Stop after this much wall time.",
            s => s.TimeLimit?.TotalSeconds, (s, v) => s with { TimeLimit = IsNone(v) ? null : Quantity.Duration("time-limit", v) }, _ => true),
        new("memory-limit", "a size, such as 512MiB or 4GB", "Stop when the solving process holds more memory than this.",
            s => s.MemoryLimit, (s, v) => s with { MemoryLimit = IsNone(v) ? null : Quantity.Bytes("memory-limit", v) }, _ => true),
        new("iteration-limit", "1 or more", "Stop after this many master problems, or moves of the heuristic.",
            s => s.IterationLimit, (s, v) => s with { IterationLimit = IsNone(v) ? null : Quantity.Whole("iteration-limit", v, 1, 1L << 53) },
            s => s.Method.IsCuttingPlane() || s.Method == Method.Heuristic),
        new("spread", "1, N or all", "The most slots that one run of a sweep may use at once.",
            s => SpreadWord(s.Spread), (s, v) => s with { Spread = ReadSpread(v) }, s => s.Method.CanSpread() && s.Solutions == 1),
        new("solutions", "1 to 10000", "Find this many distinct best solutions.",
            s => s.Solutions, (s, v) => s with { Solutions = (int)Quantity.Whole("solutions", v, 1, 10_000) }, s => s.Method.IsOwnSearch()),
        new(Start, "a solution file", "Start from this solution.",
            s => s.StartFile, (s, v) =>
                IsNone(v) ? s with { StartFile = null, Start = null } : s with { StartFile = v }, s => s.Method.IsOwnSearch()),
        new("solver", "a declared name", "The outside solver of the method external.",
            s => s.Solver, (s, v) => s with { Solver = IsNone(v) ? null : OutsideSolver.CheckName(v) }, s => s.Method == Method.External),
    ];

    public static Setting? Find(string name) => All.FirstOrDefault(setting => setting.Name == name);

    /// <summary>Applies a value to <c>params.NAME</c>, or to one of the usable settings in either of its spellings.</summary>
    public static SolveSettings Set(SolveSettings settings, string key, string value, IReadOnlyList<Setting> usable)
    {
        if (key.StartsWith(Parameters.Prefix, StringComparison.Ordinal))
            return settings.WithParam(key[Parameters.Prefix.Length..], value);
        var setting = usable.FirstOrDefault(each => each.Name == key || each.Column == key)
            ?? throw new UsageException(Words.Unknown("setting", key, [.. usable.Select(each => each.Column)]));
        return setting.Set(settings, value);
    }

    /// <summary>Resets the settings that the method ignores, so that a grid makes no duplicate runs.</summary>
    public static SolveSettings Normalise(SolveSettings settings)
    {
        var normal = All.Aggregate(settings, (s, setting) => setting.Applies(settings) ? s : setting.Set(s, setting.Default));
        return settings.ParamsJson is null || settings.Method == Method.External
            ? normal
            : normal with { ParamsJson = settings.Method.TakesParams() ? Parameters.Respelled(settings.ParamsJson) : null };
    }

    /// <summary>Throws a <see cref="UsageException"/> for a value, set in code, that is out of its range.</summary>
    public static void Validate(SolveSettings settings)
    {
        foreach (var setting in All)
            setting.Set(settings, setting.Text(settings));
        foreach (var (name, value) in settings.Params)
            Parameters.CheckValue(Parameters.CheckName(name), value);
    }

    /// <summary>Throws a <see cref="UsageException"/> where a solver or parameters are given and none of the methods would use them.</summary>
    public static void RequireUse(IReadOnlyCollection<Method> methods, bool hasSolver, bool hasParams)
    {
        if (methods.Contains(Method.External) != hasSolver)
            throw new UsageException(
                hasSolver ? "solver needs the method external." : "the method external needs a solver, by its declared name.");
        if (hasParams && !methods.Any(MethodTraits.TakesParams))
        {
            throw new UsageException(
                $"params go to a back end or an outside solver, and {string.Join(" and ", methods.Select(Words.ToWord))} would ignore them. "
                + $"The methods that take them are {string.Join(", ", Enum.GetValues<Method>().Where(MethodTraits.TakesParams).Select(Words.ToWord))}.");
        }
    }

    /// <summary>
    /// The settings' part of a run's identity. It lists only what differs from the default,
    /// so stored identities stay the same when a setting is added. A start counts by its content.
    /// An outside solver's version is kept beside the identity, since it may not be known when a run is stored.
    /// </summary>
    public static string Identity(SolveSettings settings)
    {
        var stated = All.Where(s => s.Name != Start && s.Applies(settings) && s.Text(settings) != s.Default)
            .Select(s => $"{s.Name}={s.Text(settings)}");
        if (settings.ParamsJson is { } json && settings.Method.TakesParams())
            stated = stated.Append($"params={json}");
        return string.Join(' ', settings.Start is { } ones ? stated.Append($"{Start}={string.Join(',', ones)}") : stated);
    }

    public static string SpreadWord(int spread) => spread == int.MaxValue ? "all" : spread.ToString(CultureInfo.InvariantCulture);

    public static int ReadSpread(string text)
    {
        if (text.Trim().Equals("all", StringComparison.OrdinalIgnoreCase))
            return int.MaxValue;
        return int.TryParse(text, CultureInfo.InvariantCulture, out var slots) && slots > 0
            ? slots
            : throw new UsageException($"spread must be a number of slots, from 1, or all, not '{text}'.");
    }

    private static bool Uses(SolveSettings settings, Backend backend) => settings.Method.UsesBackend() && settings.Backend == backend;

    private static bool IsNone(string text) => text.Trim().Equals("none", StringComparison.OrdinalIgnoreCase);

    private static Setting Choice<T>(
        string name, string help, Func<SolveSettings, T> get, Func<SolveSettings, T, SolveSettings> set, Func<SolveSettings, bool> applies)
        where T : struct, Enum =>
        new(name, string.Join(", ", Words.All<T>()), help,
            s => Enum.IsDefined(get(s)) ? get(s).ToWord() : get(s).ToString(), (s, v) => set(s, Words.Parse<T>(v, name)), applies);
}
