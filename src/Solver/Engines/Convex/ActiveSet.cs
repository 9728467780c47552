using System.Numerics;
using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Convex;

/// <summary>
/// Minimises a <see cref="Relaxation"/> over the box by the primal active-set method of Lawson and Hanson, from where it last was. Each
/// row has a slack in the box, after the variables, and a steep square on what it misses. So only bounds are ever active, and the
/// squares' slopes are the rows' multipliers. It proves nothing, and only proposes a point.
/// </summary>
internal sealed unsafe class ActiveSet
{
    /// <summary>The weight of the squares. The bound loses a multiplier's square over four times this.</summary>
    private const double Penalty = 300;

    /// <summary>A slope below this counts as level.</summary>
    private const double Level = 1e-11;

    private const double WorkPerEntry = 2.5e-7;

    private readonly Arena _arena = new();
    private readonly UpdatedFactor _factor;
    private readonly int _width;

    // The slopes of the objective at the settled point, and those with the squares.
    private readonly double* _slopes;
    private readonly double* _totalSlopes;
    private readonly double* _step;
    private readonly double* _settled;
    private readonly int[] _inside;
    private readonly bool[] _isInside;
    private readonly double[] _misses;
    private readonly Relaxation _relaxation;
    private readonly int _n;
    private double _value;

    public ActiveSet(Relaxation relaxation)
    {
        _relaxation = relaxation;
        _n = relaxation.Size;
        var capacity = Count;
        _width = capacity + (2 * Vector<double>.Count);
        _factor = new UpdatedFactor(capacity);
        X = _arena.Take<double>(_width);
        _slopes = _arena.Take<double>(_width);
        _step = _arena.Take<double>(_width);
        _settled = _arena.Take<double>(_width);
        _totalSlopes = _arena.Take<double>(_width);
        _inside = new int[capacity];
        _isInside = new bool[capacity];
        _misses = new double[relaxation.RowCount];
        Multipliers = new double[relaxation.RowCount];
    }

    /// <summary>By position, with the slacks last.</summary>
    public double* X { get; }

    public double[] Multipliers { get; }

    /// <summary>As an <see cref="Search.Attempt"/> counts it.</summary>
    public double Work { get; private set; }

    private int Count => _n + _relaxation.RowCount;

    /// <summary>Starts afresh from the origin.</summary>
    public void Start()
    {
        _factor.Clear();
        Array.Clear(_isInside);
        new Span<double>(X, _width).Clear();
        new Span<double>(_settled, _width).Clear();
        for (var p = 0; p < _n; p++)
            _slopes[p] = _relaxation.Linear[p] - _relaxation.Diagonal[p];
        _value = 0;
    }

    public void Fix(int position, int value)
    {
        X[position] = value;
        if (_isInside[position])
            Hold(Array.IndexOf(_inside, position));
    }

    /// <summary>Goes on to the minimum, or until it sees that to be above what is <paramref name="needed"/>.</summary>
    [MethodImpl(Hot)]
    public void Minimise(sbyte[] states, double needed)
    {
        Settle();
        for (var round = 0; round < 10 * Count; round++)
        {
            Descend();
            Settle();
            var (steepest, fall) = Price(states);
            if (steepest < 0 || _value + Squares() - fall > needed)
                return;
            Release(steepest);
        }
    }

    public void Save(Snapshot snapshot)
    {
        snapshot.Value = _value;
        snapshot.InsideCount = _factor.Size;
        new Span<double>(X, Count).CopyTo(snapshot.X);
        new Span<double>(_slopes, _n).CopyTo(snapshot.Slopes);
        _inside.CopyTo(snapshot.Inside, 0);
        _factor.Save(ref snapshot.Factor);
    }

    public void Restore(Snapshot snapshot)
    {
        _value = snapshot.Value;
        snapshot.X.AsSpan(0, Count).CopyTo(new Span<double>(X, Count));
        snapshot.X.AsSpan(0, Count).CopyTo(new Span<double>(_settled, Count));
        snapshot.Slopes.AsSpan(0, _n).CopyTo(new Span<double>(_slopes, _n));
        snapshot.Inside.CopyTo(_inside, 0);
        _factor.Restore(snapshot.Factor, snapshot.InsideCount);
        Array.Clear(_isInside);
        foreach (var p in _inside.AsSpan(0, _factor.Size))
            _isInside[p] = true;
    }

    private double Range(int r) => Math.Max(0, _relaxation.Upper[r] - _relaxation.Lower[r]);

    /// <summary>Brings the objective's value and slopes, and the multipliers, up to date with x.</summary>
    [MethodImpl(Hot)]
    private void Settle()
    {
        var relaxation = _relaxation;
        var n = _n;
        Work += WorkPerEntry * (n + 20) * (_factor.Size + (2 * relaxation.RowCount) + 20);
        for (var p = 0; p < n; p++)
        {
            var move = X[p] - _settled[p];
            if (move == 0)
                continue;
            _settled[p] = X[p];
            _value += move * (_slopes[p] + (move * relaxation.Diagonal[p]));
            AddMultiple(_slopes, 2 * move, relaxation.Products(p), n);
            _slopes[p] += 2 * move * relaxation.Diagonal[p];
        }
        Copy(_slopes, _totalSlopes, n);
        for (var r = 0; r < relaxation.RowCount; r++)
        {
            _misses[r] = Cholesky.Dot(relaxation.Row(r), X, 0, n) - relaxation.Lower[r] - (Range(r) * X[n + r]);
            Multipliers[r] = 2 * Penalty * _misses[r];
            AddMultiple(_totalSlopes, Multipliers[r], relaxation.Row(r), n);
        }
        for (var r = 0; r < relaxation.RowCount; r++)
            _totalSlopes[n + r] = -Multipliers[r] * Range(r);
    }

    private double Squares()
    {
        var sum = 0.0;
        for (var r = 0; r < _relaxation.RowCount; r++)
            sum += Penalty * _misses[r] * _misses[r];
        return sum;
    }

    /// <summary>The position at a bound that would gain most by leaving it, and how far the tangent plane falls within the box.</summary>
    [MethodImpl(Hot)]
    private (int Steepest, double Fall) Price(sbyte[] states)
    {
        var steepest = -1;
        var most = Level;
        var fall = 0.0;
        for (var p = 0; p < Count; p++)
        {
            var slope = _totalSlopes[p];
            var gain = (slope * X[p]) - double.MinNative(0, slope);
            if (p < _n && states[p] != Relaxation.Free)
                continue;
            fall += gain;
            if (gain <= most || _isInside[p])
                continue;
            steepest = p;
            most = gain;
        }
        return (steepest, fall);
    }

    /// <summary>Newton steps on the positions inside the box. One that a bound cuts short holds that position there.</summary>
    [MethodImpl(Hot)]
    private void Descend()
    {
        for (var left = 1.0; _factor.Size > 0;)
        {
            var size = _factor.Size;
            Work += WorkPerEntry * 2 * size * (size + 40);
            for (var k = 0; k < size; k++)
                _step[k] = -left * _totalSlopes[_inside[k]] / 2;
            _factor.Solve(_step);
            var length = 1.0;
            var blocking = -1;
            for (var k = 0; k < size; k++)
            {
                var room = _step[k] < 0 ? X[_inside[k]] : 1 - X[_inside[k]];
                if (!double.IsFinite(_step[k]))
                    return;
                if (room >= length * Math.Abs(_step[k]))
                    continue;
                length = room / Math.Abs(_step[k]);
                blocking = k;
            }
            for (var k = 0; k < size; k++)
                X[_inside[k]] = Math.Clamp(X[_inside[k]] + (length * _step[k]), 0, 1);
            if (blocking < 0)
                return;
            X[_inside[blocking]] = _step[blocking] < 0 ? 0 : 1;
            Hold(blocking);
            left *= 1 - length;
        }
    }

    private void Hold(int index)
    {
        _isInside[_inside[index]] = false;
        Array.Copy(_inside, index + 1, _inside, index, _factor.Size - index - 1);
        _factor.Remove(index);
    }

    [MethodImpl(Hot)]
    private void Release(int position)
    {
        var size = _factor.Size;
        for (var k = 0; k < size; k++)
            _step[k] = Curvature(position, _inside[k]);
        _factor.Append(_step, Curvature(position, position));
        _inside[size] = position;
        _isInside[position] = true;
    }

    /// <summary>Half the second derivative, with the squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Curvature(int p, int q)
    {
        var relaxation = _relaxation;
        (p, q) = p < q ? (p, q) : (q, p);
        if (p >= _n)
            return p == q ? Penalty * Range(p - _n) * Range(p - _n) : 0;
        if (q >= _n)
            return -Penalty * Range(q - _n) * relaxation.Row(q - _n)[p];
        var sum = 0.0;
        for (var r = 0; r < relaxation.RowCount; r++)
            sum += relaxation.Row(r)[p] * relaxation.Row(r)[q];
        return (Penalty * sum) + (p == q ? relaxation.Diagonal[p] : relaxation.Products(p)[q]);
    }

    /// <summary>Where the method stood at a node, for its children to start from.</summary>
    public sealed class Snapshot(int capacity)
    {
        private double[] _factor = [];

        public double Value { get; set; }

        public int InsideCount { get; set; }

        public int[] Inside { get; } = new int[capacity];

        public double[] X { get; } = new double[capacity];

        public double[] Slopes { get; } = new double[capacity];

        public ref double[] Factor => ref _factor;
    }
}
