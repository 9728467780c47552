using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Knapsack;

/// <summary>
/// The continuous knapsack of the items' worths, with no more items than the lightest that fit. Where most pairs have a profit, a part of
/// one more item is worth more than all the choosing, so that limit closes most of the gap. It is priced by a fee on each item taken.
/// </summary>
internal sealed unsafe class Packing(int capacity, float* weights, float* worths, float* x)
{
    private const int MaxRefinements = 12;

    private readonly int[] _order = new int[capacity];
    private readonly double[] _ratios = new double[capacity];
    private readonly float[] _many = new float[capacity];
    private readonly float[] _few = new float[capacity];
    private int _count;
    private double _room;

    public int Most { get; private set; }

    /// <summary>The multiplier of the weight.</summary>
    public double Price { get; private set; }

    /// <summary>The multiplier of the number of items.</summary>
    public double Fee { get; private set; }

    public void Load(int count, double room, int most)
    {
        (_count, _room, Most) = (count, room, most);
        for (var k = 0; k < count; k++)
            _order[k] = k;
    }

    /// <summary>
    /// Returns the bound, and leaves its packing in x. Each packing gives a line in the fee, and the next fee tried
    /// is where the lines of one with too many items and one with too few cross.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Solve()
    {
        var few = (Worth: 0.0, Excess: -(double)Most);
        Array.Clear(_few, 0, _count);
        var last = Pack(Fee);
        if (last.Excess <= 0 && Fee > 0)
            (few, last) = (last, Pack(0));
        if (last.Excess <= 0)
            return last.Worth;
        var many = last;
        for (var refinement = 0; refinement < MaxRefinements; refinement++)
        {
            last = Pack(Math.Max(0, (many.Worth - few.Worth) / (many.Excess - few.Excess)));
            var hasMet = last.Worth - (Fee * last.Excess) <= (many.Worth - (Fee * many.Excess)) * (1 + 1e-6);
            (many, few) = last.Excess > 0 ? (last, few) : (many, last);
            if (hasMet)
                break;
        }
        var share = (float)(few.Excess / (few.Excess - many.Excess));
        for (var k = 0; k < _count; k++)
            x[k] = _few[k] + (share * (_many[k] - _few[k]));
        return last.Worth - (Fee * last.Excess);
    }

    /// <summary>The best packing under a fee, and its items above the most. The order changes little between calls, so an insertion sort keeps it.</summary>
    [MethodImpl(Lanes.Hot)]
    private (double Worth, double Excess) Pack(double fee)
    {
        for (var k = 0; k < _count; k++)
        {
            var (item, at) = (_order[k], k);
            var ratio = worths[item] <= fee ? 0 : (worths[item] - fee) / Math.Max(weights[item], 1e-30);
            for (; at > 0 && _ratios[at - 1] < ratio; at--)
                (_order[at], _ratios[at]) = (_order[at - 1], _ratios[at - 1]);
            (_order[at], _ratios[at]) = (item, ratio);
        }
        var (worth, taken, room) = (0.0, 0.0, _room);
        (Price, Fee) = (0, fee);
        for (var k = 0; k < _count; k++)
        {
            var item = _order[k];
            x[item] = _ratios[k] == 0 || room < 0 ? 0 : weights[item] <= room ? 1 : (float)(room / weights[item]);
            Price = room >= 0 && weights[item] > room ? _ratios[k] : Price;
            (worth, taken, room) = (worth + (x[item] * worths[item]), taken + x[item], room - weights[item]);
        }
        new Span<float>(x, _count).CopyTo(taken > Most ? _many : _few);
        return (worth, taken - Most);
    }
}
