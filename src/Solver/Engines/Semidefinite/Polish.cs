using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// The y that suits given multipliers. The search's own V is never quite optimal for them, and a certificate pays for that n times over.
/// With the cuts folded into the matrix, sweeps of the mixing method are cheap, and leave a y that needs next to no shift.
/// </summary>
internal sealed unsafe class Polish<TRank> where TRank : IRank
{
    private const float OverRelaxation = 1.6f;
    private const int Sweeps = 60;

    private readonly Arena _arena = new();
    private readonly float* _matrix;
    private readonly float* _v;
    private readonly double[] _own;
    private readonly double[] _y;
    private int _n;

    public Polish(int size)
    {
        _matrix = _arena.Take<float>(size * size);
        _v = _arena.Take<float>(size * Point<TRank>.Rank);
        _own = new double[size];
        _y = new double[size];
    }

    /// <summary>Takes the lower triangle of Z, and starts from a node's vectors. Returns y.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Run(double* z, int width, SpinNode node)
    {
        var n = _n = node.Size;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < i; j++)
                _matrix[(i * n) + j] = _matrix[(j * n) + i] = (float)-z[(i * width) + j];
            _matrix[(i * n) + i] = 0;
            _own[i] = z[(i * width) + i];
        }
        node.Vectors.AsSpan(0, n * Point<TRank>.Rank).CopyTo(new Span<float>(_v, n * Point<TRank>.Rank));
        for (var sweep = 0; sweep < Sweeps; sweep++)
            Sweep();
        return _y;
    }

    [MethodImpl(Lanes.Hot)]
    private void Sweep()
    {
        for (var i = 0; i < _n; i++)
        {
            var pull = default(Point<TRank>);
            var row = _matrix + (i * _n);
            for (var j = 0; j < _n; j++)
                pull = pull.Plus(row[j], Point<TRank>.Load(_v, j));
            Move(i, pull);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int i, Point<TRank> pull)
    {
        var length = MathF.Sqrt(pull.Dot(pull));
        var beyond = pull.Plus(length * ((1 / OverRelaxation) - 1), Point<TRank>.Load(_v, i));
        if (beyond.Dot(beyond) is > 1e-30f and var square)
            beyond.Times(1 / MathF.Sqrt(square)).Store(_v, i);
        _y[i] = _own[i] - length;
    }
}
