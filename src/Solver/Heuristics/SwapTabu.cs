using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// Tabu search under one knapsack or cardinality constraint, with adds, drops and swaps among the items nearest the margin.
/// It may overfill a knapsack at a price that swings up and down, which lets it trade one item for several.
/// </summary>
internal sealed class SwapTabu : LocalSearch
{
    private const int Candidates = 8;

    private readonly FlipState _x;
    private readonly double[] _weights;
    private readonly double _least;
    private readonly double _most;
    private readonly long[] _tabuUntil;
    private readonly (double Key, int Item)[] _adds = new (double, int)[Candidates + 1];
    private readonly (double Key, int Item)[] _drops = new (double, int)[Candidates + 1];
    private double _load;
    private double _price;
    private double _margin;

    // Where the number of items is what binds, a swap's weight matters far less than the margin says. Every third start assumes so.
    private double _shareOfMargin = 1;
    private long _improved;

    public SwapTabu(SolveMonitor monitor, int stream) : base(monitor, stream)
    {
        _x = new FlipState(monitor);
        (_weights, _least, _most) = monitor.Form.Structure switch
        {
            Structure.Knapsack knapsack => (Array.ConvertAll(knapsack.Weights, weight => (double)weight), 0.0, (double)knapsack.Capacity),
            var other => ([.. Enumerable.Repeat(1.0, _x.N)], ((Structure.Cardinality)other).Min, ((Structure.Cardinality)other).Max),
        };
        _tabuUntil = new long[_x.N];
        Fill();
    }

    public override long ShortRun => 10L * _x.N;

    public override string Name => "swap-tabu";

    public override void MoveTo(bool[] point)
    {
        _x.MoveTo(point, Flip);
        Array.Clear(_tabuUntil);
    }

    [MethodImpl(Lanes.Hot)]
    protected override void Move()
    {
        var (adds, drops) = ListCandidates();
        var (best, add, drop) = (double.PositiveInfinity, -1, -1);
        for (var a = -1; a < adds; a++)
        {
            for (var d = a < 0 ? 0 : -1; d < drops; d++)
            {
                var (i, j) = (a < 0 ? -1 : _adds[a].Item, d < 0 ? -1 : _drops[d].Item);
                var load = _load + (i < 0 ? 0 : _weights[i]) - (j < 0 ? 0 : _weights[j]);
                if (load < _least || (load > _most && _least > 0))
                    continue;
                var change = (i < 0 ? 0 : _x.Delta[i]) + (j < 0 ? 0 : _x.Delta[j]) - (i < 0 || j < 0 ? 0 : _x.Pair(i, j));
                var score = load <= _most && _x.Value + change < _x.BestValue - _x.Noise ? change - 1e18 : change + (_price * Math.Max(0, load - _most));
                if (score < best)
                    (best, add, drop) = (score, i, j);
            }
        }
        Flip(drop);
        Flip(add);
        _price = Math.Clamp(_price * (_load > _most ? 1.15 : 0.9), _margin, 30 * _margin);
        if (_load <= _most && _x.Consider())
            _improved = Moves;
        else if (Moves - _improved > 200 + _x.N)
            Restart();
    }

    protected override void Flush() => _x.Save();

    /// <summary>The items whose flip looks best when room is worth some of the margin's price.</summary>
    [MethodImpl(Lanes.Hot)]
    private (int Adds, int Drops) ListCandidates()
    {
        var (adds, drops, price) = (0, 0, _margin * _shareOfMargin);
        for (int step = 0, i = Random.Below(_x.N); step < _x.N; step++, i = i + 1 == _x.N ? 0 : i + 1)
        {
            if (_tabuUntil[i] > Moves || _weights[i] > _most)
                continue;
            var (list, key) = (_x[i] ? _drops : _adds, _x.Delta[i] + (_x.Direction(i) * price * _weights[i]));
            ref var count = ref _x[i] ? ref drops : ref adds;
            var at = count;
            for (; at > 0 && list[at - 1].Key > key; at--)
                list[at] = list[at - 1];
            list[at] = (key, i);
            count = Math.Min(count + 1, Candidates);
        }
        // The margin follows the best item that is left out.
        if (adds > 0 && _adds[0].Item is var next && _weights[next] > 0)
            _margin = Math.Max(1e-9 * _margin, (0.9 * _margin) + (0.1 * Math.Abs(_x.Delta[next]) / _weights[next]));
        return (adds, drops);
    }

    private void Flip(int i)
    {
        if (i < 0)
            return;
        _load += _x.Direction(i) * _weights[i];
        _x.Flip(i);
        _tabuUntil[i] = Moves + 2 + Random.Below(Math.Clamp(_x.N / 4, 1, 10));
    }

    /// <summary>From the best point with some items dropped, or now and then from a random one.</summary>
    private void Restart()
    {
        _x.ReturnToBest();
        _load = Enumerable.Range(0, _x.N).Sum(i => _x[i] ? _weights[i] : 0);
        var share = Math.Pow(Random.Unit(), 2);
        for (var i = 0; i < _x.N; i++)
        {
            if (_x[i] && Random.Unit() < share)
                Flip(i);
        }
        Fill();
        (_improved, _shareOfMargin) = (Moves, Random.Below(3) == 0 ? Random.Unit() : 1);
    }

    private void Fill()
    {
        var order = Enumerable.Range(0, _x.N).ToArray();
        Random.Shuffle(order.AsSpan());
        _x.Save();
        foreach (var i in order.Where(i => !_x[i] && _load + _weights[i] <= _most))
            Flip(i);
        _x.Consider();
    }
}
