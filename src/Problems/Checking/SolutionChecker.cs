namespace Quadrille.Problems.Checking;

/// <summary>A constraint that a solution breaks, with the value of its sum.</summary>
internal sealed record Violation(string Name, double Lower, double Upper, ExactNumber Activity)
{
    public override string ToString()
    {
        var demand = Lower == Upper ? $"equal {ExactNumber.From(Upper)}"
            : double.IsFinite(Upper) && (Activity - ExactNumber.From(Upper)).Digits.Sign > 0 ? $"be at most {ExactNumber.From(Upper)}"
            : $"be at least {ExactNumber.From(Lower)}";
        return $"'{Name}' is {Activity} and must {demand}";
    }
}

internal sealed record Evaluation(ExactNumber Objective, IReadOnlyList<Violation> Violations)
{
    public bool IsFeasible => Violations.Count == 0;
}

/// <summary>Evaluates a solution on the 0-1 problem, in exact decimal arithmetic. The solvers have their own test of the rows.</summary>
internal static class SolutionChecker
{
    public static Evaluation Evaluate(Problem problem, IReadOnlyList<int> ones)
    {
        var isOne = Point(problem, ones);
        var violations = new List<Violation>();
        foreach (var constraint in problem.Constraints)
        {
            var activity = Sum(constraint.Variables, constraint.Coefficients, isOne);
            if (Exceeds(activity, constraint.Upper, +1, constraint, isOne) || Exceeds(activity, constraint.Lower, -1, constraint, isOne))
                violations.Add(new Violation(constraint.Name, constraint.Lower, constraint.Upper, activity));
        }
        return new Evaluation(Objective(problem, ones), violations);
    }

    public static ExactNumber Objective(Problem problem, IReadOnlyList<int> ones)
    {
        if (problem.Qap is { } qap)
            return QapObjective(qap, ones);
        var isOne = Point(problem, ones);
        var sum = ExactNumber.From(problem.Constant);
        foreach (var i in ones)
            sum += ExactNumber.From(problem.Linear[i]) + Sum(problem.Pairs.ColumnsOf(i), problem.Pairs.ValuesOf(i), isOne);
        return sum;
    }

    /// <summary>
    /// Why the solution is not a feasible point with the claimed value, or null if it is one. The user's own model has the last word.
    /// </summary>
    public static string? Refute(Problem problem, IReadOnlyList<int> ones, double claimed)
    {
        if (ones.Index().Any(one => one.Item < 0 || one.Item >= problem.VariableCount || (one.Index > 0 && one.Item <= ones[one.Index - 1])))
            return "the solution is not an ascending list of the instance's variables";
        if (problem.Origin is { } origin && origin.Values(ones) is var values
            && Refute(ModelChecker.Evaluate(origin.Model, values), claimed, () => AllowanceOfModel(problem, ones, values)) is { } flaw)
            return flaw;
        return Refute(Evaluate(problem, ones), claimed, () => RoundingAllowance(problem, ones));
    }

    private static string? Refute(Evaluation evaluation, double claimed, Func<double> allowance)
    {
        if (!evaluation.IsFeasible)
            return $"the solution is infeasible: {evaluation.Violations[0]}";
        var error = Math.Abs(evaluation.Objective.ToDouble() - claimed);
        return error == 0 || error <= allowance()
            ? null
            : FormattableString.Invariant($"the solution has the value {evaluation.Objective}, not {claimed}");
    }

    /// <summary>Multiplying out rounds too, unless all the numbers are integers.</summary>
    private static double AllowanceOfModel(Problem problem, IReadOnlyList<int> ones, double[] values)
    {
        var model = problem.Origin!.Model;
        var size = ModelChecker.Size(model, values);
        var numbers = model.Columns.Select(column => column.Cost).Concat(model.Products.Select(product => product.Value)).Concat(values);
        var isExact = size < Decimals.ExactRange && numbers.Append(model.Constant).All(double.IsInteger);
        return RoundingAllowance(problem, ones) + (isExact ? 0 : 1e-13 * size);
    }

    /// <summary>How far a sum in doubles may be from the exact one: not at all for integers that doubles hold.</summary>
    private static double RoundingAllowance(Problem problem, IReadOnlyList<int> ones)
    {
        double[] terms = problem.Qap is { } qap
            ? [qap.A.Sum(Math.Abs) * qap.B.Max(Math.Abs)]
            : [problem.Constant, .. ones.SelectMany(i => problem.Pairs.ValuesOf(i).ToArray().Append(problem.Linear[i]))];
        var size = terms.Sum(Math.Abs);
        return problem.HasIntegerObjective && size < Decimals.ExactRange ? 0 : 1e-13 * size;
    }

    private static bool[] Point(Problem problem, IReadOnlyList<int> ones)
    {
        var isOne = new bool[problem.VariableCount];
        foreach (var variable in ones)
            isOne[variable] = true;
        return isOne;
    }

    private static ExactNumber QapObjective(QapMatrices qap, IReadOnlyList<int> ones)
    {
        var n = qap.Size;
        var sum = default(ExactNumber);
        foreach (var first in ones)
        {
            foreach (var second in ones)
                sum += ExactNumber.From(qap.A[(first / n * n) + (second / n)]) * ExactNumber.From(qap.B[(first % n * n) + (second % n)]);
        }
        return sum;
    }

    private static ExactNumber Sum(ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients, bool[] isOne)
    {
        var sum = default(ExactNumber);
        for (var k = 0; k < variables.Length; k++)
        {
            if (isOne[variables[k]])
                sum += ExactNumber.From(coefficients[k]);
        }
        return sum;
    }

    private static bool Exceeds(ExactNumber activity, double side, int direction, Constraint constraint, bool[] isOne)
    {
        if (double.IsInfinity(side))
            return false;
        var excess = activity - ExactNumber.From(side);
        if (excess.Digits.Sign != direction)
            return false;
        if (constraint.Places is not null)
            return true;

        var takingPart = constraint.Coefficients.Where((_, k) => isOne[constraint.Variables[k]]).Append(side);
        var rounded = default(ExactNumber);
        foreach (var number in takingPart.Where(number => !double.IsInteger(number)))
            rounded += ExactNumber.From(Math.Abs(number));
        var beyondTolerance = excess - (rounded * ExactNumber.From(direction * Constraint.Tolerance));
        return beyondTolerance.Digits.Sign == direction;
    }
}
