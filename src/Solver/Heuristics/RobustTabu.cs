using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// Taillard's robust tabu search for the QAP. In place of his table of swap values it keeps M[i][j], the cost of facility i
/// at j's location, and its transpose. A swap changes M by a product of two vectors, and a swap's value is four entries of M
/// and one product, so both the update and the scan run in whole vectors.
/// </summary>
internal sealed unsafe class RobustTabu : LocalSearch
{
    private const double Tenure = 8;
    private const double Aspiration = 5;

    private readonly IntegerQap _qap;
    private readonly int _n;
    private readonly int _width;
    private readonly int[] _location;
    private readonly Arena _arena = new();
    private readonly int* _cost;
    private readonly int* _costT;
    private readonly int* _tabu;
    private readonly int* _tabuT;
    private readonly int* _flows;
    private readonly int* _distances;
    private readonly int* _isSkipped;
    private readonly int* _own;
    private readonly int* _flowChange;
    private readonly int* _distanceChange;
    private int _now;
    private int _value;
    private int _best = int.MaxValue;
    private bool _isUnsaved;

    public RobustTabu(SolveMonitor monitor, int stream) : base(monitor, stream)
    {
        _qap = new IntegerQap(monitor.Form);
        (_n, _width, _location) = (_qap.Size, Padded<int>(_qap.Size), [.. Enumerable.Range(0, _qap.Size)]);
        var cells = _n * _width;
        var block = _arena.Take<int>((7 * cells) + (3 * _width));
        _cost = block;
        _costT = block + cells;
        _tabu = block + (2 * cells);
        _tabuT = block + (3 * cells);
        _flows = block + (4 * cells);
        _distances = block + (5 * cells);
        _isSkipped = block + (6 * cells);
        _own = block + (7 * cells);
        _flowChange = _own + _width;
        _distanceChange = _flowChange + _width;
        Random.Shuffle(_location.AsSpan());
        Start();
    }

    public override long ShortRun => 4L * _n * _n;

    public override string Name => "robust-tabu";

    public override void MoveTo(bool[] point)
    {
        for (var i = 0; i < _n; i++)
            _location[i] = point.AsSpan(i * _n, _n).IndexOf(true);
        Start();
    }

    [MethodImpl(Hot)]
    protected override void Move()
    {
        if (++_now == int.MaxValue / 2)
            Start();
        var (r, s) = Choose();
        var change = _cost[(r * _width) + s] + _costT[(r * _width) + s] - _own[r] - _own[s] + (_flows[(r * _width) + s] * _distances[(r * _width) + s]);
        if (change >= 0)
            Flush();
        Forbid(r);
        Forbid(s);
        Swap(r, s);
        // Rounded data may hide a better assignment behind a slightly worse value.
        _isUnsaved = (_value += change) < _best || (change < 0 && _value != _best && _value - _best < 2 * _qap.Error * _qap.Scale);
        _best = Math.Min(_best, _value);
    }

    protected override void Flush()
    {
        if (_isUnsaved)
            Monitor.Offer([.. _location.Select((k, i) => (i * _n) + k)]);
        _isUnsaved = false;
    }

    private void Start()
    {
        var (n, a, b, p) = (_n, _qap.A, _qap.B, _location);
        (_now, _value) = (0, 0);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < _width; j++)
                _isSkipped[(i * _width) + j] = j <= i || j >= n ? int.MaxValue : int.MinValue;
            for (var j = 0; j < n; j++)
            {
                var cost = _qap.C[(i * n) + p[j]];
                for (var h = 0; h < n; h++)
                    cost += (a[(i * n) + h] * b[(p[j] * n) + p[h]]) + (a[(h * n) + i] * b[(p[h] * n) + p[j]]);
                _cost[(i * _width) + j] = _costT[(j * _width) + i] = cost;
                _tabu[(i * _width) + j] = _tabuT[(j * _width) + i] = -((n * i) + j);
                (_flows[(i * _width) + j], _distances[(i * _width) + j]) = (a[(i * n) + j] + a[(j * n) + i], b[(p[i] * n) + p[j]] + b[(p[j] * n) + p[i]]);
                _value += a[(i * n) + j] * b[(p[i] * n) + p[j]];
            }
            (_own[i], _value) = (_cost[(i * _width) + i], _value + _qap.C[(i * n) + p[i]]);
        }
        _isUnsaved = true;
    }

    /// <summary>
    /// The best swap that does not send both facilities back where they lately were. One that gives a new best, or that
    /// sends a facility where it has not been for a long time, goes before all others.
    /// </summary>
    [MethodImpl(Hot)]
    private (int R, int S) Choose()
    {
        var (width, lanes) = (_width, Vector<int>.Count);
        var (now, longAgo) = (new Vector<int>(_now), new Vector<int>(_now - (int)(Aspiration * _n * _n)));
        var (record, bonus) = (new Vector<int>((int)Math.Min((long)_best - _value, int.MaxValue)), new Vector<int>(4 * IntegerQap.Range));
        var (least, where) = (new Vector<int>(int.MaxValue), Vector<int>.Zero);
        for (var i = 0; i < _n - 1; i++)
        {
            var own = new Vector<int>(_own[i]);
            for (var j = (i + 1) & -lanes; j < width; j += lanes)
            {
                var at = (i * width) + j;
                var change = At(_cost + at) + At(_costT + at) - own - At(_own + j) + (At(_flows + at) * At(_distances + at));
                var since = Vector.Min(At(_tabu + at), At(_tabuT + at));
                var isUrged = Vector.LessThan(since, longAgo) | Vector.LessThan(change, record);
                var key = Vector.Max(change + Vector.ConditionalSelect(isUrged, -bonus, Vector.GreaterThanOrEqual(since, now) & bonus), At(_isSkipped + at));
                where = Vector.ConditionalSelect(Vector.LessThan(key, least), new Vector<int>(at), where);
                least = Vector.Min(least, key);
            }
        }
        var lane = Vector.IndexOf(least, Least(least));
        return Math.DivRem(where[lane] + lane, width);
    }

    /// <summary>The tenure is mostly short and sometimes long.</summary>
    private void Forbid(int i)
    {
        var draw = Random.Unit();
        _tabu[(i * _width) + i] = _tabuT[(i * _width) + i] = _now + (int)(draw * draw * draw * Tenure * _n);
    }

    [MethodImpl(Hot)]
    private void Swap(int r, int s)
    {
        var (n, width, a, b, p) = (_n, _width, _qap.A, _qap.B, _location);
        for (var side = 0; side < (_qap.IsSymmetric ? 1 : 2); side++)
        {
            var (along, across) = side == 0 ? (1, n) : (n, 1);
            for (var i = 0; i < n; i++)
            {
                _flowChange[i] = (a[(r * across) + (i * along)] - a[(s * across) + (i * along)]) * (_qap.IsSymmetric ? 2 : 1);
                _distanceChange[i] = b[(p[s] * across) + (p[i] * along)] - b[(p[r] * across) + (p[i] * along)];
            }
            for (var j = 0; j < width; j += Vector<int>.Count)
            {
                var (flows, distances) = (At(_flowChange + j), At(_distanceChange + j));
                for (var i = 0; i < n; i++)
                {
                    At(_cost + (i * width) + j) += distances * _flowChange[i];
                    At(_costT + (i * width) + j) += flows * _distanceChange[i];
                }
            }
        }
        (p[r], p[s]) = (p[s], p[r]);
        for (var j = 0; j < width; j += Vector<int>.Count)
        {
            Exchange(ref At(_costT + (r * width) + j), ref At(_costT + (s * width) + j));
            Exchange(ref At(_tabuT + (r * width) + j), ref At(_tabuT + (s * width) + j));
            Exchange(ref At(_distances + (r * width) + j), ref At(_distances + (s * width) + j));
        }
        for (int i = 0, at = 0; i < n; i++, at += width)
        {
            Exchange(ref _cost[at + r], ref _cost[at + s]);
            Exchange(ref _tabu[at + r], ref _tabu[at + s]);
            Exchange(ref _distances[at + r], ref _distances[at + s]);
            _own[i] = _cost[at + i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Exchange<T>(ref T first, ref T second) => (first, second) = (second, first);
}
