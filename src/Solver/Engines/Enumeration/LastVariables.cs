using System.Numerics;
using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Enumeration;

/// <summary>
/// Every setting of the last variables of an unconstrained problem at once. Their products with each other are one table, and their
/// linear costs are the sum of a part for the high bits and one for the low bits. So a point costs one addition in one lane.
/// </summary>
internal sealed class LastVariables
{
    public const int Count = 2 * HalfBits;

    private const int HalfBits = 6;
    private const int HalfSize = 1 << HalfBits;

    private readonly double[] _products = new double[1 << Count];
    private readonly double[] _low = new double[HalfSize];
    private readonly double[] _high = new double[HalfSize];

    public LastVariables(MinForm form)
    {
        var first = form.N - Count;
        var row = new double[Count];
        for (var bit = 0; bit < Count; bit++)
        {
            Array.Clear(row);
            for (var k = form.Pairs.Starts[first + bit]; k < form.Pairs.Starts[first + bit + 1]; k++)
            {
                if (form.Pairs.Columns[k] >= first)
                    row[form.Pairs.Columns[k] - first] = form.Pairs.Values[k];
            }
            var withBit = _products.AsSpan(1 << bit, 1 << bit);
            SumSubsets(row.AsSpan(0, bit), withBit);
            for (var mask = 0; mask < withBit.Length; mask++)
                withBit[mask] += _products[mask];
        }
    }

    /// <summary>Takes their linear costs, and returns the least that they can add.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Least(ReadOnlySpan<double> linear)
    {
        SumSubsets(linear[..HalfBits], _low);
        SumSubsets(linear[HalfBits..], _high);
        var least = new Vector<double>(double.PositiveInfinity);
        for (var low = 0; low < HalfSize; low += 2 * Vector<double>.Count)
        {
            var first = new Vector<double>(double.PositiveInfinity);
            var second = first;
            for (var high = 0; high < HalfSize; high++)
            {
                var part = new Vector<double>(_high[high]);
                var at = (high * HalfSize) + low;
                first = Vector.MinNative(first, part + new Vector<double>(_products, at));
                second = Vector.MinNative(second, part + new Vector<double>(_products, at + Vector<double>.Count));
            }
            first += new Vector<double>(_low, low);
            second += new Vector<double>(_low, low + Vector<double>.Count);
            least = Vector.MinNative(least, Vector.MinNative(first, second));
        }
        var result = least[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
            result = double.MinNative(result, least[lane]);
        return result;
    }

    /// <summary>What the setting with these bits adds, under the last linear costs.</summary>
    public double Value(int mask) => _high[mask / HalfSize] + _products[mask] + _low[mask % HalfSize];

    [MethodImpl(Lanes.Hot)]
    private static void SumSubsets(ReadOnlySpan<double> terms, Span<double> sums)
    {
        sums[0] = 0;
        for (var bit = 0; bit < terms.Length; bit++)
        {
            for (var mask = 0; mask < 1 << bit; mask++)
                sums[(1 << bit) + mask] = sums[mask] + terms[bit];
        }
    }
}
