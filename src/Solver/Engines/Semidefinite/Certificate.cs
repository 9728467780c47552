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
    }

    /// <summary>The bound that these multipliers would give if Z - Diag(y) were positive semidefinite as it is.</summary>
    public double Ceiling { get; private set; }

    /// <summary>With the node's multipliers and the given y.</summary>
    public void Load(NodeProblem problem, SpinNode node, double[] diagonal)
    {
        Assemble(problem, node, null);
        Subtract(diagonal);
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
                _stationary[i] += signs[i] * _z[(i * _width) + j] * signs[j];
        }
        Subtract(_stationary);
    }

    /// <summary>Whether the scaled objective is at least this at every feasible point of the node.</summary>
    public bool Proves(double bound) => ((Ceiling - bound) / _n * (1 - 1e-9)) - _rounding is > 0 and var shift && _cholesky.Factor(_n, shift);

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
        Span<(int Position, double Coefficient)> members = stackalloc (int, double)[Cut.MaxSize];
        foreach (ref var cut in node.CutSpan)
        {
            for (var k = 0; k < cut.Size; k++)
                members[k] = (cut.Members[k] >> 1, (cut.Members[k] & 1) == 0 ? 1 : -1);
            AddSquare(members[..cut.Size], -cut.Multiplier, 1, tightAt);
        }
        foreach (var (r, start, end, radius) in problem.Rows)
            AddSquare(CollectionsMarshal.AsSpan(problem.Terms)[start..end], radius == 0 ? EquationWeight : node.RowMultipliers[r], radius, radius == 0 ? null : tightAt);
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
