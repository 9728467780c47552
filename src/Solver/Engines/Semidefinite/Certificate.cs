using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// Proves a bound from any multipliers, in double precision. Adding the cuts and rows with their multipliers can only lower a feasible
/// point's value, and turns it into s'Zs + constant. If Z - Diag(y) has a Cholesky factor, that is at least sum(y) + constant.
/// </summary>
internal sealed unsafe class Certificate
{
    /// <summary>The square of an equation is zero at every feasible point, so any multiple of it may be added.</summary>
    private const double EquationWeight = 100;

    private readonly Cholesky _cholesky;
    private readonly Arena _arena = new();
    private readonly double* _inverseFactor;
    private readonly double* _z;
    private readonly int _width;
    private readonly double[] _stationary;
    private int _n;
    private double _size;
    private double _rounding;

    public Certificate(int size)
    {
        _cholesky = new Cholesky(size);
        (_width, _stationary) = (_cholesky.Width, new double[size]);
        _z = _cholesky.Matrix;
        _inverseFactor = _arena.Take<double>((size + Cholesky.Together) * _width);
    }

    /// <summary>The bound that these multipliers would give if Z - Diag(y) were positive semidefinite as it is.</summary>
    public double Ceiling { get; private set; }

    /// <summary>With the node's multipliers and the given y.</summary>
    public void Load(NodeProblem problem, SpinNode node, double[] diagonal)
    {
        Assemble(problem, node, null);
        Subtract(diagonal);
    }

    /// <summary>With the node's multipliers, and the y that suits them.</summary>
    public void LoadPolished<TRank>(NodeProblem problem, SpinNode node, Polish<TRank> polish) where TRank : IRank
    {
        Assemble(problem, node, null);
        Subtract(polish.Run(_z, _width, node));
    }

    /// <summary>With the multipliers of the cuts and rows that are tight at a point, and the y for which that point is stationary.</summary>
    [MethodImpl(Hot)]
    public void LoadAt(NodeProblem problem, SpinNode node, double[] signs)
    {
        Assemble(problem, node, signs);
        for (var i = 0; i < _n; i++)
        {
            _stationary[i] = 0;
            for (var j = 0; j < _n; j++)
                _stationary[i] += signs[i] * _z[(Math.Max(i, j) * _width) + Math.Min(i, j)] * signs[j];
        }
        Subtract(_stationary);
    }

    /// <summary>Whether the scaled objective is at least this at every feasible point of the node.</summary>
    public bool Proves(double bound) => ((Ceiling - bound) / _n * (1 - 1e-9)) - _rounding is > 0 and var shift && _cholesky.Factor(_n, shift);

    /// <summary>Prepares <see cref="Loss"/>, after a bound has been proved.</summary>
    public void Invert() => _cholesky.InvertFactor(_inverseFactor);

    /// <summary>How far above that bound every point lies at which two spins are not as given.</summary>
    public double Loss(int first, int second, bool areOpposite) =>
        Cholesky.LeastForm(_inverseFactor + (first * _width), _inverseFactor + (second * _width), areOpposite ? -1 : 1, _n, _rounding);

    [MethodImpl(Hot)]
    private void Assemble(NodeProblem problem, SpinNode node, double[]? tightAt)
    {
        var (n, width) = (_n = problem.Size, _width);
        var size = (double)n * n;
        for (var i = 0; i < n; i++)
        {
            var row = problem.C.AsSpan(i * n, n);
            row.CopyTo(new Span<double>(_z + (i * width), n));
            foreach (var entry in row)
                size += Math.Abs(entry);
        }
        (Ceiling, _size) = (0, size);
        foreach (ref var cut in node.CutSpan)
            SubtractCut(cut, tightAt);
        foreach (var (r, start, end, radius) in problem.Rows)
            AddSquare(CollectionsMarshal.AsSpan(problem.Terms)[start..end], radius == 0 ? EquationWeight : node.RowMultipliers[r], radius, radius == 0 ? null : tightAt);
    }

    /// <summary>Takes off the multiplier times the square of the cut's sum less 1, in the lower triangle.</summary>
    [MethodImpl(Hot)]
    private void SubtractCut(in Cut cut, double[]? tightAt)
    {
        var sum = 0.0;
        for (var k = 0; k < cut.Size && tightAt is not null; k++)
            sum += (1 - (2 * (cut.Members[k] & 1))) * tightAt[cut.Members[k] >> 1];
        if (cut.Multiplier == 0 || Math.Abs(sum) > 1)
            return;
        double multiplier = cut.Multiplier;
        for (var k = 0; k < cut.Size; k++)
        {
            var p = cut.Members[k] >> 1;
            _z[p * (_width + 1)] -= multiplier;
            for (var l = 0; l < k; l++)
            {
                var q = cut.Members[l] >> 1;
                var times = (1 - (2 * ((cut.Members[k] ^ cut.Members[l]) & 1))) * (p == q ? 2 : 1);
                _z[(Math.Max(p, q) * _width) + Math.Min(p, q)] -= times * multiplier;
            }
        }
        Ceiling += multiplier;
        _size += multiplier * cut.Size * cut.Size;
    }

    /// <summary>Adds weight * ((a's)^2 - radius^2), which is at most zero at every feasible point.</summary>
    [MethodImpl(Hot)]
    private void AddSquare(ReadOnlySpan<(int Position, double Coefficient)> terms, double weight, double radius, double[]? tightAt)
    {
        var (length, sum) = (0.0, 0.0);
        foreach (var (p, coefficient) in terms)
            (length, sum) = (length + Math.Abs(coefficient), sum + (coefficient * (tightAt?[p] ?? 0)));
        if (weight == 0 || (tightAt is not null && Math.Abs(Math.Abs(sum) - radius) > 1e-9))
            return;
        foreach (var (p, first) in terms)
        {
            var row = _z + (p * _width);
            foreach (var (q, second) in terms)
                row[q] += weight * first * second;
        }
        (Ceiling, _size) = (Ceiling - (weight * radius * radius), _size + (Math.Abs(weight) * length * length));
    }

    private void Subtract(double[] diagonal)
    {
        var trace = 0.0;
        for (var i = 0; i < _n; i++)
            (trace, Ceiling, _size) = (trace + Math.Abs(_z[(i * _width) + i] -= diagonal[i]), Ceiling + diagonal[i], _size + Math.Abs(diagonal[i]));
        // The first allowance covers the factorisation, and the second the sums that made Z.
        _rounding = Cholesky.Rounding(_n, trace);
        Ceiling -= 1e-13 * _size;
    }
}
