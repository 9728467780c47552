namespace Quadrille.Worker;

/// <summary>Puts large orders together from their parts.</summary>
internal sealed class OrderParts
{
    /// <summary>Beyond this many unfinished orders, the oldest has lost a part.</summary>
    private const int MostUnfinished = 8;

    private readonly OrderedDictionary<Guid, SortedDictionary<int, byte[]>> _unfinished = [];

    /// <summary>Returns the order that this part completes, if it does.</summary>
    public WorkOrder? Add(MessagePart part)
    {
        if (_unfinished.TryAdd(part.Message, []) && _unfinished.Count > MostUnfinished)
            _unfinished.RemoveAt(0);
        var parts = _unfinished[part.Message];
        parts[part.Index] = part.Bytes;
        if (parts.Count < part.Count)
            return null;
        _unfinished.Remove(part.Message);
        return MessagePart.Join<WorkOrder>(parts.Values);
    }
}
