using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;

namespace Quadrille.Worker;

/// <summary>
/// Instances and row bounds by content hash, compressed and in memory, within a size limit, so that a worker needs no disk.
/// What is missing is fetched from a coordinator a chunk at a time, and asked for again until it comes.
/// </summary>
internal sealed class BlobCache(Func<string, int, Task> request, CancellationToken stopping) : IDisposable
{
    private const long SizeLimit = 256L << 20;
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(3);

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = SizeLimit, CompactionPercentage = 0.25 });
    private readonly ConcurrentDictionary<string, Lazy<Task<byte[]?>>> _fetches = new();
    private readonly ConcurrentDictionary<(string Hash, int Index), TaskCompletionSource<Chunk>> _awaited = new();

    public void Keep(string hash, byte[] content) => _cache.Set(hash, content, new MemoryCacheEntryOptions { Size = Math.Min(content.Length + 256, SizeLimit / 2) });

    public void Receive(Chunk chunk)
    {
        if (_awaited.TryRemove((chunk.Hash, chunk.Index), out var waiting))
            waiting.TrySetResult(chunk);
    }

    /// <summary>The content; null if the database no longer holds it.</summary>
    public async ValueTask<byte[]?> GetAsync(string hash) =>
        _cache.Get<byte[]>(hash) ?? await _fetches.GetOrAdd(hash, _ => new Lazy<Task<byte[]?>>(() => FetchAsync(hash))).Value;

    public void Dispose() => _cache.Dispose();

    private async Task<byte[]?> FetchAsync(string hash)
    {
        try
        {
            var content = new MemoryStream();
            for (var (index, count) = (0, 1); index < count; index++)
            {
                var chunk = await FetchChunkAsync(hash, index);
                if ((count = chunk.Count) == 0)
                    return null;
                content.Write(chunk.Bytes);
            }
            var bytes = content.ToArray();
            Keep(hash, bytes);
            return bytes;
        }
        finally
        {
            _fetches.TryRemove(hash, out _);
        }
    }

    private async Task<Chunk> FetchChunkAsync(string hash, int index)
    {
        var arrival = _awaited[(hash, index)] = new TaskCompletionSource<Chunk>(TaskCreationOptions.RunContinuationsAsynchronously);
        while (!arrival.Task.IsCompleted)
        {
            stopping.ThrowIfCancellationRequested();
            await request(hash, index);
            await ((Task)arrival.Task).WaitAsync(AskAgainAfter, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        return await arrival.Task;
    }
}
