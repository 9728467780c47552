namespace Quadrille.Coordinator.Leasing;

/// <summary>
/// Ends the leases of workers that have gone silent. Silence means nothing while the coordinators, the broker or the database
/// are down, so no lease ends until ticks have come through all three for a whole lease without a break.
/// </summary>
internal static class LeaseClock
{
    private static readonly TimeSpan ForgetWorkersAfter = TimeSpan.FromDays(1);

    /// <summary>Notes a tick, and returns the number of leases that lapsed.</summary>
    public static async Task<int> TickAsync(Transaction tx, TimeSpan lease)
    {
        var meta = tx.Meta;
        if (meta.LastTick is null || tx.Now - meta.LastTick > lease / 2)
        {
            meta.HearingSince = tx.Now;
            var longAgo = tx.Now - ForgetWorkersAfter;
            await tx.Db.Workers.Where(worker => worker.AliveUntil < longAgo).ExecuteDeleteAsync();
        }
        meta.LastTick = tx.Now;
        return tx.Now - meta.HearingSince < lease ? 0 : await tx.LapseAsync(tx.Db.Tasks.Where(task => task.LeaseUntil < tx.Now));
    }
}
