namespace Quadrille.Coordinator.Progress;

/// <summary>The sums over a run's slices. The bound is a <see cref="Subtree.RunBound"/>.</summary>
internal sealed record Census(int Slices, int Running, int Subtrees, double Share, double RunBound, long Moves)
{
    public static Census None { get; } = new(0, 0, 0, 0, double.PositiveInfinity, 0);

    public int Queued => Slices - Running;

    public Census With(SliceRow queued) => new(
        Slices + 1, Running, Subtrees + queued.Subtrees, Share + queued.Share, Math.Min(RunBound, queued.RunBound), Moves + (queued.Moves ?? 0));
}

/// <summary>The slices of spread runs in the database.</summary>
internal static class SliceRows
{
    public static void Fill(this SliceRow slice, Frontier frontier)
    {
        slice.Frontier = Packing.Pack(frontier with { Floor = double.PositiveInfinity, RunFloor = double.PositiveInfinity });
        slice.Subtrees = frontier.Open.Length;
        slice.Share = frontier.Open.Sum(subtree => subtree.Share);
        slice.Bound = frontier.Open.Select(subtree => subtree.Bound).DefaultIfEmpty(double.PositiveInfinity).Min();
        slice.RunBound = frontier.Open.Select(subtree => subtree.RunBound).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    public static async Task InsertSlicesAsync(this Transaction tx, TaskRow run, List<SliceRow> slices)
    {
        await tx.InsertAsync(slices.ConvertAll(slice => new TaskRow
        {
            Id = slice.Id,
            Kind = TaskKind.Slice,
            State = TaskState.Queued,
            SweepId = run.SweepId,
            Position = Positions.OfSlices,
            InstanceId = run.InstanceId,
            Threads = run.Threads,
            MemoryBytes = run.MemoryBytes,
        }));
        await tx.InsertAsync(slices);
    }

    public static async Task<Census> CountSlicesAsync(this Transaction tx, long runId)
    {
        var census =
            from slice in tx.Db.Slices
            where slice.RunId == runId
            join task in tx.Db.Tasks on slice.Id equals task.Id
            group new { slice.Subtrees, slice.Share, slice.RunBound, slice.Moves, task.State } by slice.RunId into slices
            select new Census(
                slices.Count(),
                slices.Count(slice => slice.State == TaskState.Running),
                slices.Sum(slice => slice.Subtrees),
                slices.Sum(slice => slice.Share),
                slices.Min(slice => slice.RunBound),
                slices.Sum(slice => slice.Moves) ?? 0);
        return await census.SingleOrDefaultAsync() ?? Census.None;
    }

    /// <summary>Puts the subtrees of a run's slices back into its checkpoint, and deletes the slices.</summary>
    public static async Task GatherAsync(this Transaction tx, RunProgress run)
    {
        if (run.Row.Slices is not { } expected)
            return;
        var id = run.Task.Id;
        var slices = await tx.Db.Slices.Where(slice => slice.RunId == id).OrderByDescending(slice => slice.Bound).Select(slice => slice.Frontier).ToListAsync();
        if (run.State is { Stages: [.., { Frontier: { } frontier } stage] } state)
        {
            Subtree[] open = [.. slices.SelectMany(packed => Packing.Unpack<Frontier>(packed).Open)];
            // If a slice is missing, nobody knows what was in it, and the search starts again.
            run.State = state.WithLast(stage with { Frontier = slices.Count == expected ? frontier with { Open = open } : null });
        }
        if (await tx.Db.SlicesWhere(slice => slice.RunId == id).ExecuteDeleteAsync() > 0)
            tx.Meta.WithdrawalRevision++;
        run.Row.Slices = null;
        run.Row.CountedUntil = null;
    }
}
