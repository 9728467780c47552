using System.Numerics;
using System.Runtime.CompilerServices;
using Quadrille.Problems.Generators;
using Quadrille.Solver.Search;
using static Quadrille.Solver.Search.Lanes;

namespace Quadrille.Solver.Semidefinite;

/// <summary>
/// Finds violated cuts. Triangles are searched in full, for the most violated one on each pair. Pentagons and heptagons are grown
/// from tight smaller cuts by adding two spins and then exchanging one spin at a time for the best other.
/// </summary>
internal sealed unsafe class CutSeparator
{
    private const float LeastViolation = 0.02f;

    private readonly Arena _arena = new();
    private readonly float* _x;
    private readonly float* _field;
    private readonly int _capacity;
    private readonly HashSet<long> _known = [];
    private readonly List<Cut> _found = [];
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
        for (var tries = 0; tries < 2 * larger && old > 0 && _n > Cut.MaxSize; tries++)
            Grow(node.Cuts[_random.Below(old)]);
        Add(node, larger);
        return worst;
    }

    /// <summary>While a found cut waits, its multiplier holds its violation.</summary>
    private float Add(SpinNode node, int most)
    {
        _found.Sort(static (a, b) => b.Multiplier.CompareTo(a.Multiplier));
        var worst = _found.Count > 0 ? _found[0].Multiplier : 0;
        for (var (k, end) = (0, node.Cuts.Count + most); k < _found.Count && node.Cuts.Count < end; k++)
        {
            if (_known.Add(_found[k].Key()))
                node.Cuts.Add(_found[k] with { Multiplier = 0 });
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
                var (pair, most) = (new Vector<float>(first[j]), Vector<float>.Zero);
                for (var k = 0; k < j; k += Vector<float>.Count)
                    most = Vector.MaxNative(most, Vector.MaxNative(Vector.Abs(At(first + k) + At(second + k)) - pair, Vector.Abs(At(first + k) - At(second + k)) + pair));
                if (Vector.GreaterThanAny(most, new Vector<float>(1 + LeastViolation)))
                    AddBestTriangle(i, j);
            }
        }
    }

    [MethodImpl(Hot)]
    private void AddBestTriangle(int i, int j)
    {
        float* first = _x + (i * _width), second = _x + (j * _width);
        var cut = new Cut { Size = 3, Multiplier = LeastViolation };
        for (var k = 0; k < j; k++)
        {
            var (alike, unlike) = (MathF.Abs(first[k] + second[k]) - first[j] - 1, MathF.Abs(first[k] - second[k]) + first[j] - 1);
            if (float.MaxNative(alike, unlike) <= cut.Multiplier)
                continue;
            var pull = alike > unlike ? first[k] + second[k] : first[k] - second[k];
            (cut.Multiplier, cut.Members[0], cut.Members[1], cut.Members[2]) =
                (float.MaxNative(alike, unlike), (ushort)(2 * i), (ushort)((2 * j) + (alike > unlike ? 0 : 1)), (ushort)((2 * k) + (pull > 0 ? 1 : 0)));
        }
        if (cut.Multiplier > LeastViolation)
            _found.Add(cut);
    }

    private const int MaxGrown = 5;

    [MethodImpl(Hot)]
    private void Grow(Cut cut)
    {
        if (cut.Size < MaxGrown && (cut.Size == 3 || _random.Below(2) == 0))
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
        if ((cut.Multiplier = (1 - square) / 2) > LeastViolation)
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
        // Floats that are not negative order as their bits do.
        var bits = Vector.AsVectorInt32(most);
        var spin = where[Vector.IndexOf(bits, -Least(-bits))];
        return (2 * spin) + (_field[spin] > 0 ? 1 : 0);
    }
}
