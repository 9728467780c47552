namespace Quadrille.Coordinator.Recording;

/// <summary>Stores splits and finished ranges of row bounds. When a set is complete it is packed for the workers, and its runs are queued.</summary>
internal sealed class BoundsRecorder(Transaction tx)
{
    private readonly List<RowBoundRow> _rows = [];
    private readonly Dictionary<long, double> _seconds = [];
    private readonly Dictionary<long, byte[]> _splits = [];

    public void Add(TaskRow task, BoundsResult result)
    {
        var setId = task.BoundSetId!.Value;
        _seconds[setId] = _seconds.GetValueOrDefault(setId) + result.Seconds;
        if (task.Kind == TaskKind.Split)
        {
            _splits[setId] = new SharedBounds([], result.Content).Pack();
            return;
        }
        _rows.AddRange(RowBound.Unpack(result.Content).Select((row, k) =>
            new RowBoundRow { BoundSetId = setId, I = task.RowFrom + k + 1, U = row.U, V = row.V, L = row.L, M = row.M }));
    }

    /// <summary>The ranges' tasks must be marked as done first.</summary>
    public async Task SaveAsync()
    {
        if (_seconds.Count == 0)
            return;
        await tx.InsertAsync(_rows);
        var ids = _seconds.Keys.ToArray();
        var sets = await tx.Db.BoundSets.AsTracking().Where(set => ids.Contains(set.Id)).ToDictionaryAsync(set => set.Id);
        foreach (var set in sets.Values)
            set.Seconds += _seconds[set.Id];
        if (_splits.Count > 0)
        {
            await tx.StoreBlobsAsync([.. _splits.Select(split => (sets[split.Key].SplitHash = Blobs.HashOf(split.Value), split.Value))]);
            await tx.ReleaseAsync([.. _splits.Keys], TaskKind.Bounds);
        }

        var open = await tx.Db.Tasks.Where(task => ids.Contains(task.BoundSetId!.Value) && task.Kind == TaskKind.Bounds && task.State != TaskState.Done)
            .Select(task => task.BoundSetId!.Value).Distinct().ToListAsync();
        if (ids.Except(open).ToArray() is { Length: > 0 } complete)
        {
            var rows = (await tx.Db.RowBounds.Where(row => complete.Contains(row.BoundSetId)).OrderBy(row => row.BoundSetId).ThenBy(row => row.I).ToListAsync())
                .ToLookup(row => row.BoundSetId, row => new RowBound(row.U, row.V, row.L, row.M));
            var blobs = new List<(string, byte[])>();
            foreach (var set in complete.Select(id => sets[id]))
            {
                var split = set.SplitHash is { } hash ? SharedBounds.Unpack((await tx.Db.ReadBlobAsync(hash))!).Split : [];
                var content = new SharedBounds([.. rows[set.Id]], split).Pack();
                blobs.Add((set.Hash = Blobs.HashOf(content), content));
            }
            await tx.StoreBlobsAsync(blobs);
            await tx.ReleaseAsync(complete, TaskKind.Run);
        }
        await tx.Db.SaveChangesAsync();
    }
}
