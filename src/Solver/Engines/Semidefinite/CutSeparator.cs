using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Quadrille.Problems.Generators;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// Finds violated cuts. Triangles are searched in full, for the most violated one on each pair. Pentagons are grown from tight
/// cuts by adding two spins or changing one, and then exchanging one spin at a time for the best other.
/// </summary>
internal sealed unsafe class CutSeparator
{
    private const float LeastViolation = 0.02f;
    private const int Grades = 1024;

    private readonly Arena _arena = new();
    private readonly float* _x;
    private readonly float* _field;
    private readonly int _capacity;
    private readonly HashSet<long> _known = [];
    private readonly List<Cut> _found = [];
    private readonly int[] _counts = new int[Grades];
    private readonly SplitMix64 _random = new(1);
    private int _n;
    private int _width;

    public CutSeparator(int size)
    {
        _capacity = Padded<float>(size);
        _x = _arena.Take<float>(size * _capacity);
        _field = _arena.Take<float>(_capacity);
    }

    /// <summary>Drops the cuts with no multiplier, and adds up to the given numbers of violated ones. Returns the largest violation of a triangle.</summary>
    [MethodImpl(Hot)]
    public float Refresh<TRank>(SpinNode node, int triangles, int larger) where TRank : IRank
    {
        _known.Clear();
        node.Cuts.RemoveAll(cut => cut.Multiplier == 0);
        foreach (ref var cut in node.CutSpan)
            _known.Add(cut.Key());
        (_n, _width) = (node.Size, Padded<float>(node.Size));
        fixed (float* v = node.Vectors)
        {
            for (var i = 0; i < _n; i++)
            {
                for (var j = 0; j < i; j++)
                    _x[(i * _width) + j] = _x[(j * _width) + i] = Point<TRank>.Load(v, i).Dot(Point<TRank>.Load(v, j));
                new Span<float>(_x + (i * _width) + _n, _width - _n).Clear();
                _x[(i * _width) + i] = 0;
            }
        }
        var old = node.Cuts.Count;
        FindTriangles();
        var worst = Add(node, triangles);
        for (var tries = 0; tries < 2 * larger && old > 0 && _n > Cut.MaxSize + 2; tries++)
            Grow(node.Cuts[_random.Below(old)]);
        Add(node, larger);
        return worst;
    }

    /// <summary>While a found cut waits, its multiplier holds its violation. The cuts are ranked by a histogram, which is far quicker than sorting.</summary>
    [MethodImpl(Hot)]
    private float Add(SpinNode node, int most)
    {
        var (worst, counts) = (0f, _counts);
        var found = CollectionsMarshal.AsSpan(_found);
        foreach (ref var cut in found)
            worst = float.MaxNative(worst, cut.Multiplier);
        var grain = (Grades - 1) / Math.Max(worst, LeastViolation);
        Array.Clear(counts);
        foreach (ref var cut in found)
            counts[(int)(cut.Multiplier * grain)]++;
        var (grade, end) = (Grades, node.Cuts.Count + most);
        while (grade > 0 && node.Cuts.Count < end)
        {
            // Some of each batch are known already, and then another follows.
            var above = grade;
            for (var taken = 0; grade > 0 && taken < Math.Max(end - node.Cuts.Count, most / 8);)
                taken += counts[--grade];
            foreach (ref var cut in found)
            {
                if ((uint)((int)(cut.Multiplier * grain) - grade) < above - grade && node.Cuts.Count < end && _known.Add(cut.Key()))
                    node.Cuts.Add(cut with { Multiplier = 0 });
            }
        }
        _found.Clear();
        return worst;
    }

    /// <summary>With signs 1, b and c on i, j and k, the violation is -1 - b X_ij - c (X_ik + b X_jk).</summary>
    [MethodImpl(Hot)]
    private void FindTriangles()
    {
        for (var i = 2; i < _n; i++)
        {
            for (var j = 1; j < i; j++)
            {
                float* first = _x + (i * _width), second = _x + (j * _width);
                var (pair, most, where) = (new Vector<float>(first[j]), Vector<float>.Zero, Vector<int>.Zero);
                for (var k = 0; k < j; k += Vector<float>.Count)
                {
                    var next = Vector.MaxNative(Vector.Abs(At(first + k) + At(second + k)) - pair, Vector.Abs(At(first + k) - At(second + k)) + pair);
                    (most, where) = (Vector.MaxNative(most, next), Vector.ConditionalSelect(Vector.GreaterThan(next, most), new Vector<int>(k), where));
                }
                if (!Vector.GreaterThanAny(most, new Vector<float>(1 + LeastViolation)))
                    continue;
                var lane = LaneOfLargest(most);
                AddTriangle(i, j, where[lane] + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTriangle(int i, int j, int k)
    {
        var (pair, first, second) = (_x[(i * _width) + j], _x[(i * _width) + k], _x[(j * _width) + k]);
        var (alike, unlike) = (MathF.Abs(first + second) - pair - 1, MathF.Abs(first - second) + pair - 1);
        var cut = new Cut { Size = 3, Multiplier = float.MaxNative(alike, unlike) };
        var pull = alike > unlike ? first + second : first - second;
        (cut.Members[0], cut.Members[1], cut.Members[2]) = ((ushort)(2 * i), (ushort)((2 * j) + (alike > unlike ? 0 : 1)), (ushort)((2 * k) + (pull > 0 ? 1 : 0)));
        if (k != i && k != j && k < _n && cut.Multiplier is > 0 and < 10)
            _found.Add(cut);
    }

    /// <summary>Floats that are not negative order as their bits do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LaneOfLargest(Vector<float> values) => Vector.IndexOf(Vector.AsVectorInt32(values), -Least(-Vector.AsVectorInt32(values)));

    [MethodImpl(Hot)]
    private void Grow(Cut cut)
    {
        if (cut.Size < Cut.MaxSize)
        {
            cut.Size += 2;
            cut.Members[cut.Size - 2] = (ushort)_random.Below(2 * _n);
            cut.Members[cut.Size - 1] = (ushort)_random.Below(2 * _n);
        }
        else
        {
            cut.Members[_random.Below(cut.Size - 1)] = (ushort)_random.Below(2 * _n);
        }
        new Span<float>(_field, _width).Clear();
        for (var k = 0; k < cut.Size; k++)
            Shift(cut.Members[k], +1);
        for (int k = cut.Size - 1, settled = 0, steps = 0; settled < cut.Size && steps < 4 * cut.Size; k = (k + 1) % cut.Size, steps++)
        {
            Shift(cut.Members[k], -1);
            var best = BestMember(ref cut, k);
            (settled, cut.Members[k]) = (best == cut.Members[k] ? settled + 1 : 1, (ushort)best);
            Shift(best, +1);
        }
        var square = (float)cut.Size;
        for (var k = 0; k < cut.Size; k++)
            square += (cut.Members[k] & 1) == 0 ? _field[cut.Members[k] >> 1] : -_field[cut.Members[k] >> 1];
        if ((cut.Multiplier = (1 - square) / 2) is > LeastViolation and < 10)
            _found.Add(cut);
    }

    /// <summary>The field is each spin's inner product with the signed sum of the members.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Shift(int member, float factor)
    {
        var row = _x + ((member >> 1) * _width);
        for (var k = 0; k < _width; k += Vector<float>.Count)
            At(_field + k) += At(row + k) * ((member & 1) == 0 ? factor : -factor);
    }

    /// <summary>The spin, other than the remaining members, that is most nearly opposite to their sum, with the sign that makes it so.</summary>
    [MethodImpl(Hot)]
    private int BestMember(ref Cut cut, int replaced)
    {
        var (most, where) = (-Vector<float>.One, Vector<int>.Zero);
        for (var k = 0; k < _width; k += Vector<float>.Count)
        {
            var spins = Vector<int>.Indices + new Vector<int>(k);
            var isOut = Vector.GreaterThanOrEqual(spins, new Vector<int>(_n));
            for (var m = 0; m < cut.Size; m++)
                isOut |= Vector.Equals(spins, new Vector<int>(m == replaced ? -1 : cut.Members[m] >> 1));
            var isBetter = Vector.AndNot(Vector.GreaterThan(Vector.Abs(At(_field + k)), most), isOut);
            (most, where) = (Vector.ConditionalSelect(isBetter, Vector.Abs(At(_field + k)), most), Vector.ConditionalSelect(isBetter, spins, where));
        }
        var spin = where[LaneOfLargest(most)];
        return (2 * spin) + (_field[spin] > 0 ? 1 : 0);
    }
}
