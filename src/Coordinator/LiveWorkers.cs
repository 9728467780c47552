namespace Quadrille.Coordinator;

/// <summary>The workers that have been heard from within their lease, and have not left.</summary>
internal static class LiveWorkers
{
    public static IQueryable<WorkerRow> LiveWorkersAt(this QuadrilleContext db, DateTime now) =>
        db.Workers.Where(worker => worker.AliveUntil > now && !worker.HasLeft);

    public static Task<int> CountLiveSlotsAsync(this Transaction tx) => tx.Db.LiveWorkersAt(tx.Now).SumAsync(worker => worker.Slots);
}
