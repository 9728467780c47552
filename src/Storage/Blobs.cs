using System.Security.Cryptography;
using Quadrille.Contracts.Messages;

namespace Quadrille.Storage;

/// <summary>Content by hash: instances and packed row bounds, in chunks that fit a message.</summary>
internal static class Blobs
{
    private const int ChunkBytes = 1 << 20;
    private const int SmallBytes = 16 << 10;

    public static string HashOf(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content), 0, 16);

    /// <summary>Stores the contents that are not there yet.</summary>
    public static async Task StoreBlobsAsync(this Transaction transaction, IReadOnlyCollection<(string Hash, byte[] Content)> blobs)
    {
        var hashes = blobs.Select(blob => blob.Hash).ToArray();
        var stored = await transaction.Db.Chunks.Where(chunk => hashes.Contains(chunk.Hash) && chunk.Number == 0).Select(chunk => chunk.Hash).ToHashSetAsync();
        await transaction.InsertAsync<ChunkRow>(
        [
            .. from blob in blobs
               where stored.Add(blob.Hash)
               let pieces = blob.Content.Chunk(ChunkBytes).DefaultIfEmpty([]).ToArray()
               from piece in pieces.Index()
               select new ChunkRow { Hash = blob.Hash, Number = piece.Index, Count = pieces.Length, Bytes = piece.Item },
        ]);
    }

    public static async Task<Chunk> ReadChunkAsync(this QuadrilleContext db, string hash, int index) =>
        await db.Chunks.Where(chunk => chunk.Hash == hash && chunk.Number == index).AsMessages().SingleOrDefaultAsync() ?? new Chunk(hash, index, 0, []);

    /// <summary>Those of the contents that are small enough to travel with their tasks.</summary>
    public static Task<List<Chunk>> ReadSmallBlobsAsync(this QuadrilleContext db, string[] hashes) =>
        db.Chunks.Where(chunk => hashes.Contains(chunk.Hash) && chunk.Count == 1 && chunk.Bytes.Length <= SmallBytes).AsMessages().ToListAsync();

    /// <summary>The whole content, or null if there is none.</summary>
    public static async Task<byte[]?> ReadBlobAsync(this QuadrilleContext db, string hash)
    {
        var content = new MemoryStream();
        var found = false;
        await foreach (var bytes in db.Chunks.Where(chunk => chunk.Hash == hash).OrderBy(chunk => chunk.Number).Select(chunk => chunk.Bytes).AsAsyncEnumerable())
        {
            content.Write(bytes);
            found = true;
        }
        return found ? content.ToArray() : null;
    }

    private static IQueryable<Chunk> AsMessages(this IQueryable<ChunkRow> chunks) => chunks.Select(chunk => new Chunk(chunk.Hash, chunk.Number, chunk.Count, chunk.Bytes));
}
