using Quadrille.Problems.Formats;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>
/// Turns an upload into a plan, and takes its word for nothing. Whatever reading a sweep file would have refused is refused here,
/// and so is whatever the database would refuse halfway through storing. It opens no file, and writes nothing.
/// </summary>
/// <param name="database">Has the instances that were not sent.</param>
/// <param name="mostInstanceBytes">The most that one that was sent may unpack to.</param>
/// <param name="checkParams">Throws a <see cref="UsageException"/> for settings whose solver refuses their parameters.</param>
internal sealed class UploadCheck(Database database, long mostInstanceBytes, Action<SolveSettings> checkParams)
{
    private const int MaxLabel = 4096;
    private const int IdLength = 32;

    /// <summary>The checks that need no instance's content, so that they can be made before any is received.</summary>
    public static void RequireWellFormed(SweepUpload upload)
    {
        SweepFile.CheckName(upload.Name);
        RequireLabel(upload.File, "The sweep's file");
        Require(!upload.Definition.Contains('\0'), "The sweep's definition is no text.");
        Require(Math.Abs((long)upload.Priority) <= SweepFile.MaxPriority, $"priority must be within {SweepFile.MaxPriority} of 0.");
        Require(upload.Instances.Count > 0 && upload.Settings.Count > 0, "The sweep has no instances, or no settings.");
        if ((long)upload.Instances.Count * upload.Settings.Count > SweepYaml.MaxRuns)
            throw SweepYaml.TooManyRuns();
        object?[] items = [.. upload.Instances, .. upload.Settings, .. upload.Solvers];
        Require(!items.Contains(null), "One of the plan's lists holds a null.");
        foreach (var solver in upload.Solvers)
        {
            OutsideSolver.CheckName(solver.Name);
            OutsideSolver.CheckVersion(solver.Version);
        }
        var ids = new HashSet<string>();
        foreach (var instance in upload.Instances)
        {
            RequireId(instance.Id);
            Require(ids.Add(instance.Id), $"The instance {instance.Id} is listed twice.");
            RequireLabel(instance.Name, "An instance's name");
            if (instance.Source is { } source)
                RequireLabel(source, "An instance's source");
            Require(instance.Known is null || IsKnownValue(instance.Known), $"The known value of '{instance.Name}' is malformed.");
        }
    }

    public static void RequireId(string? id) => Require(
        id?.Length == IdLength && id.All(char.IsAsciiHexDigitLower),
        $"An instance's id is {IdLength} hexadecimal digits in lower case.");

    /// <summary>
    /// The upload must be well-formed. <paramref name="sent"/> has the packed instances that came with it, by their ids. Each is taken
    /// out as it enters the plan, so that none is held twice.
    /// </summary>
    public async Task<SweepPlan> ToPlanAsync(SweepUpload upload, Dictionary<string, byte[]> sent)
    {
        var settings = upload.Settings.Select(ReadSettings).Distinct().ToList();
        var instances = new List<PlannedInstance>();
        foreach (var instance in upload.Instances)
        {
            var problem = sent.Remove(instance.Id, out var packed) ? Decode(instance, packed) : await LoadAsync(instance);
            instances.Add(Plan(instance, problem));
        }
        return new SweepPlan(upload.Name, upload.Priority, upload.Definition, instances, settings)
        {
            File = upload.File,
            IsRace = upload.Race,
        };
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw new UsageException(otherwise);
    }

    /// <summary>PostgreSQL stores no text with a NUL.</summary>
    private static void RequireLabel(string label, string what) => Require(
        label.Length <= MaxLabel && !label.Contains('\0'), $"{what} must be a text of {MaxLabel} characters at most.");

    private static bool IsKnownValue(KnownValue known) => known.HalfUnit is >= 0 and < double.PositiveInfinity && known switch
    {
        { Status: "optimal" or "best-known", Value: { } value } => double.IsFinite(value),
        _ => known is { Status: "infeasible", Value: null },
    };

    /// <summary>Its content is packed anew, so that nothing is stored that the hash does not cover.</summary>
    private static PlannedInstance Plan(UploadedInstance instance, Problem problem)
    {
        var planned = PlannedInstance.From(new Instance(instance.Name, problem));
        Require(
            planned.Row.Id == instance.Id, $"The content of the instance '{instance.Name}' does not have the hash {instance.Id}.");
        var starts = instance.Starts ?? planned.Starts;
        bool IsPoint(int[]? ones) =>
            ones is not null && ones.All(j => j >= 0 && j < problem.VariableCount) && ones.Distinct().Count() == ones.Length;
        Require(starts.Values.All(IsPoint), $"A start of '{instance.Name}' is no list of its variables.");
        return planned with { Source = instance.Source, Known = instance.Known, Starts = starts };
    }

    private static SolveSettings Set(SolveSettings settings, string name, string? value)
    {
        if (value is null)
            throw new UsageException($"The setting '{name}' has no value.");
        RequireLabel(value, "A setting's value");
        return SettingTable.Set(settings, name, value, SettingTable.All);
    }

    private SolveSettings ReadSettings(Dictionary<string, string> stated)
    {
        var settings = stated.Aggregate(new SolveSettings(), (before, each) => Set(before, each.Key, each.Value));
        SettingTable.RequireUse(
            [settings.Method], hasSolver: settings.Solver is not null, hasParams: settings.ParamsJson is not null);
        var normal = SettingTable.Normalise(settings);
        checkParams(normal);
        return normal;
    }

    private Problem Decode(UploadedInstance instance, byte[] packed)
    {
        try
        {
            return ProblemCodec.DecodeUntrusted(packed, mostInstanceBytes);
        }
        catch (InvalidDataException error)
        {
            throw new UsageException($"The instance '{instance.Name}' is refused. {error.Message}");
        }
    }

    /// <summary>
    /// The plan needs the content even so, since <c>--fresh</c> or a <c>delete</c> may take it out of the database.
    /// </summary>
    private async Task<Problem> LoadAsync(UploadedInstance instance)
    {
        var packed = await database.ReadAsync(async db =>
            await db.Instances.AnyAsync(row => row.Id == instance.Id) ? await db.ReadBlobAsync(instance.Id) : null);
        return ProblemCodec.Decode(packed ?? throw new UnavailableException(
            $"The instance '{instance.Name}' was not sent, and the server does not have it. "
            + "Nothing was stored; submit the sweep again."));
    }
}
