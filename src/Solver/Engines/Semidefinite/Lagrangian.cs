using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Quadrille.Problems.Generators;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>
/// The semidefinite relaxation as a smooth problem in the factor V, after Burer and Monteiro: unit rows, with the cuts and the
/// constraints in an augmented Lagrangian. A few <see cref="QuasiNewton{TRank}"/> steps alternate with updates of the multipliers. It works in single
/// precision and proves nothing; it only proposes multipliers, which <see cref="Certificate"/> checks.
/// </summary>
internal sealed unsafe class Lagrangian<TRank> where TRank : IRank
{
    private const float CutPenalty = 0.02f;
    private const float EquationPenalty = 1;
    private const float RangePenalty = 0.1f;
    private const double LeastWeight = 0.01;
    private const float LeastHold = 0.3f;
    private const float HoldOfCut = 0.05f;

    // The work of an evaluation, with its share of the separation and the certificates. The others cost as so many entries of C.
    private const double WorkPerCut = 2.5e-5;
    private const double WorkPerEntry = 6e-8;
    private const double CostOfSpin = 50;
    private const double CostOfTerm = 4;

    private readonly Arena _arena = new();

    // C with half its diagonal, the matrix that multiplies V, and X. Their rows are a width apart.
    private readonly float* _c;
    private readonly float* _matrix;
    private readonly float* _x;
    private readonly float* _panel;
    private readonly QuasiNewton<TRank> _steps;
    private readonly NodeProblem _problem;
    private readonly EquationMultipliers<TRank> _equations;
    private readonly SplitMix64 _random = new(2);
    private readonly CutForces _forces;

    // By position: the size of its products beside the others', and the penalty of its cuts.
    private readonly float[] _weights;
    private readonly float[] _penalties;
    private float* _v;
    private float* _gradient;
    private float* _lastV;
    private float* _lastGradient;
    private SpinNode _node = null!;
    private int _n;
    private int _width;

    public Lagrangian(SpinProblem whole, NodeProblem problem)
    {
        var size = whole.Size;
        var capacity = (size + Tile.Rows) * Rank;
        _equations = new EquationMultipliers<TRank>(whole, problem);
        _problem = problem;
        Diagonal = new double[size];
        _steps = new QuasiNewton<TRank>(size);
        _weights = new float[size];
        _penalties = new float[size];
        _forces = new CutForces(size);
        _c = _arena.Take<float>((size + Tile.Rows) * Tile.WidthFor(size));
        _matrix = _arena.Take<float>((size + Tile.Rows) * Tile.WidthFor(size));
        _x = _arena.Take<float>((size + Tile.Rows) * Tile.WidthFor(size));
        _panel = _arena.Take<float>(Tile.Columns * Rank);
        _v = _arena.Take<float>(capacity);
        _gradient = _arena.Take<float>(capacity);
        _lastV = _arena.Take<float>(capacity);
        _lastGradient = _arena.Take<float>(capacity);
    }

    private static int Rank => Point<TRank>.Rank;

    /// <summary>The multipliers of the unit norms, as the last evaluation estimates them.</summary>
    public double[] Diagonal { get; }

    /// <summary>As an <see cref="Search.Attempt"/> counts it.</summary>
    public double Work { get; private set; }

    public void Load(SpinNode node)
    {
        _node = node;
        _n = node.Size;
        _width = Tile.WidthFor(_n);
        if (node.IsCold)
        {
            node.Cuts.Clear();
            Array.Clear(node.RowMultipliers);
            Array.Clear(node.Vectors);
            Array.Clear(Diagonal);
            _equations.Forget();
            _steps.ForgetScale();
        }
        Weigh();
        _equations.Load(node);
        CopyMatrix();
        LoadCuts();
        node.Vectors.AsSpan(0, _n * Rank).CopyTo(new Span<float>(_v, _n * Rank));
        Shake(node.IsCold ? 1 : 0);
    }

    /// <summary>Must follow any change in the node's cuts.</summary>
    public void LoadCuts() => _forces.Load(_node.CutSpan, _penalties);

    /// <summary>Shakes V a little. Where it has lost rank it may sit at a saddle, which no gradient leads away from.</summary>
    public void Shake(float size)
    {
        for (var k = 0; k < _n * Rank; k++)
            (_lastV[k], _steps.Direction[k]) = (_v[k], (float)_random.Unit() - 0.5f);
        Advance(size);
    }

    /// <summary>
    /// One round: some steps, and then the multipliers' update. Returns what the bound would be if V were optimal for those multipliers.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Round(int steps)
    {
        var value = Evaluate(update: false);
        Precondition();
        for (var step = 0; step < steps; step++)
        {
            var slope = _steps.Aim(_gradient);
            if (!(slope > 1e-10f))
                break;
            Swap(ref _v, ref _lastV);
            Swap(ref _gradient, ref _lastGradient);
            var before = value;
            for (var (size, tries) = (1f, 0); tries < 6; (size, tries) = (size * 0.3f, tries + 1))
            {
                Advance(size);
                if ((value = Evaluate(update: false)) <= before - (1e-4 * size * slope) + (1e-7 * _n))
                    break;
            }
            _steps.Learn(_v, _lastV, _gradient, _lastGradient);
        }
        new Span<float>(_v, _n * Rank).CopyTo(_node.Vectors);
        var estimate = Evaluate(update: true);
        if (_equations.Update(_node, _v, EquationPenalty))
            CopyMatrix();
        return estimate;
    }

    /// <summary>
    /// The constants suit a spin with products of the usual size. Measured data also has spins whose products are a thousand times
    /// smaller, and cuts that stiff would pin those in place.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Weigh()
    {
        var mean = 1e-30;
        for (var p = 0; p < _n; p++)
        {
            var square = 0.0;
            foreach (var entry in _problem.C.AsSpan(p * _n, _n))
                square += entry * entry;
            _weights[p] = (float)Math.Sqrt(square);
            mean += p == 0 ? 0 : _weights[p] / (_n - 1.0);
        }
        for (var p = 0; p < _n; p++)
        {
            _weights[p] = (float)Math.Clamp(_weights[p] / mean, LeastWeight, 1);
            _penalties[p] = CutPenalty * _weights[p];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void CopyMatrix()
    {
        for (var i = 0; i < _n; i++)
        {
            var row = _problem.C.AsSpan(i * _n, i + 1);
            for (var j = 0; j < row.Length; j++)
                _c[(i * _width) + j] = (float)row[j];
            _c[(i * _width) + i] /= 2;
        }
    }

    /// <summary>A vector moves less easily the harder it is held, by its multiplier and by its cuts and rows. The reference is held hardest.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Precondition()
    {
        // The holds are summed in place, and then inverted.
        for (var i = 0; i < _n; i++)
            _steps.Ease[i] = (float)Math.Abs(Diagonal[i]) + (LeastHold * _weights[i]) + (HoldOfCut * _forces.Stiffness[i]);
        foreach (var (r, start, end, _) in _problem.Rows)
        {
            foreach (var (position, coefficient) in CollectionsMarshal.AsSpan(_problem.Terms)[start..end])
                _steps.Ease[position] += (float)(coefficient * coefficient) * _node.RowMultipliers[r];
        }
        for (var i = 0; i < _n; i++)
            _steps.Ease[i] = 1 / _steps.Ease[i];
        _steps.Restart(_n);
    }

    private static void Swap(ref float* first, ref float* second)
    {
        var held = first;
        first = second;
        second = held;
    }

    [MethodImpl(Lanes.Hot)]
    private void Advance(float size)
    {
        for (var i = 0; i < _n; i++)
        {
            var moved = Point<TRank>.Load(_lastV, i).Plus(-size, Point<TRank>.Load(_steps.Direction, i));
            moved.Times(1 / MathF.Sqrt(moved.Dot(moved))).Store(_v, i);
        }
    }

    /// <summary>
    /// Half the augmented Lagrangian, with its gradient along the spheres. With <paramref name="update"/>, the multipliers
    /// take the values that they have in this gradient, and the plain Lagrangian is returned.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private double Evaluate(bool update)
    {
        Work += WorkPerEntry * Rank * ((_n * (_n + CostOfSpin)) + (CostOfTerm * _problem.Terms.Count));
        Work += WorkPerCut * _node.Cuts.Count;
        var cuts = AddCuts();
        var objective = Multiply();
        var cutConstant = update ? _forces.Update(_node.CutSpan) : 0;
        var (rows, rowConstant) = AddRows(update);
        var trace = 0.0;
        for (var i = 0; i < _n; i++)
        {
            var (v, gradient) = (Point<TRank>.Load(_v, i), Point<TRank>.Load(_gradient, i));
            var outward = v.Dot(gradient);
            gradient.Plus(-outward, v).Store(_gradient, i);
            trace += Diagonal[i] = outward - _forces.Multipliers[i];
        }
        return update ? trace + cutConstant + rowConstant : (objective + cuts + rows) / 2;
    }

    /// <summary>The matrix becomes C with the cuts' pulls.</summary>
    [MethodImpl(Lanes.Hot)]
    private double AddCuts()
    {
        var width = _width;
        if (_node.Cuts.Count > 0)
            Tile.Square(_v, Rank, _n, Rank, _panel, _x, width);
        for (var i = 0; i < _n; i++)
            Lanes.Copy(_c + (i * width), _matrix + (i * width), i + 1);
        var value = _forces.Add(_x, _matrix, width);
        for (var i = 0; i < _n; i++)
            _matrix[(i * width) + i] *= 2;
        Tile.Mirror(_matrix, _n, width);
        return value;
    }

    /// <summary>The gradient becomes the matrix times V. Returns its inner product with V.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Multiply()
    {
        for (var k = 0; k < Rank; k += Tile.Columns)
        {
            for (var i = 0; i < _n; i += Tile.Rows)
                Tile.Multiply(_matrix + (i * _width), _width, _v + k, Rank, _n, _gradient + (i * Rank) + k, Rank);
        }
        var sum = 0.0;
        for (var i = 0; i < _n; i++)
            sum += Point<TRank>.Load(_v, i).Dot(Point<TRank>.Load(_gradient, i));
        return sum;
    }

    /// <summary>A row asks that its sum of vectors is no longer than the radius. An equation has a plain penalty here, and its multipliers in the matrix.</summary>
    [MethodImpl(Lanes.Hot)]
    private (double Value, double Constant) AddRows(bool update)
    {
        var (value, constant) = (0.0, 0.0);
        var terms = CollectionsMarshal.AsSpan(_problem.Terms);
        foreach (var (r, start, end, radius) in CollectionsMarshal.AsSpan(_problem.Rows))
        {
            var sum = default(Point<TRank>);
            foreach (var (position, coefficient) in terms[start..end])
                sum = sum.Plus((float)coefficient, Point<TRank>.Load(_v, position));
            var (old, square) = (_node.RowMultipliers[r], (float)(radius * radius));
            var (penalty, excess) = (RangePenalty / (0.25f + square), sum.Dot(sum) - square);
            var pull = radius == 0 ? EquationPenalty : float.MaxNative(0, old + (penalty * excess));
            value += radius == 0 ? pull * excess : (pull > 0 ? penalty * excess : -old) * (pull + old) / (2 * penalty);
            if (update)
                constant -= (_node.RowMultipliers[r] = pull) * square;
            foreach (var (position, coefficient) in terms[start..(pull > 0 ? end : start)])
                Point<TRank>.Load(_gradient, position).Plus(pull * (float)coefficient, sum).Store(_gradient, position);
        }
        return (value, constant);
    }
}
