using Quadrille.Coordinator.Sweeps;

namespace Quadrille.Coordinator.Progress;

/// <summary>The progress of the runs that one transaction touches.</summary>
internal sealed class ProgressStore(Transaction tx)
{
    private readonly Dictionary<long, RunProgress> _runs = [];
    private readonly HashSet<long> _ended = [];

    public bool Holds(long runId) => _runs.ContainsKey(runId);

    /// <summary>A run that has no row yet gets one. Null if the run has been deleted.</summary>
    public async Task<RunProgress?> LoadAsync(long runId, TaskRow? task = null)
    {
        await LoadAsync([runId], id => id == runId ? task : null);
        return _runs.GetValueOrDefault(runId);
    }

    /// <summary>Loads many in one query. <paramref name="known"/> gives the task rows that the transaction already keeps up to date.</summary>
    public async Task LoadAsync(IEnumerable<long> runIds, Func<long, TaskRow?> known)
    {
        var ids = runIds.Where(id => !_runs.ContainsKey(id)).Distinct().ToArray();
        if (ids.Length == 0)
            return;
        var rows = await tx.Db.Progress.AsTracking().Where(row => ids.Contains(row.RunId)).ToDictionaryAsync(row => row.RunId);
        var runs = await (
            from task in tx.Tasks(ids)
            join run in tx.Db.Runs on task.Id equals run.Id
            join instance in tx.Db.Instances on task.InstanceId equals instance.Id
            select new { Task = task, Run = run, instance.Sense }).ToListAsync();
        foreach (var run in runs)
        {
            var id = run.Task.Id;
            var row = rows.GetValueOrDefault(id) ?? tx.Db.Progress.Add(new ProgressRow { RunId = id }).Entity;
            _runs[id] = new RunProgress(row, known(id) ?? run.Task, run.Run.ToSettings(), run.Sense == "min" ? 1 : -1);
        }
    }

    /// <summary>Notes that a run has its result. Its row is dropped, or kept for a run with a longer limit.</summary>
    public async Task EndAsync(TaskRow task, SolveResult result)
    {
        if (SolveSettings.MayBeContinued(result) && await LoadAsync(task.Id, task) is { } run && run.Settings.CanBeContinued(result))
            run.Row.Lineage = Continuation.Lineage(task.InstanceId, run.Settings);
        else
            _ended.Add(task.Id);
    }

    public async Task SaveAsync()
    {
        foreach (var (id, run) in _runs)
        {
            if (_ended.Contains(id))
                tx.Db.Entry(run.Row).State = EntityState.Detached;
            else
                run.Save(tx.Now);
        }
        if (_ended.ToArray() is { Length: > 0 } ended)
            await tx.Db.Progress.Where(row => ended.Contains(row.RunId)).ExecuteDeleteAsync();
    }
}
