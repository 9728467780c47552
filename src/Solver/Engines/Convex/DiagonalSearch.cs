using System.Runtime.CompilerServices;
using static Quadrille.Solver.Numerics.Lanes;

namespace Quadrille.Solver.Engines.Convex;

/// <summary>
/// Finds the diagonal with the best continuous bound, which is the dual of the plain semidefinite relaxation (Billionnet and Elloumi).
/// With H = B + Diag d, multipliers u of the rows' sides a'x &lt;= b, and g = c - d + the sum of u a, that bound is -g'Wg / 4 - u'b
/// for W the inverse of H, taken at x = -Wg / 2. Newton's method maximises it plus mu (log det H + the sum of log u), for ever smaller mu.
/// </summary>
internal sealed unsafe class DiagonalSearch
{
    private const int MostSteps = 120;

    /// <summary>It ends when the bound could rise by no more than this share of its gap.</summary>
    private const double Accuracy = 0.1;

    /// <summary>A gap counts as no wider than this for each variable, since the first solution may be poor.</summary>
    private const double WidestGap = 1e-3;

    /// <summary>Once Newton's decrement is below this share of mu for each variable, mu shrinks by the factor.</summary>
    private const double Centred = 0.2;
    private const double Shrinkage = 0.3;

    /// <summary>Below this mu, rounding has the upper hand.</summary>
    private const double LeastMu = 1e-11;

    /// <summary>The two sides of an equation could grow together for ever, so the barrier draws a multiplier towards this.</summary>
    private const double LargeMultiplier = 100;

    private readonly Arena _arena = new();
    private readonly Cholesky _hessian;
    private readonly Cholesky _newton;
    private readonly int _width;
    private readonly double* _inverseFactor;
    private readonly double* _sides;
    private readonly double* _inverseSide;
    private readonly double* _x;
    private readonly double* _g;
    private readonly double* _step;
    private readonly double[] _limits;
    private readonly double[] _point;
    private readonly double[] _origin;
    private readonly double[] _gradient;
    private readonly Relaxation _relaxation;
    private readonly int _n;
    private int _sideCount;
    private double _bound;
    private double _barrier;

    public DiagonalSearch(Relaxation relaxation)
    {
        _relaxation = relaxation;
        _n = relaxation.Size;
        var sides = 2 * relaxation.RowCount;
        _hessian = new Cholesky(_n);
        _newton = new Cholesky(_n + sides + Cholesky.Together);
        _width = _hessian.Width;
        _inverseFactor = _arena.Take<double>((_n + Cholesky.Together) * _width);
        _sides = _arena.Take<double>(sides * _width);
        _inverseSide = _arena.Take<double>(_width);
        _x = _arena.Take<double>(_width);
        _g = _arena.Take<double>(_width);
        _step = _arena.Take<double>(_newton.Width);
        _limits = new double[sides];
        _point = new double[_n + sides];
        _origin = new double[_n + sides];
        _gradient = new double[_n + sides];
    }

    /// <summary>As an <see cref="Search.Attempt"/> counts it.</summary>
    public static double TypicalWork(int n) => 6e-6 * n * n * (n + 120);

    /// <summary>Replaces the relaxation's diagonal by a lower one that is proved convex, if it finds one.</summary>
    public void Improve(SolveMonitor monitor)
    {
        var mu = (_relaxation.Diagonal.Sum() + _relaxation.Linear.Sum(Math.Abs)) / (4 * _n);
        Load(mu);
        if (!Evaluate())
            return;
        for (var step = 0; step < MostSteps && !monitor.ShouldStop && Step(mu, out var decrement); step++)
        {
            monitor.Interlude?.Invoke();
            if (decrement > Centred * mu * _n)
                continue;
            var room = mu * (_n + _sideCount);
            var gap = Math.Min((monitor.Cutoff * _relaxation.Scale) - _bound, WidestGap * _n);
            if (mu <= LeastMu || gap < 0 || room < Accuracy * gap)
                break;
            mu *= Shrinkage;
        }
        Store();
    }

    private void Load(double mu)
    {
        for (var p = 0; p < _n; p++)
        {
            Copy(_relaxation.Products(p), _hessian.Matrix + (p * _width), _n);
            _point[p] = _relaxation.Diagonal[p] + (4 * mu);
        }
        for (var r = 0; r < _relaxation.RowCount; r++)
        {
            AddSide(_relaxation.Row(r), 1, _relaxation.Upper[r], mu);
            AddSide(_relaxation.Row(r), -1, _relaxation.Lower[r], mu);
        }
    }

    private void AddSide(double* row, int sign, double limit, double mu)
    {
        var side = _sides + (_sideCount * _width);
        var most = 0.0;
        for (var p = 0; p < _width; p++)
            most += Math.Max(0, side[p] = sign * row[p]);
        if (most <= (sign * limit) + 1e-9)
            return;
        _point[_n + _sideCount] = mu;
        _limits[_sideCount++] = sign * limit;
    }

    /// <summary>Returns false outside the barrier.</summary>
    [MethodImpl(Hot)]
    private bool Evaluate()
    {
        _bound = 0;
        _barrier = 0;
        new Span<double>(_g, _width).Clear();
        for (var p = 0; p < _n; p++)
        {
            _hessian.Matrix[(p * _width) + p] = _point[p];
            _g[p] = _relaxation.Linear[p] - _point[p];
        }
        for (var s = 0; s < _sideCount; s++)
        {
            var multiplier = _point[_n + s];
            if (!(multiplier > 0))
                return false;
            AddMultiple(_g, multiplier, _sides + (s * _width), _n);
            _bound -= multiplier * _limits[s];
            _barrier += Math.Log(multiplier) - (multiplier / LargeMultiplier);
        }
        if (!_hessian.Factor(_n))
            return false;
        for (var p = 0; p < _width; p++)
            _x[p] = -_g[p] / 2;
        _hessian.Solve(_x);
        _bound += Cholesky.Dot(_g, _x, 0, _n) / 2;
        _barrier += _hessian.LogDeterminant();
        return double.IsFinite(_bound);
    }

    /// <summary>One damped step. Returns false, and stays where it is, if none goes uphill.</summary>
    [MethodImpl(Hot)]
    private bool Step(double mu, out double decrement)
    {
        var count = _n + _sideCount;
        decrement = 0;
        FormNewtonSystem(mu);
        if (!_newton.Factor(count))
            return false;
        new Span<double>(_step, _newton.Width).Clear();
        _gradient.AsSpan(0, count).CopyTo(new Span<double>(_step, count));
        _newton.Solve(_step);
        for (var k = 0; k < count; k++)
            decrement += _gradient[k] * _step[k];

        var before = _bound + (mu * _barrier);
        _point.CopyTo(_origin, 0);
        for (var length = 1.0; length > 1e-4; length *= 0.5)
        {
            for (var k = 0; k < count; k++)
                _point[k] = _origin[k] + (length * _step[k]);
            if (Evaluate() && _bound + (mu * _barrier) > before + (0.1 * length * decrement))
                return true;
        }
        _origin.CopyTo(_point, 0);
        Evaluate();
        return false;
    }

    /// <summary>The gradient, and the lower triangle of the negated second derivatives.</summary>
    [MethodImpl(Hot)]
    private void FormNewtonSystem(double mu)
    {
        var n = _n;
        _hessian.InvertFactor(_inverseFactor);
        for (var i = 0; i < n; i++)
        {
            var row = _newton.Matrix + (i * _newton.Width);
            for (var j = 0; j <= i; j += Cholesky.Together)
                (row[j], row[j + 1], row[j + 2], row[j + 3]) = Cholesky.Dots(_inverseFactor + (i * _width), _inverseFactor + (j * _width), _width, i, n);
            _gradient[i] = (_x[i] * (_x[i] - 1)) + (mu * row[i]);
            for (var j = 0; j <= i; j++)
                row[j] *= (2 * (_x[i] - 0.5) * (_x[j] - 0.5)) + (mu * row[j]);
        }
        for (var s = 0; s < _sideCount; s++)
        {
            var side = _sides + (s * _width);
            var row = _newton.Matrix + ((n + s) * _newton.Width);
            var multiplier = _point[n + s];
            Copy(side, _inverseSide, _width);
            _hessian.Solve(_inverseSide);
            for (var j = 0; j < n; j++)
                row[j] = (_x[j] - 0.5) * _inverseSide[j];
            for (var other = 0; other <= s; other++)
                row[n + other] = Cholesky.Dot(_sides + (other * _width), _inverseSide, 0, n) / 2;
            row[n + s] += mu / (multiplier * multiplier);
            _gradient[n + s] = Cholesky.Dot(side, _x, 0, n) - _limits[s] + (mu / multiplier) - (mu / LargeMultiplier);
        }
    }

    /// <summary>A factor in floating point proves convexity once the diagonal is raised by its rounding.</summary>
    private void Store()
    {
        var trace = 0.0;
        for (var p = 0; p < _n; p++)
            trace += Math.Abs(_hessian.Matrix[(p * _width) + p] = _point[p]);
        if (!_hessian.Factor(_n))
            return;
        for (var p = 0; p < _n; p++)
            _relaxation.Diagonal[p] = _point[p] + (2 * Cholesky.Rounding(_n, trace));
    }
}
