using System.Numerics;
using Quadrille.Problems.Formats;

namespace Quadrille.Problems.Reformulations;

/// <summary>
/// Turns constraints into penalties (Glover, Kochenberger and Du). Each row is scaled to coprime integers, and gets a penalty that is 0
/// where it holds, at the right value of its slack's digits, and at least 1 wherever it is broken.
/// </summary>
internal sealed class PenaltyForm
{
    /// <summary>Sums of decimals are exact up to this many units of their last place.</summary>
    private const double ExactDecimals = 1e15;

    private const double RoundingOfRange = 1e-9;

    /// <summary>Data that is no short decimals is rounded when a penalty is added. That may reach this share of the least coefficient.</summary>
    private const double MostRounding = 1e-4;

    private readonly ProblemBuilder _builder;
    private readonly UniqueNames _names;
    private readonly double _weight;
    private double _size;

    private PenaltyForm(WritableModel model, double weight)
    {
        _builder = model.ToBuilder();
        _names = new UniqueNames(model.Columns.Select(column => column.Name));
        _weight = model.Sense == Sense.Min ? weight : -weight;
    }

    /// <summary>
    /// The QUBO, whose first variables are the problem's, and by how much rounding may have changed a value. The weight by default is
    /// above the objective's whole range, so that every point that breaks a row is worse than every feasible one.
    /// </summary>
    public static (Problem Qubo, double Weight, double Rounding) Of(Problem problem, double? given)
    {
        var model = WritableModel.Of(problem);
        var range = Coefficients(model).Sum(Math.Abs);
        var weight = given ?? Math.Floor(range * (1 + RoundingOfRange)) + 1;
        var form = new PenaltyForm(model, weight);
        foreach (var row in model.Rows)
            form.Add(row);
        var size = form._size + Math.Abs(model.Constant) + range;
        var places = Decimals.Places([model.Constant, weight, .. Coefficients(model)]);
        var rounding = places is { } known && size * Decimals.Power(known) < ExactDecimals ? 0 : size / ExactDecimals;
        if (given is null && rounding > MostRounding * Coefficients(model).Where(value => value != 0).Select(Math.Abs).DefaultIfEmpty(1).Min())
        {
            throw new ReformulationException($"a weight that is sure to keep the optimum is {Numbers.Format(weight)}, and beside its penalties "
                + "the objective would be lost in rounding. Give a smaller weight, or round the data.");
        }
        return (form._builder.Build(), weight, rounding);
    }

    private static IEnumerable<double> Coefficients(WritableModel model) =>
        model.Columns.Select(column => column.Cost).Concat(model.Pairs.Select(pair => pair.Value));

    private void Add(Constraint given)
    {
        var row = given.ToIntegers() ?? throw new ReformulationException(
            $"the constraint '{given.Name}' has numbers that are too long for an exact penalty. Round them to a few decimals.");
        var divisor = Math.Max(1,
            (double)row.Coefficients.Aggregate(BigInteger.Zero, (gcd, value) => BigInteger.GreatestCommonDivisor(gcd, new(value))));
        var terms = row.Variables.Zip(row.Coefficients, (variable, value) => (Coefficient: value / divisor, Variable: variable)).ToList();
        var least = terms.Sum(term => Math.Min(0, term.Coefficient));
        var most = terms.Sum(term => Math.Max(0, term.Coefficient));
        var lower = Math.Max(least, Math.Ceiling(row.Lower / divisor));
        var upper = Math.Min(most, Math.Floor(row.Upper / divisor));
        if (lower == least && upper == most)
            return;
        if (lower > upper)
            throw new ReformulationException($"no point meets the constraint '{row.Name}', so the problem is infeasible, which a QUBO cannot be.");
        if (upper - lower > 1)
            terms.AddRange(Slack(row.Name, upper - lower));
        // No integer lies between two neighbours, so (g - lower)(g - upper) / 2 needs no slack there.
        if (upper - lower == 1)
            AddProduct(terms, lower, upper, factor: 0.5);
        else
            AddProduct(terms, upper, upper);
    }

    /// <summary>Digits whose sums are all integers up to the width.</summary>
    private IEnumerable<(double, int)> Slack(string row, double width)
    {
        for (var (bit, weight) = (0, 1.0); width > 0; bit++, width -= weight, weight = Math.Min(2 * weight, width))
            yield return (weight, _builder.AddVariable(_names.Take($"slack_{row}#{bit}")));
    }

    /// <summary>Adds the weight times the factor times (g - first)(g - second), for the sum g of the terms.</summary>
    private void AddProduct(List<(double Coefficient, int Variable)> terms, double first, double second, double factor = 1)
    {
        Limits.Require((long)terms.Count * (terms.Count - 1) / 2 <= Limits.NonZeros, "non-zeros", Limits.NonZeros);
        _builder.AddConstant(Weighted(factor * first * second));
        foreach (var (k, (coefficient, variable)) in terms.Index())
        {
            _builder.AddTerm(Weighted(factor * coefficient * (coefficient - first - second)), variable);
            for (var earlier = 0; earlier < k; earlier++)
                _builder.AddTerm(Weighted(2 * factor * terms[earlier].Coefficient * coefficient), terms[earlier].Variable, variable);
        }
    }

    private double Weighted(double penalty)
    {
        var value = Decimals.Multiply(_weight, penalty);
        _size += Math.Abs(value);
        return value;
    }
}
