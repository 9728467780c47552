using Quadrille.Problems.Formats;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>An instance of a sweep, packed, so that a large suite fits in memory.</summary>
internal sealed record PlannedInstance(string Name, InstanceRow Row, byte[] Content, RowCost Cost, KnownValue? Known = null)
{
    /// <summary>The full path of its file; null if it was generated.</summary>
    public string? Source { get; init; }

    /// <summary>Its starting solution under each value of <c>start</c> that gives it one.</summary>
    public IReadOnlyDictionary<string, int[]> Starts { get; init; } = new Dictionary<string, int[]>();

    /// <summary>The settings with its own starts. Two that then differ in nothing but the file's name are one run.</summary>
    public IEnumerable<SolveSettings> Own(IReadOnlyList<SolveSettings> settings) => settings.All(each => each.StartFile is null)
        ? settings
        : settings.Select(WithStart).DistinctBy(SettingTable.Identity);

    public static PlannedInstance From(Instance instance)
    {
        var problem = instance.Problem;
        var row = new InstanceRow
        {
            Id = ProblemCodec.Id(problem),
            Name = instance.Name,
            Sense = problem.Sense.ToWord(),
            Structure = problem.Structure.Name,
            Variables = problem.UserVariableCount,
            Constraints = problem.UserConstraintCount,
            IsInteger = problem.HasIntegerObjective,
        };
        return new PlannedInstance(instance.Name, row, ProblemCodec.Encode(problem), RowCost.Of(problem));
    }

    private SolveSettings WithStart(SolveSettings settings) =>
        Starts.TryGetValue(settings.StartFile ?? "", out var ones) ? settings with { Start = ones } : settings with { StartFile = null };
}

internal sealed record PlannedRun(PlannedInstance Instance, SolveSettings Settings, Guid Identity);

/// <summary>A sweep file that was read and checked whole. Its runs are every instance under every one of the settings.</summary>
internal sealed record SweepPlan(string Name, int Priority, string Definition, IReadOnlyList<PlannedInstance> Instances, IReadOnlyList<SolveSettings> Settings)
{
    /// <summary>The full path of the sweep file.</summary>
    public required string File { get; init; }

    /// <summary>What the user should know about how the file was read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IEnumerable<PlannedRun> AllRuns =>
        Instances.SelectMany(instance => instance.Own(Settings)
            .Select(settings => new PlannedRun(instance, settings, SweepSubmission.Identity(instance.Row.Id, settings))));

    public long Runs => Settings.All(each => each.StartFile is null) ? (long)Instances.Count * Settings.Count : AllRuns.LongCount();

    /// <summary>A rough guess at the processor time of the row bounds that the runs need; null if they need none.</summary>
    public double? BoundsSeconds
    {
        get
        {
            var sets = Settings.Where(s => s.Method.UsesRowBounds()).Select(s => (s.Relaxation, s.Split)).Distinct().ToList();
            return sets.Count == 0 ? null : Instances.Sum(instance => sets.Sum(set => instance.Cost.Seconds(set.Relaxation, set.Split)));
        }
    }

    /// <summary>The processor time if every run used all its threads up to its time limit; null if some have none.</summary>
    public double? WorstCaseCpuHours => Settings.All(s => s.TimeLimit is not null) ? Instances.Count * Settings.Sum(s => s.Threads * s.TimeLimit!.Value.TotalHours) : null;
}
