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
    private const float EquationPenalty = 1;
    private const float RangePenalty = 0.1f;
    private const float LeastHold = 0.3f;
    private const float HoldOfCut = 0.05f;

    // The work of an evaluation, with its share of the separation and the certificates. The others cost as so many entries of C.
    private const double WorkPerEntry = 6e-8;
    private const double CostOfSpin = 30;
    private const double CostOfCut = 12;
    private const double CostOfTerm = 4;

    private readonly Arena _arena = new();
    private readonly float* _c;
    private readonly QuasiNewton<TRank> _steps;
    private readonly NodeProblem _problem;
    private readonly EquationMultipliers<TRank> _equations;
    private readonly SplitMix64 _random = new(2);
    private readonly float _cutPenalty;
    private float* _v;
    private float* _gradient;
    private float* _lastV;
    private float* _lastGradient;
    private SpinNode _node = null!;
    private int _n;

    public Lagrangian(SpinProblem whole, NodeProblem problem)
    {
        var (size, capacity) = (whole.Size, (whole.Size + 4) * Rank);
        _equations = new EquationMultipliers<TRank>(whole, problem);
        (_problem, Diagonal) = (problem, new double[size]);
        (_steps, _cutPenalty) = (new QuasiNewton<TRank>(size), whole.Rows.Length == 0 ? 0.015f : 0.05f);
        _c = _arena.Take<float>((size + 4) * size);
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
        (_node, _n) = (node, node.Size);
        if (node.IsCold)
        {
            node.Cuts.Clear();
            Array.Clear(node.RowMultipliers);
            Array.Clear(node.Vectors);
            Array.Clear(Diagonal);
            _equations.Forget();
            _steps.ForgetScale();
        }
        _equations.Load(node);
        CopyMatrix();
        node.Vectors.AsSpan(0, _n * Rank).CopyTo(new Span<float>(_v, _n * Rank));
        Shake(node.IsCold ? 1 : 0);
    }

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

    [MethodImpl(Lanes.Hot)]
    private void CopyMatrix()
    {
        var matrix = _problem.C.AsSpan(0, _n * _n);
        for (var cell = 0; cell < matrix.Length; cell++)
            _c[cell] = (float)matrix[cell];
    }

    /// <summary>A vector moves less easily the harder it is held, by its multiplier and by its cuts and rows. The reference is held hardest.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Precondition()
    {
        var hold = _steps.Ease;
        for (var i = 0; i < _n; i++)
            hold[i] = (float)Math.Abs(Diagonal[i]) + LeastHold;
        foreach (ref var cut in _node.CutSpan)
        {
            for (var k = 0; k < cut.Size; k++)
                hold[cut.Members[k] >> 1] += HoldOfCut * _cutPenalty;
        }
        foreach (var (r, start, end, _) in _problem.Rows)
        {
            foreach (var (position, coefficient) in CollectionsMarshal.AsSpan(_problem.Terms)[start..end])
                hold[position] += (float)(coefficient * coefficient) * _node.RowMultipliers[r];
        }
        for (var i = 0; i < _n; i++)
            _steps.Ease[i] = 1 / hold[i];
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
        Work += WorkPerEntry * Rank * ((_n * (_n + CostOfSpin)) + (CostOfCut * _node.Cuts.Count) + (CostOfTerm * _problem.Terms.Count));
        var objective = Multiply();
        var (cuts, cutConstant) = AddCuts(update);
        var (rows, rowConstant) = AddRows(update);
        var trace = 0.0;
        for (var i = 0; i < _n; i++)
        {
            var (v, gradient) = (Point<TRank>.Load(_v, i), Point<TRank>.Load(_gradient, i));
            var outward = v.Dot(gradient);
            gradient.Plus(-outward, v).Store(_gradient, i);
            trace += Diagonal[i] = outward;
        }
        return update ? trace + cutConstant + rowConstant : (objective + cuts + rows) / 2;
    }

    /// <summary>The gradient becomes CV, four rows at a time. Returns the objective.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Multiply()
    {
        var (n, sum) = (_n, 0.0);
        var v = _v;
        for (var i = 0; i < n; i += 4)
        {
            Point<TRank> a = default, b = default, c = default, d = default;
            float* first = _c + (i * n), second = first + n, third = second + n, fourth = third + n;
            for (var j = 0; j < n; j++)
            {
                var point = Point<TRank>.Load(v, j);
                a = a.Plus(first[j], point);
                b = b.Plus(second[j], point);
                c = c.Plus(third[j], point);
                d = d.Plus(fourth[j], point);
            }
            a.Store(_gradient, i);
            b.Store(_gradient, i + 1);
            c.Store(_gradient, i + 2);
            d.Store(_gradient, i + 3);
        }
        for (var i = 0; i < n; i++)
            sum += Point<TRank>.Load(v, i).Dot(Point<TRank>.Load(_gradient, i));
        return sum;
    }

    /// <summary>A cut asks that the signed sum of its vectors has a squared length of at least 1.</summary>
    [MethodImpl(Lanes.Hot)]
    private (double Value, double Constant) AddCuts(bool update)
    {
        float* v = _v, gradient = _gradient;
        var (value, constant, penalty) = (0.0, 0.0, _cutPenalty);
        foreach (ref var cut in _node.CutSpan)
        {
            // This loop is half of all the time, so it is written out for the two sizes.
            int a = cut.Members[0], b = cut.Members[1], c = cut.Members[2], d = cut.Members[3], e = cut.Members[4];
            var sum = Signed(v, a).Plus(Sign(b), Point<TRank>.Load(v, b >> 1)).Plus(Sign(c), Point<TRank>.Load(v, c >> 1));
            if (cut.Size > 3)
                sum = sum.Plus(Sign(d), Point<TRank>.Load(v, d >> 1)).Plus(Sign(e), Point<TRank>.Load(v, e >> 1));
            var pull = float.MaxNative(0, cut.Multiplier + (penalty * (1 - sum.Dot(sum))));
            value += (pull - cut.Multiplier) * (pull + cut.Multiplier);
            if (update)
                constant += cut.Multiplier = pull;
            sum = sum.Times(-pull);
            Push(gradient, a, sum);
            Push(gradient, b, sum);
            Push(gradient, c, sum);
            if (cut.Size == 3)
                continue;
            Push(gradient, d, sum);
            Push(gradient, e, sum);
        }
        return (value / (2 * penalty), constant);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point<TRank> Signed(float* v, int member) => Point<TRank>.Load(v, member >> 1).Times(Sign(member));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Push(float* gradient, int member, Point<TRank> force) => Point<TRank>.Load(gradient, member >> 1).Plus(Sign(member), force).Store(gradient, member >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Sign(int member) => BitConverter.Int32BitsToSingle(0x3F800000 | (member << 31));
}
