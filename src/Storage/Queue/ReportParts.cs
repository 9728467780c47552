using Quadrille.Contracts.Messages;

namespace Quadrille.Storage.Queue;

/// <summary>Puts large reports together from their parts.</summary>
internal static class ReportParts
{
    /// <summary>A report that is still unfinished after this time has lost a part, and has long been sent again.</summary>
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(10);

    /// <summary>Returns the report that this part completes, if it does.</summary>
    public static async Task<WorkerReport?> AddPartAsync(this Database database, MessagePart part)
    {
        var pieces = await database.WriteAsync(async tx =>
        {
            var longAgo = tx.Now - KeptFor;
            await tx.Db.Parts.Where(row => row.ArrivedAt < longAgo || (row.Message == part.Message && row.Number == part.Index)).ExecuteDeleteAsync();
            await tx.InsertAsync([new PartRow { Message = part.Message, Number = part.Index, Bytes = part.Bytes, ArrivedAt = tx.Now }]);
            var arrived = tx.Db.Parts.Where(row => row.Message == part.Message);
            if (await arrived.CountAsync() < part.Count)
                return null;
            var all = await arrived.OrderBy(row => row.Number).Select(row => row.Bytes).ToListAsync();
            await arrived.ExecuteDeleteAsync();
            return all;
        });
        return pieces is null ? null : MessagePart.Join<WorkerReport>(pieces);
    }
}
