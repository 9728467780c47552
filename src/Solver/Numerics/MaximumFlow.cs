using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Numerics;

/// <summary>Dinic's maximum flow, in integers. Arcs come in pairs: the reverse of arc a is a ^ 1.</summary>
internal sealed class MaximumFlow
{
    private readonly int[] _levels;
    private readonly int[] _next;
    private readonly int[] _queue;

    public MaximumFlow(int nodes, int[] heads, long[] capacities)
    {
        Heads = heads;
        Residuals = capacities;
        Starts = new int[nodes + 1];
        Arcs = new int[heads.Length];
        for (var arc = 0; arc < heads.Length; arc++)
            Starts[heads[arc ^ 1] + 1]++;
        for (var node = 0; node < nodes; node++)
            Starts[node + 1] += Starts[node];
        _next = Starts[..nodes];
        for (var arc = 0; arc < heads.Length; arc++)
            Arcs[_next[heads[arc ^ 1]]++] = arc;
        _levels = new int[nodes];
        _queue = new int[nodes];
    }

    public int[] Heads { get; }

    public long[] Residuals { get; }

    /// <summary>The arcs that leave a node are <see cref="Arcs"/> from its start to the next one's.</summary>
    public int[] Starts { get; }

    public int[] Arcs { get; }

    /// <summary>The arcs that it has looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>Adds flow until no more fits, and returns how much. Null if it was cancelled.</summary>
    public long? Push(int source, int sink, CancellationToken token)
    {
        var total = 0L;
        while (Level(source, sink))
        {
            if (token.IsCancellationRequested)
                return null;
            total += Block(source, sink);
        }
        return total;
    }

    /// <summary>Gives each node its distance from the source, and returns whether the sink has one.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Level(int source, int sink)
    {
        Array.Fill(_levels, -1);
        _levels[source] = 0;
        _queue[0] = source;
        for (int first = 0, count = 1; first < count && _levels[sink] < 0; first++)
        {
            var node = _queue[first];
            Steps += Starts[node + 1] - Starts[node];
            for (var k = Starts[node]; k < Starts[node + 1]; k++)
            {
                var head = Heads[Arcs[k]];
                if (_levels[head] >= 0 || Residuals[Arcs[k]] == 0)
                    continue;
                _levels[head] = _levels[node] + 1;
                _queue[count++] = head;
            }
        }
        return _levels[sink] >= 0;
    }

    /// <summary>Saturates all shortest paths, by a depth-first search that never tries an arc twice.</summary>
    [MethodImpl(Lanes.Hot)]
    private long Block(int source, int sink)
    {
        Array.Copy(Starts, _next, _next.Length);
        var path = _queue;
        var total = 0L;
        var length = 0;
        for (var node = source; node != source || _next[source] < Starts[source + 1]; node = length == 0 ? source : Heads[path[length - 1]])
        {
            if (node == sink)
            {
                total += Augment(path, ref length);
                continue;
            }
            ref var k = ref _next[node];
            while (k < Starts[node + 1] && (Residuals[Arcs[k]] == 0 || _levels[Heads[Arcs[k]]] != _levels[node] + 1))
                k++;
            if (k < Starts[node + 1])
                path[length++] = Arcs[k];
            else if (length > 0)
                _levels[Heads[path[--length]]] = -1;
        }
        return total;
    }

    /// <summary>Fills the path, and cuts it back to before its first full arc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Augment(int[] path, ref int length)
    {
        var narrowest = 0;
        for (var k = 1; k < length; k++)
            narrowest = Residuals[path[k]] < Residuals[path[narrowest]] ? k : narrowest;
        var amount = Residuals[path[narrowest]];
        for (var k = 0; k < length; k++)
        {
            Residuals[path[k]] -= amount;
            Residuals[path[k] ^ 1] += amount;
        }
        length = narrowest;
        return amount;
    }
}
