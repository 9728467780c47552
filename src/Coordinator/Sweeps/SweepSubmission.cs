using System.Security.Cryptography;
using System.Text;
using Quadrille.Coordinator.Racing;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>How a plan is stored.</summary>
/// <param name="Fresh">The sweep's earlier runs are deleted, and no run or bound is reused.</param>
/// <param name="Prune">The unfinished runs that the plan does not ask for are dropped, and not just put last.</param>
/// <param name="Yes">That may also happen to the runs that another sweep file asked for.</param>
internal sealed record SubmissionOptions(bool Fresh = false, bool Prune = false, bool Yes = false)
{
    /// <summary>The outside solvers that the submitter declares.</summary>
    public IReadOnlyList<OutsideSolver> Solvers { get; init; } = [];
}

/// <summary>What a submission did.</summary>
/// <param name="Added">Runs that are new to the database.</param>
/// <param name="Shared">Runs that another sweep already had.</param>
/// <param name="Kept">Runs that this sweep already had.</param>
/// <param name="Leftover">Runs that this sweep keeps, although its file no longer asks for them. Dropped ones are not counted.</param>
/// <param name="Continued">New runs that carry on from one with a shorter time limit.</param>
internal sealed record SubmissionSummary(long Added, long Shared, long Kept, long Leftover, long Continued = 0);

/// <summary>
/// Turns a plan into tasks. It goes in short transactions, so that a running coordinator is not held up,
/// and adds only what is missing, so that it can be repeated after any interruption.
/// </summary>
internal sealed class SweepSubmission
{
    private const int RunsPerTransaction = 2000;

    private readonly Database _database;
    private readonly RaceEntry? _race;
    private long _sweepId;
    private long _firstNewId;
    private SubmissionSummary _summary = new(0, 0, 0, 0);

    private SweepSubmission(Database database, SweepPlan plan, SubmissionOptions options, SweepEdit edit, RaceEntry? race)
    {
        _race = race;
        _database = database;
        Plan = plan;
        Options = options;
        Edit = edit;
    }

    public SweepPlan Plan { get; }

    public SubmissionOptions Options { get; }

    public SweepEdit Edit { get; }

    public static async Task<SubmissionSummary> SubmitAsync(Database database, SweepPlan plan, SubmissionOptions? options = null) =>
        await (await BeginAsync(database, plan, options ?? new SubmissionOptions())).StoreAsync();

    /// <summary>Deals with what the sweep already has. After this no run starts that the plan has dropped.</summary>
    public static async Task<SweepSubmission> BeginAsync(Database database, SweepPlan plan, SubmissionOptions options, CancellationToken token = default)
    {
        plan = await SolverVersions.ResolveAsync(database, plan, options.Solvers);
        var race = plan.IsRace ? new RaceEntry(plan) : null;
        var edit = await database.ReadAsync(db => SweepEdit.ReadAsync(db, plan, race?.Signature));
        if (!options.Yes)
            SpareOtherFiles(plan, options, edit);
        var submission = new SweepSubmission(database, plan, options, options.Fresh ? SweepEdit.None(plan) : edit, race);
        await database.WriteAsync(submission.OpenAsync, token);
        return submission;
    }

    public async Task<SubmissionSummary> StoreAsync(CancellationToken token = default)
    {
        foreach (var instances in BySize(Plan.Instances))
            await _database.WriteAsync(tx => AddInstancesAsync(tx, instances), token);
        foreach (var chunk in Plan.AllRuns.Chunk(RunsPerTransaction))
            await _database.WriteAsync(tx => AddRunsAsync(tx, chunk), token);
        return await _database.WriteAsync(EndAsync, token);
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

    private static void SpareOtherFiles(SweepPlan plan, SubmissionOptions options, SweepEdit edit)
    {
        var own = edit.OwnFile;
        var harmed = options.Fresh ? edit.RunsOfOthers : options.Prune ? edit.Unwanted.Count(run => run.IsUnfinished && run.File != own) : 0;
        if (harmed == 0)
            return;
        throw new UsageException(
            $"The sweep '{plan.Name}' has runs from {string.Join(" and ", edit.OtherFiles)}, and this would "
            + $"{(options.Fresh ? "delete" : "cancel")} {harmed} of them. Nothing was changed. "
            + $"Give {plan.File} a 'name' of its own, or go ahead with --yes.");
    }

    private async Task OpenAsync(Transaction tx)
    {
        var sweep = await tx.Db.Sweeps.AsTracking().SingleOrDefaultAsync(row => row.Name == Plan.Name)
            ?? tx.Db.Sweeps.Add(new SweepRow { Id = tx.NextId(), Name = Plan.Name, CreatedAt = tx.Now }).Entity;
        sweep.Priority = Plan.Priority;
        sweep.Definition = Plan.Definition;
        sweep.Files = Edit.Files;
        sweep.Solvers = [.. Plan.Demands.Union(sweep.Solvers ?? [])];
        sweep.IsSubmitting = true;
        sweep.IsCancelled = false;
        sweep.UpdatedAt = tx.Now;
        _sweepId = sweep.Id;
        _firstNewId = tx.Meta.LastId + 1;
        await (Options.Fresh ? tx.EmptyAsync(sweep.Id) : new Leftovers(tx, sweep.Id).ApplyAsync(Edit, Options.Prune));
        if (Edit.KeepsRace)
            return;
        await RaceEntry.ClearAsync(tx, sweep.Id);
        if (_race is null)
            return;
        await tx.Db.SaveChangesAsync();
        await _race.StartAsync(tx, sweep.Id);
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
            Name = Edit.Names.GetValueOrDefault(instance.Row.Id, instance.Name),
            Source = instance.Source,
            Turn = _race?.Turns[instance.Row.Id],
            KnownStatus = instance.Known?.Status,
            KnownValue = instance.Known?.Value,
            // An integer value written out in full is exact. One such as 1.2345e7 is rounded like any other.
            KnownTolerance = instance.Known is { HalfUnit: var half } && (!instance.Row.IsInteger || half > 0.5) ? half : 0,
        }));
    }

    private async Task AddRunsAsync(Transaction tx, PlannedRun[] planned)
    {
        await RequireLiveAsync(tx);
        var stored = await StoredRuns.ReadAsync(tx.Db, _sweepId, planned);
        var wanted = planned.Where(run => !stored.Own(run).Any()).ToList();
        var shared = new Dictionary<StoredRuns.Run, PlannedRun>();
        var missing = new List<PlannedRun>();
        foreach (var run in wanted)
        {
            if (!Options.Fresh && stored.Reusable(run) is { } reusable)
                shared.Add(reusable, run);
            else
                missing.Add(run);
        }
        var writer = new RunWriter(tx, _sweepId, oldestBounds: Options.Fresh ? _firstNewId : 0);
        var runs = missing.ConvertAll(run => new NewRun(run.Instance.Row.Id, run.Instance.Cost, run.Settings, run.Identity));
        var added = await writer.CreateAsync(runs, areHeld: _race is not null);
        var continued = Options.Fresh ? 0 : await Continuation.StartAsync(tx, added.Zip(missing, (id, run) => (id, run.Instance.Row.Id, run.Settings)));

        var file = Edit.OwnFile;
        var linked = added.Zip(missing, (id, run) => (Id: id, Run: run)).Concat(shared.Select(each => (each.Key.Id, Run: each.Value)));
        await tx.InsertAsync<SweepRunRow>(
            [.. linked.Select(
                each => new SweepRunRow { SweepId = _sweepId, RunId = each.Id, File = file, Entrant = _race?.NumberOf(each.Run) })]);
        if (_race is not null)
            await EnterAsync(
                tx, planned.SelectMany(run => stored.Own(run).Where(own => own.Entrant == 0).Select(own => (own.Id, _race.NumberOf(run)))));
        // One that another sweep had put last or held back is wanted now. A race lets its runs go in their turn.
        if (shared.Keys.Where(run => run.State != TaskState.Done).Select(run => run.Id).ToArray() is { Length: > 0 } unfinished)
            await tx.Tasks(unfinished).Where(task => !Plan.IsRace || task.Position < Positions.Held).PutBackAsync();
        var done = shared.Keys.Where(run => run.State == TaskState.Done).ToList();
        await tx.AddToCountsAsync(_sweepId, wanted.Count, done.Count, 0, 0, done.Sum(run => run.Seconds ?? 0));
        tx.Meta.QueueRevision++;
        _summary = new SubmissionSummary(
            _summary.Added + added.Count, _summary.Shared + shared.Count, _summary.Kept + planned.Length - wanted.Count, 0, _summary.Continued + continued);
    }

    /// <summary>Brings runs that the sweep already had into its race.</summary>
    private async Task EnterAsync(Transaction tx, IEnumerable<(long Id, int Entrant)> runs)
    {
        foreach (var same in runs.GroupBy(run => run.Entrant, run => run.Id))
        {
            var ids = same.ToArray();
            await tx.Db.SweepRuns.Where(link => link.SweepId == _sweepId && ids.Contains(link.RunId))
                .ExecuteUpdateAsync(set => set.SetProperty(link => link.Entrant, same.Key));
        }
    }

    private async Task<SubmissionSummary> EndAsync(Transaction tx)
    {
        var sweep = await RequireLiveAsync(tx);
        if (sweep.Cancelled > 0)
            await tx.RetryAsync(tx.Db.WantedRunsOf(_sweepId).Where(task => task.State == TaskState.Cancelled), _sweepId);
        await tx.AdoptAsync(sweep);
        await tx.Db.Sweeps.Where(row => row.Id == _sweepId).ExecuteUpdateAsync(set => set.SetProperty(row => row.IsSubmitting, false));
        if (_race is null)
            return _summary with { Leftover = sweep.Runs - sweep.Dropped - Plan.Runs };
        await new Race(tx, await tx.Db.Races.AsTracking().SingleAsync(race => race.SweepId == _sweepId)).ResumeAsync();
        return _summary with { Leftover = await tx.Db.SweepRuns.LongCountAsync(link => link.SweepId == _sweepId && link.Entrant == null && !link.IsDropped) };
    }

    private async Task<SweepRow> RequireLiveAsync(Transaction tx) =>
        await tx.Db.Sweeps.SingleOrDefaultAsync(sweep => sweep.Id == _sweepId && !sweep.IsCancelled)
            ?? throw new UnavailableException($"The sweep '{Plan.Name}' was cancelled or deleted while it was being stored.");
}
