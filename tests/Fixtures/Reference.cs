using Quadrille.Problems.Checking;

namespace Quadrille.Tests.Fixtures;

/// <summary>A problem's exact optimum by enumeration, and what docs/methods.md promises of a result beside it.</summary>
internal sealed class Reference
{
    private readonly Problem _problem;
    private readonly int _sign;
    private readonly ExactNumber? _optimum;

    public Reference(Problem problem)
    {
        _problem = problem;
        _sign = problem.Sense == Sense.Min ? 1 : -1;
        foreach (var point in Enumeration.FeasiblePoints(problem))
        {
            var value = SolutionChecker.Objective(problem, point);
            if (_optimum is not { } best || _sign * (value - best).Digits.Sign < 0)
                _optimum = value;
        }
    }

    public bool IsFeasible => _optimum is not null;

    /// <summary>The first thing that the result says and that is not true, or null.</summary>
    public string? Falsehood(SolveResult result)
    {
        if (result.Solution is { } ones && SolutionChecker.Refute(_problem, ones, result.Objective!.Value) is { } refutation)
            return refutation;
        if (_optimum is not { } optimum)
            return null;
        if (result.Status == SolveStatus.Infeasible)
            return $"it is called infeasible, and the optimum is {optimum}";

        // Doubles round the last digits of a value that is no integer. Integers are held exactly.
        var size = Math.Abs(optimum.ToDouble());
        var zero = size <= _problem.ZeroTolerance ? 2 * _problem.ZeroTolerance : 0;
        var rounding = _problem.HasIntegerObjective ? 0 : (1e-11 * size) + (0.01 * zero);
        (string Name, double? Value)[] bounds = [("bound", result.Bound), ("root bound", result.RootBound), .. result.Trace.Select(point => ("trace's bound", point.Bound))];
        foreach (var (name, bound) in bounds)
        {
            if (bound is { } value && Excess(ExactNumber.From(value)) > rounding)
                return $"its {name} {value} cuts off the optimum {optimum}";
        }
        if (result.Status != SolveStatus.Optimal)
            return null;
        var tolerance = _problem.HasIntegerObjective ? 0 : (1e-9 * size) + zero;
        if (Excess(SolutionChecker.Objective(_problem, result.Solution!)) > tolerance || Math.Abs(Excess(ExactNumber.From(result.Objective!.Value))) > tolerance)
            return $"{result.Objective} is called optimal, and the optimum is {optimum}";
        return Quadrille.Coordinator.Recording.OutcomeCheck.BoundFlaw(_problem, result);

        double Excess(ExactNumber value) => _sign * (value - optimum).ToDouble();
    }
}
