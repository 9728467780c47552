using Quadrille.Reports.Statistics;

namespace Quadrille.Reports.Analysis;

/// <summary>An instance of a sweep, and the best value that is known for it: the published one, or a better one that a run found.</summary>
internal sealed class InstanceFacts(string name, int sign, double? known)
{
    public string Name { get; } = name;

    public double? Best { get; private set; } = known;

    public void Consider(double? objective) => Best = Best is null || sign * objective < sign * Best ? objective : Best;
}

/// <summary>A run that has ended, with a result or in failure.</summary>
/// <param name="Id">The run's id.</param>
/// <param name="Instance">Its instance.</param>
/// <param name="Settings">Its settings without the seed. Runs with equal settings share one object.</param>
/// <param name="Seed">Its seed.</param>
internal sealed record RunFacts(long Id, InstanceFacts Instance, SolveSettings Settings, int Seed)
{
    public bool IsSolved { get; init; }

    public bool IsFailed { get; init; }

    public double? Seconds { get; init; }

    public double BoundsSeconds { get; init; }

    public double? Gap { get; init; }

    public double? RootBound { get; init; }

    public long Iterations { get; init; }

    public long Nodes { get; init; }

    public double? PrimalIntegral { get; set; }

    /// <summary>The time that it counts with: its own if it was solved or had no limit, and otherwise its limit.</summary>
    public double? ChargedSeconds => IsSolved ? Seconds : Settings.TimeLimit?.TotalSeconds ?? Seconds;

    public double? RootGap => RootBound is { } root && Instance.Best is { } best ? SolveResult.RelativeGap(best, root) : null;
}

/// <summary>All that a report needs of a sweep, read in one pass over its runs and one over their traces.</summary>
internal sealed class SweepData
{
    public List<RunFacts> Runs { get; } = [];

    /// <summary>The runs that have not ended, or were cancelled.</summary>
    public List<RunFacts> Missing { get; } = [];

    public HashSet<SolveSettings> Settings { get; } = [];

    public SortedSet<string> CpuModels { get; } = [];

    public SortedSet<string> Versions { get; } = [];

    /// <summary>The instances whose files have since been overwritten. Their runs are left out.</summary>
    public int Superseded { get; private set; }

    /// <summary>The share of a core that each run had which met its time limit with too little.</summary>
    public List<double> StarvedShares { get; private set; } = [];

    public static async Task<SweepData> ReadAsync(QuadrilleContext db, long sweepId)
    {
        var data = new SweepData();
        var instances = await (
            from named in db.SweepInstances
            where named.SweepId == sweepId && !named.IsSuperseded
            join instance in db.Instances on named.InstanceId equals instance.Id
            select new { instance.Id, Facts = new InstanceFacts(named.Name, instance.Sense == "min" ? 1 : -1, named.KnownValue) })
            .ToDictionaryAsync(instance => instance.Id, instance => instance.Facts);
        await data.ReadRunsAsync(db, sweepId, instances);
        await data.ReadIntegralsAsync(db, sweepId);
        data.Superseded = await db.SweepInstances.CountAsync(named => named.SweepId == sweepId && named.IsSuperseded);
        data.StarvedShares = await (
            from result in db.Results.Where(ResultRow.IsStarved)
            join link in db.SweepRuns on result.RunId equals link.RunId
            join task in db.Tasks on result.RunId equals task.Id
            join named in db.SweepInstances on new { link.SweepId, task.InstanceId } equals new { named.SweepId, named.InstanceId }
            where link.SweepId == sweepId && !named.IsSuperseded
            select result.CpuSeconds / result.Seconds).ToListAsync();
        return data;
    }

    private async Task ReadRunsAsync(QuadrilleContext db, long sweepId, Dictionary<string, InstanceFacts> instances)
    {
        var rows =
            from link in db.SweepRuns
            where link.SweepId == sweepId
            join task in db.Tasks on link.RunId equals task.Id
            where !link.IsDropped || task.State == TaskState.Failed
            join run in db.Runs on link.RunId equals run.Id
            from result in db.Results.Where(result => result.RunId == link.RunId).DefaultIfEmpty()
            from set in db.BoundSets.Where(set => set.Id == task.BoundSetId).DefaultIfEmpty()
            orderby link.RunId
            select new
            {
                Run = run,
                task.InstanceId,
                task.State,
                BoundsSeconds = (double?)set.Seconds,
                Result = result == null
                    ? null
                    : new { result.Status, result.Objective, result.RootBound, result.Gap, result.Seconds, result.Iterations, result.Nodes, result.CpuModel, result.Version },
            };
        await foreach (var row in rows.AsAsyncEnumerable())
        {
            // The instance is superseded, or was added after the first query and has no results yet.
            if (!instances.TryGetValue(row.InstanceId, out var instance))
                continue;
            var result = row.Result;
            instance.Consider(result?.Objective);
            (row.State is TaskState.Done or TaskState.Failed ? Runs : Missing)
                .Add(new RunFacts(row.Run.Id, instance, Shared(row.Run.ToSettings() with { Seed = 0, Start = null }), row.Run.Seed ?? 0)
                {
                    IsSolved = row.State == TaskState.Done && result?.Status is SolveStatus.Optimal or SolveStatus.Infeasible,
                    IsFailed = row.State == TaskState.Failed,
                    Seconds = result?.Seconds,
                    BoundsSeconds = row.BoundsSeconds ?? 0,
                    Gap = result?.Gap,
                    RootBound = result?.RootBound,
                    Iterations = result?.Iterations ?? 0,
                    Nodes = result?.Nodes ?? 0,
                });
            if (result is null)
                continue;
            CpuModels.Add(result.CpuModel);
            Versions.Add(result.Version);
        }
    }

    private async Task ReadIntegralsAsync(QuadrilleContext db, long sweepId)
    {
        var points =
            from link in db.SweepRuns
            where link.SweepId == sweepId
            join point in db.Traces on link.RunId equals point.RunId
            where point.Objective != null
            orderby point.RunId, point.Step
            select new { point.RunId, point.Seconds, point.Objective };
        await using var next = points.AsAsyncEnumerable().GetAsyncEnumerator();
        var hasNext = await next.MoveNextAsync();
        foreach (var run in Runs)
        {
            var integral = new PrimalIntegral(run.Instance.Best ?? 0);
            for (; hasNext && next.Current.RunId <= run.Id; hasNext = await next.MoveNextAsync())
            {
                if (next.Current.RunId == run.Id)
                    integral.Add(next.Current.Seconds, next.Current.Objective);
            }
            if (run.Instance.Best is not null && !run.Settings.Method.IsLpBound() && (run.Settings.TimeLimit?.TotalSeconds ?? run.Seconds) is { } end)
                run.PrimalIntegral = integral.Until(end);
        }
    }

    private SolveSettings Shared(SolveSettings settings) => Settings.Add(settings) || !Settings.TryGetValue(settings, out var same) ? settings : same;
}
