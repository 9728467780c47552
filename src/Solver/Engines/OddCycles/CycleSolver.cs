using Quadrille.Solver.Backends;
using Quadrille.Solver.Heuristics;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.OddCycles;

/// <summary>
/// Branch and cut for sparse graphs, on an LP with a variable for each edge that says whether it is cut, and the odd-cycle
/// inequalities that it breaks. A decision's variable is an edge. The cuts hold everywhere, so all nodes share one warm LP.
/// </summary>
internal sealed class CycleSolver : NodeSolver, IDisposable
{
    private const int CyclesPerNode = 3;

    /// <summary>A node branches when this many more rounds at its present pace would not prune it.</summary>
    private const double Patience = 100;

    private readonly SolveMonitor _monitor;
    private readonly Entry[] _edges;
    private readonly (int Neighbour, int Edge)[][] _adjacent;
    private readonly CycleSeparator _separator;
    private readonly HighsLp _lp;
    private readonly FlipState _point;
    private readonly List<(sbyte[] States, double Bound)> _nodes = [];

    public CycleSolver(SolveMonitor monitor)
    {
        var graph = new SpinGraph(monitor.Form);
        _edges = [.. Enumerable.Range(0, graph.Size).SelectMany(a => graph.EdgesOf(a).Where(edge => edge.Key > a).Select(edge => new Entry(a, edge.Key, edge.Value / 2)))];
        var ends = _edges.Index().SelectMany(edge => new[] { (Vertex: edge.Item.Row, End: (edge.Item.Column, edge.Index)), (Vertex: edge.Item.Column, End: (edge.Item.Row, edge.Index)) })
            .ToLookup(end => end.Vertex, end => end.End);
        _adjacent = [.. Enumerable.Range(0, graph.Size).Select(vertex => ends[vertex].ToArray())];
        (_monitor, _separator, _point) = (monitor, new CycleSeparator(_edges, _adjacent), new FlipState(monitor));
        _lp = new HighsLp([.. _edges.Select(edge => edge.Value)]);
    }

    public override int NodesPerMillisecond => 0;

    public override double? Work => _lp.Work;

    public override void Reset()
    {
        _nodes.Clear();
        _nodes.Add(([.. _edges.Select(_ => (sbyte)-1)], double.NegativeInfinity));
    }

    public override bool Enter(int depth, Decision decision)
    {
        var (states, value) = ((sbyte[])_nodes[depth].States.Clone(), (sbyte)(decision.Value ? 1 : 0));
        _nodes.RemoveRange(depth + 1, _nodes.Count - depth - 1);
        _nodes.Add((states, _nodes[depth].Bound));
        states[decision.Variable] = value;
        return _nodes[depth].States[decision.Variable] != 1 - value;
    }

    public override double Solve(int depth, Branches children)
    {
        var (states, bound) = _nodes[depth];
        var pace = double.PositiveInfinity;
        for (var round = 0; !_monitor.ShouldStop; round++)
        {
            var value = _lp.Solve(states, _monitor.Interlude, _monitor.Token);
            (pace, bound) = (round < 2 ? value - bound : (0.7 * pace) + (0.3 * (value - bound)), Math.Max(bound, value));
            if (double.IsFinite(value) && bound <= _monitor.Cutoff)
                Round(_lp.Values);
            if (bound > _monitor.Cutoff || double.IsPositiveInfinity(bound))
                return bound;
            if (depth == 0 && _monitor.Settings.Threads == 1)
                _monitor.RaiseBound(bound);
            FixByReducedCosts(states, value);
            var isFractional = Array.Exists(_lp.Values, z => Math.Abs(z - 0.5) < 0.499);
            if (!double.IsFinite(value) || (isFractional && round > (depth == 0 ? 30 : 3) && pace * Patience < _monitor.Cutoff - bound) || !AddCycles())
                break;
        }
        _nodes[depth] = (states, bound);

        var free = Enumerable.Range(0, _edges.Length).Where(e => states[e] < 0).ToList();
        if (free.Count == 0)
        {
            // The one point left is a cut only if rounding gives it back.
            Round([.. states.Select(state => (double)state)]);
            return double.PositiveInfinity;
        }
        var branch = free.MaxBy(e => Math.Abs(_edges[e].Value) * (1e-6 + (_lp.Values[e] * (1 - _lp.Values[e]))));
        children.Add(new Decision(branch, _lp.Values[branch] > 0.5), bound);
        children.Add(new Decision(branch, !(_lp.Values[branch] > 0.5)), bound);
        return bound;
    }

    public void Dispose() => _lp.Dispose();

    private bool AddCycles()
    {
        var cycles = _separator.Separate(_lp.Values, CyclesPerNode * _adjacent.Length, _monitor.Token);
        if (cycles.Count > 0)
            _lp.ReplaceIdleRows(cycles.Select(cycle => new Constraint(
                "", Array.ConvertAll(cycle, member => member >> 1), Array.ConvertAll(cycle, member => (member & 1) == 0 ? 1.0 : -1), 1 - cycle.Count(member => (member & 1) == 1), double.PositiveInfinity)));
        return cycles.Count > 0;
    }

    private void FixByReducedCosts(sbyte[] states, double value)
    {
        for (var e = 0; e < states.Length; e++)
        {
            if (states[e] < 0 && value + Math.Abs(_lp.ReducedCosts[e]) > _monitor.Cutoff)
                states[e] = (sbyte)(_lp.ReducedCosts[e] > 0 ? 0 : 1);
        }
    }

    /// <summary>Follows a spanning tree of the most decided edges, and then flips vertices while that helps.</summary>
    private void Round(double[] z)
    {
        var (sides, open) = (new bool?[_adjacent.Length], new PriorityQueue<(int Vertex, bool Side), double>());
        for (var root = 0; root < sides.Length; root++)
        {
            for (open.Enqueue((root, false), 0); open.TryDequeue(out var next, out _);)
            {
                if (sides[next.Vertex] is not null)
                    continue;
                sides[next.Vertex] = next.Side;
                foreach (var (neighbour, edge) in _adjacent[next.Vertex].Where(end => sides[end.Neighbour] is null))
                    open.Enqueue((neighbour, next.Side != z[edge] > 0.5), -Math.Abs(z[edge] - 0.5));
            }
        }
        foreach (var i in Enumerable.Range(0, _point.N).Where(i => _point[i] != sides[i + 1]))
            _point.Flip(i);
        for (int i = 0, idle = 0; idle < _point.N; i = (i + 1) % _point.N, idle++)
        {
            if (_point.Delta[i] >= -_point.Noise)
                continue;
            _point.Flip(i);
            idle = 0;
        }
        if (_point.Value < _monitor.Incumbent + _point.Noise)
            _monitor.Offer([.. Enumerable.Range(0, _point.N).Where(i => _point[i])]);
    }
}
