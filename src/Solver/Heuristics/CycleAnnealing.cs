using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// Simulated annealing over the flows of a <see cref="Network"/>. In the residual graph an arc at 0 runs forward and one at 1 backward.
/// A move flips a short cycle of that graph, which reroutes part of the flow, so the rows always hold. Augmenting paths give the first flow.
/// </summary>
internal sealed class CycleAnnealing : LocalSearch
{
    private const int None = -1;
    private const int MovesPerArc = 30;

    /// <summary>Each cooling is twice as long as the last, up to this many short runs.</summary>
    private const int LongestCooling = 64;

    // The temperatures, as shares of the mean size of a move's change.
    private const double Hot = 0.6;
    private const double Cold = 0.03;

    /// <summary>The share of the moves that start at any arc. The others start at one that has flow.</summary>
    private const double AnyArcShare = 0.1;

    /// <summary>The search for a cycle passes over this share of the arcs, since the shortest cycles alone do not reach every flow.</summary>
    private const double SkippedShare = 0.1;

    private readonly Network _network;
    private readonly FlipState _x;
    private readonly int[] _queue;
    private readonly int[] _reachedBy;
    private readonly long[] _seenIn;
    private readonly List<int> _cycle = [];
    private readonly bool _hasFlow;
    private long _searches;
    private long _coolingStart;
    private long _coolingLength;
    private double _meanChange;

    public CycleAnnealing(SolveMonitor monitor, int stream, Network network) : base(monitor, stream)
    {
        _network = network;
        _x = new FlipState(monitor);
        _queue = new int[network.Supplies.Length];
        _reachedBy = new int[network.Supplies.Length];
        _seenIn = new long[network.Supplies.Length];
        _coolingLength = ShortRun;
        _hasFlow = Augment();
        if (_hasFlow)
            _x.Consider();
    }

    public override long ShortRun => (long)MovesPerArc * _x.N;

    public override string Name => "cycle-annealing";

    public override void MoveTo(bool[] point) => _x.MoveTo(point);

    [MethodImpl(Lanes.Hot)]
    protected override void Move()
    {
        if (!_hasFlow || !FindCycle(PickArc()))
            return;
        var change = 0.0;
        for (var k = 0; k < _cycle.Count; k++)
        {
            change += _x.Delta[_cycle[k]];
            for (var earlier = 0; earlier < k; earlier++)
                change += _x.Direction(_cycle[k]) * _x.Direction(_cycle[earlier]) * _x.Pair(_cycle[k], _cycle[earlier]);
        }
        _meanChange += (Math.Abs(change) - _meanChange) / Math.Min(Moves + 1, ShortRun);
        if (change > -Temperature() * Math.Log(1 - Random.Unit()))
            return;
        _cycle.ForEach(arc => _x.Flip(arc));
        _x.Consider();
    }

    protected override void Flush() => _x.Save();

    private double Temperature()
    {
        if (Moves >= _coolingStart + _coolingLength)
        {
            _coolingStart = Moves;
            _coolingLength = Math.Min(2 * _coolingLength, LongestCooling * ShortRun);
        }
        return _meanChange * Hot * Math.Pow(Cold / Hot, (double)(Moves - _coolingStart) / _coolingLength);
    }

    private int PickArc()
    {
        var arc = Random.Below(_x.N);
        var tries = Random.Unit() < AnyArcShare ? 0 : _x.N;
        for (; tries > 0 && !_x[arc]; tries--)
            arc = Random.Below(_x.N);
        return arc;
    }

    /// <summary>Sends each supply along shortest paths. Returns false if one has no way, and so no flow exists.</summary>
    private bool Augment()
    {
        long[] supplies = [.. _network.Supplies];
        for (var source = 0; source < supplies.Length; source++)
        {
            for (; supplies[source] > 0; supplies[source]--)
            {
                var sink = Monitor.ShouldStop ? None : Search(source, None, node => supplies[node] < 0);
                if (sink == None)
                    return false;
                supplies[sink]++;
                _cycle.ForEach(arc => _x.Flip(arc));
            }
        }
        return true;
    }

    private bool FindCycle(int arc)
    {
        var start = From(arc);
        if (Search(Across(arc, start), arc, node => node == start) == None)
            return false;
        _cycle.Add(arc);
        return true;
    }

    /// <summary>A breadth-first search of the residual graph, with ties broken at random. It lists the path, and returns its end.</summary>
    [MethodImpl(Lanes.Hot)]
    private int Search(int start, int barredArc, Predicate<int> isEnd)
    {
        _seenIn[start] = ++_searches;
        _queue[0] = start;
        for (int next = 0, count = 1; next < count; next++)
        {
            var node = _queue[next];
            if (isEnd(node))
            {
                _cycle.Clear();
                for (var at = node; at != start; at = Across(_reachedBy[at], at))
                    _cycle.Add(_reachedBy[at]);
                return node;
            }
            var arcs = _network.ArcsAt[node];
            var first = arcs.Length == 0 ? 0 : Random.Below(arcs.Length);
            for (var k = 0; k < arcs.Length; k++)
            {
                var arc = arcs[(first + k) % arcs.Length];
                var other = Across(arc, node);
                if (arc == barredArc || From(arc) != node || _seenIn[other] == _searches)
                    continue;
                if (barredArc != None && Random.Unit() < SkippedShare)
                    continue;
                _seenIn[other] = _searches;
                _reachedBy[other] = arc;
                _queue[count++] = other;
            }
        }
        return None;
    }

    /// <summary>Where the arc starts in the residual graph.</summary>
    private int From(int arc) => _x[arc] ? _network.Heads[arc] : _network.Tails[arc];

    private int Across(int arc, int node) => _network.Tails[arc] + _network.Heads[arc] - node;
}
