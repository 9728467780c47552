using System.Security.Cryptography;
using System.Text;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>What a submission did.</summary>
/// <param name="Added">Runs that are new to the database.</param>
/// <param name="Shared">Runs that another sweep already had.</param>
/// <param name="Kept">Runs that this sweep already had.</param>
/// <param name="Leftover">Runs of this sweep that its file no longer asks for. They stay.</param>
/// <param name="Continued">New runs that carry on from one with a shorter time limit.</param>
internal sealed record SubmissionSummary(long Added, long Shared, long Kept, long Leftover, long Continued = 0);

/// <summary>
/// Turns a plan into tasks. It goes in short transactions, so that a running coordinator is not held up,
/// and adds only what is missing, so that it can be repeated after any interruption.
/// </summary>
internal sealed class SweepSubmission
{
    private const int RunsPerTransaction = 2000;

    private readonly SweepPlan _plan;
    private readonly bool _fresh;
    private long _sweepId;
    private long _firstNewId;
    private SubmissionSummary _summary = new(0, 0, 0, 0);

    private SweepSubmission(SweepPlan plan, bool fresh) => (_plan, _fresh) = (plan, fresh);

    /// <summary>With <paramref name="fresh"/>, the sweep's earlier runs are dropped, and no run or bound is reused.</summary>
    public static async Task<SubmissionSummary> SubmitAsync(Database database, SweepPlan plan, bool fresh = false, CancellationToken token = default)
    {
        var submission = new SweepSubmission(plan, fresh);
        await database.WriteAsync(submission.BeginAsync, token);
        foreach (var instances in BySize(plan.Instances))
            await database.WriteAsync(tx => submission.AddInstancesAsync(tx, instances), token);
        var runs = plan.Instances.SelectMany(instance => plan.Settings.Select(settings => new PlannedRun(instance, settings, Identity(instance.Row.Id, settings))));
        foreach (var chunk in runs.Chunk(RunsPerTransaction))
            await database.WriteAsync(tx => submission.AddRunsAsync(tx, chunk), token);
        return await database.WriteAsync(submission.EndAsync, token);
    }

    public static Guid Identity(string instanceId, SolveSettings settings) =>
        new(SHA256.HashData(Encoding.UTF8.GetBytes($"{instanceId} {SettingTable.Identity(settings)}")).AsSpan(0, 16));

    private static IEnumerable<List<PlannedInstance>> BySize(IEnumerable<PlannedInstance> instances)
    {
        var (batch, bytes) = (new List<PlannedInstance>(), 0L);
        foreach (var instance in instances)
        {
            batch.Add(instance);
            if ((bytes += instance.Content.Length) < 8 << 20 && batch.Count < RunsPerTransaction)
                continue;
            yield return batch;
            (batch, bytes) = ([], 0);
        }
        yield return batch;
    }

    private async Task BeginAsync(Transaction tx)
    {
        var sweep = await tx.Db.Sweeps.AsTracking().SingleOrDefaultAsync(row => row.Name == _plan.Name)
            ?? tx.Db.Sweeps.Add(new SweepRow { Id = tx.NextId(), Name = _plan.Name, CreatedAt = tx.Now }).Entity;
        (sweep.Priority, sweep.Definition, sweep.IsSubmitting, sweep.IsCancelled, sweep.UpdatedAt) = (_plan.Priority, _plan.Definition, true, false, tx.Now);
        (_sweepId, _firstNewId) = (sweep.Id, tx.Meta.LastId + 1);
        if (_fresh)
            await tx.EmptyAsync(sweep.Id);
    }

    private async Task AddInstancesAsync(Transaction tx, List<PlannedInstance> instances)
    {
        await RequireLiveAsync(tx);
        var ids = instances.Select(instance => instance.Row.Id).ToArray();
        var stored = await tx.Db.Instances.Where(row => ids.Contains(row.Id)).Select(row => row.Id).ToHashSetAsync();
        var missing = instances.FindAll(instance => !stored.Contains(instance.Row.Id));
        await tx.InsertAsync(missing.ConvertAll(instance => instance.Row));
        await tx.StoreBlobsAsync(missing.ConvertAll(instance => (instance.Row.Id, instance.Content)));
        await tx.Db.SweepInstances.Where(link => link.SweepId == _sweepId && ids.Contains(link.InstanceId)).ExecuteDeleteAsync();
        await tx.InsertAsync(instances.ConvertAll(instance => new SweepInstanceRow
        {
            SweepId = _sweepId,
            InstanceId = instance.Row.Id,
            Name = instance.Name,
            KnownStatus = instance.Known?.Status,
            KnownValue = instance.Known?.Value,
            // An integer value written out in full is exact. One such as 1.2345e7 is rounded like any other.
            KnownTolerance = instance.Known is { HalfUnit: var half } && (!instance.Row.IsInteger || half > 0.5) ? half : 0,
        }));
    }

    private async Task AddRunsAsync(Transaction tx, PlannedRun[] planned)
    {
        await RequireLiveAsync(tx);
        var identities = Array.ConvertAll(planned, run => run.Identity);
        var stored = (await (
            from run in tx.Db.Runs
            where identities.Contains(run.Identity)
            join task in tx.Db.Tasks on run.Id equals task.Id
            select new
            {
                run.Id,
                run.Identity,
                run.Version,
                task.State,
                Seconds = tx.Db.Results.Where(result => result.RunId == run.Id).Select(result => (double?)result.Seconds).FirstOrDefault(),
                IsOwn = tx.Db.SweepRuns.Where(link => link.SweepId == _sweepId && link.RunId == run.Id).Select(link => (long?)link.RunId).FirstOrDefault() != null,
            }).ToListAsync()).ToLookup(run => run.Identity);

        var wanted = planned.Where(run => !stored[run.Identity].Any(other => other.IsOwn)).ToList();
        var shared = wanted.Select(run => stored[run.Identity]
            .Where(other => !_fresh && other.Version == Product.Version && other.State is not (TaskState.Failed or TaskState.Cancelled))
            .MaxBy(other => (other.State == TaskState.Done, other.Id))).Where(other => other is not null).ToDictionary(other => other!.Identity, other => other!);
        var missing = wanted.FindAll(run => !shared.ContainsKey(run.Identity));
        var added = await CreateRunsAsync(tx, missing);
        var continued = _fresh ? 0 : await Continuation.StartAsync(tx, added.Zip(missing, (id, run) => (id, run.Instance.Row.Id, run.Settings)));

        await tx.InsertAsync<SweepRunRow>([.. added.Concat(shared.Values.Select(run => run.Id)).Select(id => new SweepRunRow { SweepId = _sweepId, RunId = id })]);
        var done = shared.Values.Where(run => run.State == TaskState.Done).ToList();
        await tx.AddToCountsAsync(_sweepId, wanted.Count, done.Count, 0, 0, done.Sum(run => run.Seconds ?? 0));
        tx.Meta.QueueRevision++;
        _summary = new SubmissionSummary(
            _summary.Added + added.Count, _summary.Shared + shared.Count, _summary.Kept + planned.Length - wanted.Count, 0, _summary.Continued + continued);
    }

    private async Task<List<long>> CreateRunsAsync(Transaction tx, List<PlannedRun> planned)
    {
        var bounds = await BoundSetsAsync(tx, planned);
        var tasks = planned.ConvertAll(run =>
        {
            var (id, set) = (tx.NextId(), run.Bounds is { } key ? bounds[key] : null);
            return new TaskRow
            {
                Id = id,
                Position = id,
                SweepId = _sweepId,
                InstanceId = run.Instance.Row.Id,
                BoundSetId = set?.Id,
                State = set is { Hash: null } ? TaskState.Waiting : TaskState.Queued,
                Threads = run.Settings.Threads,
                MemoryBytes = run.Settings.MemoryLimit ?? 0,
            };
        });
        await tx.InsertAsync(tasks);
        await tx.InsertAsync<RunRow>([.. planned.Zip(tasks, (run, task) => RunRow.From(task.Id, run.Identity, run.Settings))]);
        return tasks.ConvertAll(task => task.Id);
    }

    /// <summary>The bound sets that the runs need. Those that are not there yet are made, with a task for each range of rows.</summary>
    private async Task<Dictionary<BoundsKey, BoundSetRow>> BoundSetsAsync(Transaction tx, List<PlannedRun> planned)
    {
        var ids = planned.Select(run => run.Instance.Row.Id).Distinct().ToArray();
        var oldest = _fresh ? _firstNewId : 0;
        var stored = await tx.Db.BoundSets.Where(set => ids.Contains(set.InstanceId) && set.Version == Product.Version).ToListAsync();
        var sets = stored.Where(set => set.Id >= oldest).GroupBy(set => new BoundsKey(set.InstanceId, set.Relaxation, set.Split))
            .ToDictionary(same => same.Key, same => same.MaxBy(set => (set.Hash is not null, set.Id))!);

        var (made, tasks) = (new List<BoundSetRow>(), new List<TaskRow>());
        foreach (var run in planned)
        {
            if (run.Bounds is not { } key || sets.ContainsKey(key))
                continue;
            var set = new BoundSetRow { Id = tx.NextId(), InstanceId = key.InstanceId, Relaxation = key.Relaxation, Split = key.Split, Version = Product.Version };
            made.Add(sets[key] = set);
            var needsSplit = key.Split == Split.Optimized;
            var parts = run.Instance.Cost.Ranges(key.Relaxation).Select(range => (Kind: TaskKind.Bounds, Range: range));
            tasks.AddRange((needsSplit ? parts.Prepend((Kind: TaskKind.Split, Range: new RowRange(0, 0))) : parts).Select(part => new TaskRow
            {
                Id = tx.NextId(),
                Position = long.MinValue + tx.Meta.LastId,
                Kind = part.Kind,
                State = needsSplit && part.Kind == TaskKind.Bounds ? TaskState.Waiting : TaskState.Queued,
                SweepId = _sweepId,
                InstanceId = key.InstanceId,
                BoundSetId = set.Id,
                RowFrom = part.Range.From,
                RowTo = part.Range.To,
            }));
        }
        await tx.InsertAsync(made);
        await tx.InsertAsync(tasks);
        return sets;
    }

    private async Task<SubmissionSummary> EndAsync(Transaction tx)
    {
        var sweep = await RequireLiveAsync(tx);
        if (sweep.Cancelled > 0)
            await tx.RetryAsync(tx.Db.RunsOf(_sweepId).Where(task => task.State == TaskState.Cancelled), _sweepId);
        await tx.AdoptAsync(sweep);
        await tx.Db.Sweeps.Where(row => row.Id == _sweepId).ExecuteUpdateAsync(set => set.SetProperty(row => row.IsSubmitting, false));
        return _summary with { Leftover = sweep.Runs - _plan.Runs };
    }

    private async Task<SweepRow> RequireLiveAsync(Transaction tx) =>
        await tx.Db.Sweeps.SingleOrDefaultAsync(sweep => sweep.Id == _sweepId && !sweep.IsCancelled)
            ?? throw new UnavailableException($"The sweep '{_plan.Name}' was cancelled or deleted while it was being stored.");

    private sealed record BoundsKey(string InstanceId, Relaxation Relaxation, Split Split);

    private sealed record PlannedRun(PlannedInstance Instance, SolveSettings Settings, Guid Identity)
    {
        public BoundsKey? Bounds => Settings.Method.UsesRowBounds() ? new BoundsKey(Instance.Row.Id, Settings.Relaxation, Settings.Split) : null;
    }
}
