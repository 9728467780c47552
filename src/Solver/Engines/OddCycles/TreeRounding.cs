using System.Runtime.CompilerServices;
using Quadrille.Solver.Heuristics;

namespace Quadrille.Solver.Engines.OddCycles;

/// <summary>
/// Makes a cut from an LP's point: it follows a spanning tree of the most decided edges, and then flips variables while that helps.
/// </summary>
internal sealed class TreeRounding(SolveMonitor monitor)
{
    private readonly FlipState _point = new(monitor);
    private readonly PriorityQueue<(int Vertex, bool Side), double> _open = new();

    [MethodImpl(Lanes.Hot)]
    public void Offer(CycleRelaxation lp)
    {
        var sides = Sides(lp);
        for (var i = 0; i < _point.N; i++)
        {
            if (_point[i] != (lp.Graph.SideOf(i + 1, sides) != lp.Graph.SideOf(0, sides)))
                _point.Flip(i);
        }
        // With no edge left this is the node's one point, which a descent in rounded numbers must not pass over.
        if (lp.Graph.Edges.Length == 0)
            monitor.Offer(Ones());
        for (int i = 0, idle = 0; idle < _point.N; i = (i + 1) % _point.N, idle++)
        {
            if (_point.Delta[i] >= -_point.Noise)
                continue;
            _point.Flip(i);
            idle = 0;
        }
        if (_point.Value < monitor.Incumbent + _point.Noise)
            monitor.Offer(Ones());
    }

    private int[] Ones() => [.. Enumerable.Range(0, _point.N).Where(i => _point[i])];

    [MethodImpl(Lanes.Hot)]
    private bool[] Sides(CycleRelaxation lp)
    {
        var z = lp.Centre;
        var sides = new bool[lp.Graph.Size];
        var isPlaced = new bool[lp.Graph.Size];
        for (var root = 0; root < sides.Length; root++)
        {
            for (_open.Enqueue((root, false), 0); _open.TryDequeue(out var next, out _);)
            {
                if (isPlaced[next.Vertex])
                    continue;
                isPlaced[next.Vertex] = true;
                sides[next.Vertex] = next.Side;
                foreach (var (neighbour, edge) in lp.Graph.EndsAt(next.Vertex))
                {
                    if (!isPlaced[neighbour])
                        _open.Enqueue((neighbour, next.Side != z[edge] > 0.5), -Math.Abs(z[edge] - 0.5));
                }
            }
        }
        return sides;
    }
}
