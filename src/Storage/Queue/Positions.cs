namespace Quadrille.Storage.Queue;

/// <summary>
/// The order of a sweep's queue: row bounds at negative positions, then the runs by id, then whatever its file no longer asks for.
/// </summary>
internal static class Positions
{
    /// <summary>From here on stand the tasks that a sweep keeps although its file no longer asks for them.</summary>
    public const long Leftovers = 1L << 62;

    /// <summary>The scheduler finds slices through their run, so in the queue they stand out of the way.</summary>
    public const long OfSlices = long.MaxValue;

    private const int IdBits = 48;

    /// <summary>Sets of bounds go by the order of magnitude of their time, so that a large instance does not hold up the small ones.</summary>
    public static long OfBounds(long taskId, double expectedSeconds) => long.MinValue + ((long)Math.Log2(1 + expectedSeconds) << IdBits) + taskId;

    public static Task PutLastAsync(this IQueryable<TaskRow> tasks) => tasks.Where(task => task.Position < Leftovers).ExecuteUpdateAsync(set => set
        .SetProperty(task => task.Position, task => Leftovers + (task.Kind == TaskKind.Run ? task.Position : task.Position - long.MinValue)));

    public static Task PutBackAsync(this IQueryable<TaskRow> tasks) => tasks.Where(task => task.Position >= Leftovers).ExecuteUpdateAsync(set => set
        .SetProperty(task => task.Position, task => task.Position - Leftovers + (task.Kind == TaskKind.Run ? 0 : long.MinValue)));
}
