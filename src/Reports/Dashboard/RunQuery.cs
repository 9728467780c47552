using System.Linq.Expressions;

namespace Quadrille.Reports.Dashboard;

internal sealed record RunPage(IReadOnlyList<ResultRecord> Runs, bool HasMore);

/// <summary>A page of a sweep's runs. It gives no total, which would take a pass over all of them.</summary>
/// <param name="Instance">Only instances whose name contains this.</param>
/// <param name="Method">Only this method.</param>
/// <param name="State">Only this state.</param>
/// <param name="Status">Only this status.</param>
/// <param name="Sort">A column, with a minus before it for descending order. Sorting by a result's column lists the runs that have a value in it.</param>
/// <param name="Offset">The runs to skip.</param>
/// <param name="Limit">The runs to return, 500 at most.</param>
internal sealed record RunQuery(string? Instance, string? Method, string? State, string? Status, string? Sort, int Offset = 0, int Limit = 50)
{
    private static readonly string[] Sorts = ["run_id", "instance", "method", "seed", "state", "status", "objective", "bound", "gap", "seconds", "nodes", "iterations"];

    public static IQueryable<ResultRecord> Records(QuadrilleContext db, string sweep) => db.Database.SqlQuery<ResultRecord>($"SELECT * FROM results WHERE sweep = {sweep}");

    public async Task<RunPage> ReadAsync(QuadrilleContext db, SweepRow sweep)
    {
        if (Offset < 0 || Limit is < 1 or > 500)
            throw new UsageException("offset must not be negative, and limit must be from 1 to 500.");
        // The ids come from the tables, where the planner sees that it can stop after one page. The view hides that.
        var ids = await Sorted(await FilteredAsync(db, sweep.Id)).Select(row => row.Id).Skip(Offset).Take(Limit + 1).ToArrayAsync();
        var records = await Records(db, sweep.Name).Where(record => ids.Contains(record.RunId)).ToListAsync();
        return new RunPage([.. records.OrderBy(record => Array.IndexOf(ids, record.RunId)).Take(Limit)], ids.Length > Limit);
    }

    private async Task<IQueryable<Row>> FilteredAsync(QuadrilleContext db, long sweepId)
    {
        var rows =
            from link in db.SweepRuns
            where link.SweepId == sweepId
            from task in db.Tasks.Where(task => task.Id == link.RunId).DefaultIfEmpty()
            from run in db.Runs.Where(run => run.Id == link.RunId).DefaultIfEmpty()
            from result in db.Results.Where(result => result.RunId == link.RunId).DefaultIfEmpty()
            from named in db.SweepInstances.Where(named => named.SweepId == sweepId && named.InstanceId == task.InstanceId).DefaultIfEmpty()
            select new Row { Id = link.RunId, Task = task, Run = run, Result = result, Name = named.Name };
        if (!string.IsNullOrEmpty(Instance))
        {
            var pattern = $"%{Instance.Replace("!", "!!").Replace("%", "!%").Replace("_", "!_")}%";
            var matching = await db.SweepInstances.Where(named => named.SweepId == sweepId && EF.Functions.Like(named.Name, pattern, "!")).Select(named => named.InstanceId).ToArrayAsync();
            // For one instance the index gives the runs in order. For several they are all read and sorted.
            rows = matching is [var only] ? rows.Where(row => row.Task.InstanceId == only) : rows.Where(row => matching.Contains(row.Task.InstanceId));
        }
        if (Word<Method>(Method, "method") is { } method)
            rows = rows.Where(row => row.Run.Method == method);
        if (Word<SolveStatus>(Status, "status") is { } status)
            rows = rows.Where(row => row.Result.Status == status);
        return Word<TaskState>(State, "state") switch
        {
            null => rows,
            TaskState.Queued => rows.Where(row => row.Task.State == TaskState.Queued || row.Task.State == TaskState.Waiting),
            var state => rows.Where(row => row.Task.State == EF.Constant(state.Value)),
        };
    }

    private IQueryable<Row> Sorted(IQueryable<Row> rows)
    {
        var isDescending = Sort is ['-', ..];
        return (Sort ?? "").TrimStart('-') switch
        {
            "" or "run_id" => isDescending ? rows.OrderByDescending(row => row.Id) : rows.OrderBy(row => row.Id),
            "instance" => By(rows, row => row.Name),
            "method" => By(rows, row => row.Run.Method),
            "seed" => By(rows, row => row.Run.Seed ?? -1),
            "state" => By(rows, row => row.Task.State),
            "status" => By(rows.Where(row => row.Result != null), row => row.Result.Status),
            "objective" => By(rows.Where(row => row.Result.Objective != null), row => row.Result.Objective),
            "bound" => By(rows.Where(row => row.Result.Bound != null), row => row.Result.Bound),
            "gap" => By(rows.Where(row => row.Result.Gap != null), row => row.Result.Gap),
            "seconds" => By(rows.Where(row => row.Result != null), row => row.Result.Seconds),
            "nodes" => By(rows.Where(row => row.Result != null), row => row.Result.Nodes),
            "iterations" => By(rows.Where(row => row.Result != null), row => row.Result.Iterations),
            var other => throw new UsageException(Words.Unknown("column to sort by", other, Sorts)),
        };

        IQueryable<Row> By<T>(IQueryable<Row> some, Expression<Func<Row, T>> key) => (isDescending ? some.OrderByDescending(key) : some.OrderBy(key)).ThenBy(row => row.Id);
    }

    private static T? Word<T>(string? text, string what) where T : struct, Enum => string.IsNullOrEmpty(text) ? null : Words.Parse<T>(text, what);

    private sealed class Row
    {
        public long Id { get; init; }

        public required TaskRow Task { get; init; }

        public required RunRow Run { get; init; }

        public required ResultRow Result { get; init; }

        public required string Name { get; init; }
    }
}
