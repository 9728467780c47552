using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Knapsack;

/// <summary>
/// The bound of Caprara, Pisinger and Toth on the free items of a node, as a maximisation. Each pair's profit is split between its
/// two items; an item is worth at most a continuous knapsack of its shares, which is the paper's l; and a <see cref="Packing"/> of those worths
/// bounds the whole. The split is tuned by subgradient steps in single precision, with one item to a lane. Each item's knapsack is
/// priced by a multiplier that follows along, and any split and multipliers give a valid bound, which <see cref="Certify"/> works out in doubles.
/// </summary>
internal sealed unsafe class KnapsackPlanes
{
    private const float Momentum = 0.7f;
    private const double FirstPace = 0.5;
    private const double Slowing = 0.8;
    private const double Patience = 10;
    private const int Window = 10;

    // The work of a step. An item's place in the packing costs as so many pairs.
    private const double WorkPerPair = 8e-7;
    private const int CostOfItem = 60;

    private readonly int _n;
    private readonly double[] _profits;
    private readonly float[] _allTilts;
    private readonly float[] _allPrices;
    private readonly Packing _packing;
    private readonly Arena _arena = new();

    // Line j of a matrix holds, in lane i, what concerns item j's place in item i's knapsack. Item i's share is half + tilt.
    private readonly float* _half;
    private readonly float* _tilt;
    private readonly float* _direction;
    private readonly float* _weight;
    private readonly float* _linear;
    private readonly float* _price;
    private readonly float* _priceStep;
    private readonly float* _worth;
    private readonly float* _x;
    private int _width;
    private double _room;

    /// <summary><paramref name="profits"/> is the dense matrix of the pairs' whole profits.</summary>
    public KnapsackPlanes(double[] profits, int n)
    {
        (_n, _profits, _allTilts, _allPrices) = (n, profits, new float[n * n], new float[n]);
        (Items, Surplus, Average) = (new int[n], new double[n], new float[n]);
        var width = Padded<float>(n);
        _half = _arena.Take<float>(n * width);
        _tilt = _arena.Take<float>(n * width);
        _direction = _arena.Take<float>(n * width);
        _weight = _arena.Take<float>(width);
        _linear = _arena.Take<float>(width);
        _price = _arena.Take<float>(width);
        _priceStep = _arena.Take<float>(width);
        _worth = _arena.Take<float>(width);
        _x = _arena.Take<float>(width);
        _packing = new Packing(n, _weight, _worth, _x);
    }

    /// <summary>The free items. Everything else here is by position in this list.</summary>
    public int[] Items { get; }

    public int Count { get; private set; }

    /// <summary>As an <see cref="Search.Attempt"/> counts it.</summary>
    public double Work { get; private set; }

    /// <summary>After <see cref="Certify"/>, each item's worth less the price of its weight and the fee.</summary>
    public double[] Surplus { get; }

    /// <summary>How much of each item the last steps took, on average.</summary>
    public float[] Average { get; }

    /// <summary>The share of the pair of two of the problem's items that goes to the first, less half the pair's profit.</summary>
    public double TiltOf(int i, int j) => i < j ? _allTilts[(j * _n) + i] : -_allTilts[(i * _n) + j];

    /// <summary>Takes a node's items, with the split that they last had.</summary>
    [MethodImpl(Hot)]
    public void Load(FreeItems free, long[] weights)
    {
        var count = free.Items.Length;
        free.Items.CopyTo(Items);
        _packing.Load(count, free.Room, free.Most);
        (Count, _width, _room) = (count, Padded<float>(count), free.Room);
        for (var j = 0; j < count; j++)
        {
            var (line, at) = (Items[j] * _n, j * _width);
            for (var i = 0; i < _width; i++)
                (_half[at + i], _tilt[at + i], _direction[at + i]) = i < count ? ((float)(_profits[line + Items[i]] / 2), _allTilts[line + Items[i]], 0f) : default;
            (_weight[j], _linear[j], _price[j], Average[j]) = (weights[Items[j]], (float)free.Linear[Items[j]], _allPrices[Items[j]], 0.5f);
            _priceStep[j] = 0.05f * _price[j];
        }
        for (var i = count; i < _width; i++)
            _weight[i] = _linear[i] = _price[i] = _priceStep[i] = _x[i] = 0;
    }

    /// <summary>Lowers the bound until it is under the target, or too slow to get there. Returns whether it is under.</summary>
    [MethodImpl(Hot)]
    public bool Tighten(double target, int mostSteps, double patience, CancellationToken token)
    {
        var (best, pace, atWindow) = (double.PositiveInfinity, FirstPace, double.PositiveInfinity);
        for (var step = 1; ; step++)
        {
            for (var pass = step == 1 && mostSteps > 500 ? 20 : 2; pass > 0; pass--)
                PriceRows(moves: pass > 1);
            var bound = Pack();
            Work += WorkPerPair * Count * (Count + CostOfItem);
            pace *= bound < best ? 1.05 : Math.Pow(Slowing, 0.25);
            best = Math.Min(best, bound);
            if (bound < target || step == mostSteps || token.IsCancellationRequested)
                break;
            if (step % Window == 0)
            {
                if (step > Window && (atWindow - best) * Patience * patience < best - target)
                    mostSteps = step + 1;
                atWindow = best;
            }
            Step((float)(pace * Math.Min(bound - target, 0.02 * Math.Abs(bound))));
        }
        for (var j = 0; j < Count; j++)
        {
            for (var i = 0; i < Count; i++)
                _allTilts[(Items[j] * _n) + Items[i]] = _tilt[(j * _width) + i];
            _allPrices[Items[j]] = _price[j];
        }
        return best < target;
    }

    /// <summary>The bound of the present split and multipliers, in doubles, with the <see cref="Surplus"/> of each item.</summary>
    [MethodImpl(Hot)]
    public double Certify(double[] linear, long[] weights)
    {
        for (var i = 0; i < Count; i++)
        {
            var worth = linear[Items[i]] + (_price[i] * (_room - weights[Items[i]]));
            for (var j = 0; j < Count; j++)
                worth += double.MaxNative(0, Excess(i, j, weights));
            _worth[i] = (float)(Surplus[i] = worth);
        }
        _packing.Solve();
        var bound = (_packing.Price * _room) + (_packing.Fee * _packing.Most);
        for (var i = 0; i < Count; i++)
            bound += Math.Max(0, Surplus[i] -= (_packing.Price * weights[Items[i]]) + _packing.Fee);
        return bound;
    }

    /// <summary>By how much the certified bound falls if an item is left out, and if it is taken.</summary>
    [MethodImpl(Hot)]
    public (double Without, double With) Losses(int item, long[] weights)
    {
        var (without, with) = (Math.Max(0, Surplus[item]), Math.Max(0, -Surplus[item]));
        for (var i = 0; i < Count; i++)
        {
            if (Surplus[i] <= 0)
                continue;
            var excess = Excess(i, item, weights);
            without += double.MinNative(Surplus[i], double.MaxNative(0, excess));
            with += double.MinNative(Surplus[i], double.MaxNative(0, -excess));
        }
        return (without, with);
    }

    /// <summary>Item j's share in item i's knapsack, less the price of its weight there. One triangle of the tilts is read, so the shares add up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Excess(int i, int j, long[] weights) => i == j
        ? 0
        : (_profits[(Items[i] * _n) + Items[j]] / 2) + (i < j ? _tilt[(j * _width) + i] : -_tilt[(i * _width) + j]) - ((double)_price[i] * weights[Items[j]]);

    /// <summary>Works out each item's worth. Or moves each multiplier towards the one that fills its knapsack, by a step that grows until it overshoots.</summary>
    [MethodImpl(Hot)]
    private void PriceRows(bool moves)
    {
        var (width, zero) = (_width, Vector<float>.Zero);
        for (var i = 0; i < width; i += Vector<float>.Count)
        {
            var (price, load, worth, most) = (At(_price + i), zero, zero, zero);
            for (int j = 0, at = i; j < Count; j++, at += width)
            {
                var weight = new Vector<float>(_weight[j]);
                var excess = At(_half + at) + At(_tilt + at) - (price * weight);
                load += Vector.AsVectorSingle(Vector.GreaterThan(excess, zero)) & weight;
                worth += Vector.MaxNative(excess, zero);
            }
            var room = new Vector<float>((float)_room) - At(_weight + i);
            At(_worth + i) = At(_linear + i) + worth + (price * room);
            if (!moves)
                continue;
            var (step, isOverfull) = (At(_priceStep + i), Vector.GreaterThan(load, room));
            var size = Vector.Abs(step) * Vector.ConditionalSelect(isOverfull ^ Vector.GreaterThan(step, zero), new Vector<float>(0.5f), new Vector<float>(1.3f));
            most = (worth + (price * load)) / Vector.MaxNative(load, Vector<float>.One);
            size = Vector.MinNative(Vector.MaxNative(size, most * 0.002f), most * 0.5f);
            At(_priceStep + i) = step = Vector.ConditionalSelect(isOverfull, size, -Vector.MaxNative(size, price * 0.01f));
            At(_price + i) = Vector.MaxNative(price + step, zero);
        }
    }

    private double Pack()
    {
        var bound = _packing.Solve();
        for (var i = 0; i < Count; i++)
            Average[i] += 0.1f * (_x[i] - Average[i]);
        return bound;
    }

    /// <summary>Moves profit away from an item that counts a pair which its partner does not, with Polyak's step along an averaged subgradient.</summary>
    [MethodImpl(Hot)]
    private void Step(float fall)
    {
        var (width, norm) = (_width, Vector<float>.Zero);
        for (var j = 0; j < Count; j++)
        {
            var (weight, price, x) = (new Vector<float>(_weight[j]), new Vector<float>(_price[j]), new Vector<float>(_x[j]));
            for (int i = 0, at = j * width; i < width; i += Vector<float>.Count, at += Vector<float>.Count)
            {
                var own = Vector.AsVectorSingle(Vector.GreaterThan(At(_half + at) + At(_tilt + at), At(_price + i) * weight)) & At(_x + i);
                var partner = Vector.AsVectorSingle(Vector.GreaterThan(At(_half + at) - At(_tilt + at), price * At(_weight + i))) & x;
                var direction = At(_direction + at) = (At(_direction + at) * Momentum) + ((own - partner) * (1 - Momentum));
                norm += direction * direction;
            }
        }
        var size = 2 * fall / Math.Max(Vector.Sum(norm), 1e-3f);
        for (var at = 0; at < Count * width; at += Vector<float>.Count)
            At(_tilt + at) -= At(_direction + at) * size;
    }
}
