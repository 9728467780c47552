namespace Quadrille.Solver.Form;

/// <summary>
/// The paper's problem (P): minimise x'Bx + c'x with a zero diagonal. A maximisation is negated and the constant is set aside.
/// Integer and decimal data is divided by its greatest common divisor, so that every value is an integer that doubles hold exactly.
/// </summary>
internal sealed class MinForm
{
    /// <summary>On data that is not integer, a bound this close to the objective, relatively, proves it. The promise is 1e-9.</summary>
    private const double RelativeTolerance = 0.9e-9;

    private readonly Unit _unit;
    private readonly bool _isIntegerData;
    private readonly double? _tolerance;

    /// <summary>A part of a larger problem is given the <paramref name="tolerance"/> that it may use of that one's, in its file's units.</summary>
    public MinForm(Problem problem, double? tolerance = null)
    {
        (Problem, _tolerance) = (problem, tolerance);
        Sign = problem.Sense == Sense.Min ? 1 : -1;
        Constraints = new ConstraintSet(problem.Constraints);
        if (problem.Qap is { } qap)
        {
            var (a, b) = (Unit.Of(qap.A), Unit.Of(qap.B));
            _isIntegerData = a is { Places: 0 } && b is { Places: 0 };
            IsExact = a?.Times(b) is { } product && product.Holds(qap.A.Sum(Math.Abs) * qap.B.Max(Math.Abs));
            var (unitA, unitB) = IsExact ? (a!, b!) : (Unit.One, Unit.One);
            _unit = unitA.Times(unitB)!;
            Qap = new QapMatrices(qap.Size, unitA.Divide(qap.A, Sign), unitB.Divide(qap.B, 1));
            (C, Given) = (QapDiagonal(Qap), problem.Pairs);
        }
        else
        {
            var unit = Unit.Of(problem.Linear, problem.Pairs.Values);
            _isIntegerData = unit is { Places: 0 };
            IsExact = unit?.Holds(problem.Linear.Sum(Math.Abs) + problem.Pairs.Values.Sum(Math.Abs)) ?? false;
            _unit = IsExact ? unit! : Unit.One;
            (C, Given) = (_unit.Divide(problem.Linear, Sign), problem.Pairs with { Values = _unit.Divide(problem.Pairs.Values, Sign) });
        }
        Step = !IsExact ? 0 : Qap is { } scaled ? QapStep(scaled) : Unit.Of(C, Pairs!.Values)!.Divisor;
    }

    public Problem Problem { get; }

    public int N => C.Length;

    /// <summary>1 for a minimisation and -1 for a maximisation.</summary>
    public int Sign { get; }

    public double[] C { get; }

    /// <summary>B as the input split it. Empty for a QAP.</summary>
    public SparseMatrix Given { get; }

    /// <summary>The whole coefficient of each pair, at both (i, j) and (j, i). Empty for a QAP.</summary>
    public SparseMatrix Pairs => field ??= Given.PlusTranspose();

    /// <summary>A QAP's matrices. Their diagonals are in <see cref="C"/> as well.</summary>
    public QapMatrices? Qap { get; }

    /// <summary>At least the number of entries of the symmetric B.</summary>
    public long PairCount => Qap?.PairCount ?? Pairs.Count;

    /// <summary>No sum of terms of the objective is larger than this.</summary>
    public double Magnitude => Qap is { } qap ? qap.A.Sum(Math.Abs) * qap.B.Max(Math.Abs) : C.Sum(Math.Abs) + Given.Values.Sum(Math.Abs);

    public ConstraintSet Constraints { get; }

    public Structure Structure => Problem.Structure;

    /// <summary>Whether all the data is integer, with sums that are exact in doubles.</summary>
    public bool IsExact { get; }

    /// <summary>Every objective value is a multiple of this; 0 where the data is not exact.</summary>
    public double Step { get; }

    /// <summary>Integer data must be proved exactly, which is out of reach once its sums are rounded.</summary>
    public bool CanProve => IsExact || !_isIntegerData;

    /// <summary>The problem's constant, in this form's sign and unit.</summary>
    public double Offset => FromUnits(Sign * Problem.Constant);

    /// <summary>A bound that needs no solver: every term at its best.</summary>
    public double TrivialBound => (Qap is { } qap && (qap.B.Min(), qap.B.Max()) is var (least, most)
        ? qap.A.Sum(a => Math.Min(0, Math.Min(a * least, a * most)))
        : C.Sum(c => Math.Min(c, 0)) + Given.Values.Sum(b => Math.Min(b, 0))) * (IsExact ? 1 : 1 + 1e-12);

    /// <summary>The objective at a point, given as its variables at 1; null if the point is infeasible.</summary>
    public double? Evaluate(int[] ones)
    {
        if (Qap is { } matrices)
            return EvaluatePermutation(matrices, ones);
        var x = new bool[N];
        foreach (var i in ones)
            x[i] = true;
        if (!Constraints.AreMet(x))
            return null;
        var sum = default(CompensatedSum);
        foreach (var i in ones)
        {
            sum.Add(C[i]);
            for (var k = Given.Starts[i]; k < Given.Starts[i + 1]; k++)
                sum.Add(x[Given.Columns[k]] ? Given.Values[k] : 0);
        }
        return sum.Value;
    }

    /// <summary>How far below a solution's value a bound may stay and still prove it.</summary>
    public double Tolerance(double value) => _tolerance is { } given ? FromUnits(given) : _isIntegerData && IsExact ? 0 : RelativeTolerance * Math.Abs(value + Offset);

    /// <summary>The value above which a bound proves that nothing improves on a solution of the given value.</summary>
    public double Cutoff(double value) => Step > Tolerance(value) ? value - Step : Math.BitDecrement(value - Tolerance(value));

    /// <summary>The least value that a solution above the cutoff can have.</summary>
    public double BoundAbove(double cutoff) => Math.Max(Math.BitIncrement(cutoff), Step > 0 ? (Math.Floor(cutoff / Step) + 1) * Step : cutoff);

    public double RoundUp(double bound) => Step > 0 ? Math.Ceiling(bound / Step) * Step : bound;

    /// <summary>
    /// Removes the noise of an LP solve from a bound on a sum of halves. That is safe: on exact data
    /// no 0-1 point has a value between the bound and the multiple of a half beside it.
    /// </summary>
    public double Tidy(double bound) => IsExact && Math.Abs((Math.Round(2 * bound) / 2) - bound) < 1e-7 ? Math.Round(2 * bound) / 2 : bound;

    /// <summary>A value in the file's sense, with its constant.</summary>
    public double ToOriginal(double value) => Decimals.Add(Sign * ToUnits(value), Problem.Constant) + 0.0;

    /// <summary>A value of the minimisation form in the file's units.</summary>
    public double ToUnits(double value) => value * _unit.Divisor / Decimals.Power(_unit.Places);

    public double FromUnits(double value) => value * Decimals.Power(_unit.Places) / _unit.Divisor;

    private static double? EvaluatePermutation(QapMatrices qap, int[] ones)
    {
        var n = qap.Size;
        var (locations, isTaken, sum) = (new int[n], new bool[n], default(CompensatedSum));
        for (var i = 0; i < n; i++)
        {
            if (ones.Length != n || (uint)(locations[i] = ones[i] - (i * n)) >= n || isTaken[locations[i]])
                return null;
            isTaken[locations[i]] = true;
        }
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
                sum.Add(qap.A[(i * n) + j] * qap.B[(locations[i] * n) + locations[j]]);
        }
        return sum.Value;
    }

    private static double[] QapDiagonal(QapMatrices qap)
    {
        var n = qap.Size;
        return [.. Enumerable.Range(0, n * n).Select(cell => (qap.A[cell / n * (n + 1)] * qap.B[cell % n * (n + 1)]) + 0.0)];
    }

    /// <summary>Where one matrix is symmetric and the other's (i, j) and (j, i) are both odd or both even, the pairs add an even amount.</summary>
    private double QapStep(QapMatrices qap)
    {
        var n = qap.Size;
        bool Mirrors(double[] m) => Enumerable.Range(0, n * n).All(cell => (m[cell] - m[(cell % n * n) + (cell / n)]) % 2 == 0);
        return Mirrors(qap.A) && Mirrors(qap.B) && C.All(c => c % 2 == 0) ? 2 : 1;
    }
}
