using Quadrille.Problems.Checking;

namespace Quadrille.Solver.Form;

/// <summary>
/// The paper's problem (P): minimise x'Bx + c'x with a zero diagonal. A maximisation is negated and the constant is set aside.
/// Integer and decimal data is divided by its greatest common divisor, so that every value is an integer that doubles hold exactly.
/// </summary>
internal sealed class MinForm
{
    /// <summary>A proof uses this share of the tolerances that are promised, and leaves the rest for rounding.</summary>
    private const double ToleranceUsed = 0.9;

    private readonly Unit _unit;
    private readonly Func<double, double>? _tolerance;

    /// <summary>A problem that serves another is given the <paramref name="tolerance"/> that it may use at a value, in its file's units.</summary>
    public MinForm(Problem problem, Func<double, double>? tolerance = null)
    {
        Problem = problem;
        _tolerance = tolerance;
        Sign = problem.Sense == Sense.Min ? 1 : -1;
        Constraints = new ConstraintSet(problem.Constraints);
        if (problem.Qap is { } qap)
        {
            var (a, b) = (Unit.Of(qap.A), Unit.Of(qap.B));
            HasIntegerData = a is { Places: 0 } && b is { Places: 0 };
            IsExact = a?.Times(b) is { } product && product.Holds(qap.A.Sum(Math.Abs) * qap.B.Max(Math.Abs));
            var (unitA, unitB) = IsExact ? (a!, b!) : (Unit.One, Unit.One);
            _unit = unitA.Times(unitB)!;
            Qap = new QapMatrices(qap.Size, unitA.Divide(qap.A, Sign), unitB.Divide(qap.B, 1));
            (C, Given) = (QapDiagonal(Qap), problem.Pairs);
        }
        else
        {
            var unit = Unit.Of(problem.Linear, problem.Pairs.Values);
            HasIntegerData = unit is { Places: 0 };
            IsExact = unit?.Holds(problem.Linear.Sum(Math.Abs) + problem.Pairs.Values.Sum(Math.Abs)) ?? false;
            _unit = IsExact ? unit! : Unit.One;
            (C, Given) = (_unit.Divide(problem.Linear, Sign), problem.Pairs with { Values = _unit.Divide(problem.Pairs.Values, Sign) });
        }
        Magnitude = Qap is null ? C.Sum(Math.Abs) + Given.Values.Sum(Math.Abs) : Qap.A.Sum(Math.Abs) * Qap.B.Max(Math.Abs);
        if (IsExact)
            Step = Qap is null ? Unit.Of(C, Pairs!.Values)!.Divisor : QapStep(Qap);
        else if (HasIntegerData)
            Step = 1;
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

    /// <summary>The mean number of products that a variable is in.</summary>
    public double Degree => (double)PairCount / N;

    /// <summary>Whether the pairs that lower the objective outweigh those that raise it ten times, as a knapsack's profits do.</summary>
    public bool HasMostlyGains => Pairs.Values.Sum(q => q > 0 ? 10 * q : q) <= 0;

    /// <summary>No sum of terms of the objective is larger than this.</summary>
    public double Magnitude { get; }

    public ConstraintSet Constraints { get; }

    public Structure Structure => Problem.Structure;

    public OneHotGroups Groups => field ??= new OneHotGroups(N, Constraints);

    /// <summary>Whether all the data is integer, with sums that are exact in doubles.</summary>
    public bool IsExact { get; }

    /// <summary>Whether the coefficients are integers in the file, however large.</summary>
    public bool HasIntegerData { get; }

    /// <summary>Every objective value is a multiple of this; 0 where no such number is known.</summary>
    public double Step { get; }

    /// <summary>More than the rounding in any point's value.</summary>
    public double Rounding => IsExact ? 0 : CompensatedSum.Rounding * Magnitude;

    /// <summary>The problem's constant, in this form's sign and unit.</summary>
    public double Offset => FromUnits(Sign * Problem.Constant);

    /// <summary>A bound that needs no solver: every term at its best.</summary>
    public double TrivialBound
    {
        get
        {
            var terms = Qap is { } qap && (qap.B.Min(), qap.B.Max()) is var (least, most)
                ? qap.A.Select(a => Math.Min(a * least, a * most))
                : C.Concat(Given.Values);
            return CompensatedSum.Of(terms.Where(term => term < 0)) * (IsExact ? 1 : 1 + CompensatedSum.Rounding);
        }
    }

    /// <summary>The same objective and tolerance over other rows.</summary>
    public MinForm Over(Constraint[] rows) =>
        new(new Problem(Problem.Sense, Problem.Constant, Problem.Linear, Problem.Pairs, rows, null), _tolerance);

    /// <summary>The point with the given variables at 1.</summary>
    public bool[] Point(int[] ones)
    {
        var x = new bool[N];
        foreach (var i in ones)
            x[i] = true;
        return x;
    }

    /// <summary>The objective at a point, given as its variables at 1; null if the point is infeasible.</summary>
    public double? Evaluate(int[] ones)
    {
        if (Qap is { } matrices)
            return EvaluatePermutation(matrices, ones);
        var x = Point(ones);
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
    public double Tolerance(double value)
    {
        if (_tolerance is not null)
            return FromUnits(_tolerance(ToUnits(value)));
        if (HasIntegerData && Math.Abs(value) < Decimals.ExactRange)
            return 0;
        return ToleranceAt(value + Offset);
    }

    /// <summary>The tolerance at a value that has the constant in it.</summary>
    public double ToleranceAt(double objective)
    {
        var relative = ToleranceUsed * SolveResult.OptimalGap * Math.Abs(objective);
        var zero = ToleranceUsed * FromUnits(Problem.ZeroTolerance);
        return Math.Abs(objective) <= zero ? Math.Max(relative, objective + zero) : relative;
    }

    /// <summary>The value above which a bound proves that nothing improves on a solution of the given value.</summary>
    public double Cutoff(double value) => Step > Tolerance(value) ? value - Step : Math.BitDecrement(value - Tolerance(value));

    /// <summary>The least value that a solution above the cutoff can have.</summary>
    public double BoundAbove(double cutoff) => Math.Max(Math.BitIncrement(cutoff), Step > 0 ? (Math.Floor(cutoff / Step) + 1) * Step : cutoff);

    public double RoundUp(double bound) => Step > 0 ? Math.Ceiling(bound / Step) * Step : bound;

    /// <summary>As much of a bound as holds if it may be too high by the error. With a step, that is mostly all of it.</summary>
    public double Certain(double bound, double error) => Math.Min(bound, RoundUp(bound - error));

    /// <summary>
    /// Removes the noise of an LP solve from a bound on a sum of halves. That is safe: on exact data
    /// no 0-1 point has a value between the bound and the multiple of a half beside it.
    /// </summary>
    public double Tidy(double bound) => IsExact && Math.Abs((Math.Round(2 * bound) / 2) - bound) < 1e-7 ? Math.Round(2 * bound) / 2 : bound;

    /// <summary>A value in the file's sense, with its constant.</summary>
    public double ToOriginal(double value)
    {
        var isPlainSum = Problem.Constant == 0 || (_unit.Places == 0 && double.IsInteger(Problem.Constant));
        if (!IsExact || isPlainSum || !double.IsInteger(value))
            return Decimals.Add(Sign * ToUnits(value), Problem.Constant) + 0.0;
        var inUnits = ExactNumber.From(Sign * value * _unit.Divisor) with { Exponent = -_unit.Places };
        return (inUnits + ExactNumber.From(Problem.Constant)).ToDouble();
    }

    /// <summary>A bound in the file's sense, where rounding has not made it stronger.</summary>
    public double BoundToOriginal(double bound)
    {
        var original = ToOriginal(bound);
        var isExact = HasIntegerData ? Math.Abs(original) < Decimals.ExactRange : IsExact || Problem.Constant == 0;
        isExact &= double.IsInteger(bound) || Decimals.Places(Problem.Constant) is not null;
        return isExact ? original : original - (Sign * CompensatedSum.Rounding * (Math.Abs(original) + Math.Abs(Problem.Constant)));
    }

    /// <summary>A value in the file's sense, with its constant, as one of this form.</summary>
    public double FromOriginal(double value) => FromUnits(Sign * Decimals.Add(value, -Problem.Constant));

    /// <summary>A bound in the file's sense as one of this form, where rounding has not made it stronger.</summary>
    public double BoundFromOriginal(double bound) =>
        FromOriginal(bound) - Rounding - FromUnits(CompensatedSum.Rounding * (Math.Abs(bound) + Math.Abs(Problem.Constant)));

    /// <summary>Whether a solution's value is an integer that a double cannot hold, or cannot tell from the next.</summary>
    public bool IsRoundedInteger(double value)
    {
        var objective = ToOriginal(value);
        if (Math.Max(Math.Abs(objective), Math.Abs(value)) < Decimals.ExactRange || !Problem.HasIntegerObjective)
            return false;
        return Math.Abs(value) >= Decimals.ExactRange || (Int128)objective != (Int128)(Sign * ToUnits(value)) + (Int128)Problem.Constant;
    }

    /// <summary>
    /// A point's objective in the file's sense. Where large terms cancel, as a penalty does with its constant, the rounding in
    /// its value would show, and so it is summed again in decimals.
    /// </summary>
    public double Objective(int[] ones, double value)
    {
        const double VisibleShare = 0.01;
        var isRounded = !HasIntegerData && _tolerance is null && Rounding > VisibleShare * Tolerance(value);
        return isRounded ? SolutionChecker.Objective(Problem, ones).ToDouble() : ToOriginal(value);
    }

    /// <summary>
    /// The bound of a proved solution on inexact data. It is measured from the objective, so that the rounding of a large constant
    /// cannot open the gap again. Where that constant cancels the value, the gap may have been rounded away, and is given back.
    /// </summary>
    public double ClosedBound(double objective, double value, double bound)
    {
        const double VisibleShare = 1e-13;
        var spacing = Math.BitIncrement(Math.Abs(value)) - Math.Abs(value);
        var gap = value - bound + (spacing > VisibleShare * Math.Abs(objective) ? spacing : 0);
        var allowed = _tolerance is null && !HasIntegerData ? ToleranceAt(Sign * objective) : Tolerance(value);
        return objective - (Sign * Math.Min(gap, allowed));
    }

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
                sum.AddProduct(qap.A[(i * n) + j], qap.B[(locations[i] * n) + locations[j]]);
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
