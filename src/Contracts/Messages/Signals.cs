namespace Quadrille.Contracts.Messages;

/// <summary>Wakes the idle workers because tasks were queued, or all workers because some were withdrawn.</summary>
internal sealed record WorkChanged(Guid DatabaseId, bool Withdrawn);

/// <summary>A coordinator's note to the shared queue. Its arrival shows that the heartbeats sent before it have arrived too.</summary>
internal sealed record Tick(Guid DatabaseId);

/// <summary>A starting coordinator asks which others are live on the virtual host.</summary>
internal sealed record RollCall(Guid DatabaseId);

internal sealed record RollCallAnswer(Guid DatabaseId, string Host);

/// <summary>Asks for one chunk of an instance or of its row bounds.</summary>
internal sealed record ChunkRequest(Guid DatabaseId, string Hash, int Index);

/// <summary>One of Count chunks. A Count of 0 says that the database holds no such content.</summary>
internal sealed record Chunk(string Hash, int Index, int Count, byte[] Bytes);
