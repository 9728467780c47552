using System.Numerics;
using Quadrille.Problems.Checking;

namespace Quadrille.Solver.Form;

/// <summary>
/// One side of a constraint, exactly and with its tolerance, in the normal form of pseudo-Boolean solving: the positive integer
/// weights of the true literals add up to at least the degree. Three rules derive inequalities with small numbers, which cut off
/// no 0-1 point. Weakening drops a literal and lowers the degree by its weight. Saturation lowers a weight to the degree.
/// Division divides the weights and the degree, and rounds them up.
/// </summary>
internal sealed class Inequality
{
    /// <summary>The degree of a cut. It is small, so that no tolerance of a back end lets the point through again.</summary>
    private const int CutDegree = 1024;

    private readonly Term[] _terms;
    private readonly BigInteger _degree;

    private Inequality(Term[] terms, BigInteger degree)
    {
        _terms = terms;
        _degree = degree;
    }

    public bool IsAlwaysMet => _degree <= 0;

    public bool IsNeverMet => Total(_terms) < _degree;

    /// <summary>One for each finite side.</summary>
    public static IEnumerable<Inequality> Of(Constraint row)
    {
        if (double.IsFinite(row.Lower))
            yield return AtLeast(row, +1, row.Lower);
        if (double.IsFinite(row.Upper))
            yield return AtLeast(row, -1, row.Upper);
    }

    public bool IsMet(bool[] x) => Total(_terms.Where(term => term.IsTrue(x))) >= _degree;

    /// <summary>Rows with integer coefficients up to <paramref name="largest"/>, which every point that meets this meets too.</summary>
    public IEnumerable<Constraint> Relax(int largest)
    {
        var spare = Total(_terms) - _degree;
        var forced = Array.FindAll(_terms, term => term.Weight > spare);
        if (forced.Length > 0)
            yield return ToRow(Array.ConvertAll(forced, term => term with { Weight = 1 }), forced.Length, divisor: 1);

        var degree = _degree - Total(forced);
        if (degree <= 0)
            yield break;
        var terms = Saturate(_terms.Where(term => term.Weight <= spare), degree);
        var heaviest = terms.Max(term => term.Weight);
        var common = terms.Aggregate(BigInteger.Zero, (divisor, term) => BigInteger.GreatestCommonDivisor(divisor, term.Weight));
        yield return ToRow(terms, degree, heaviest / common <= largest ? common : DivideUp(heaviest, largest));
    }

    /// <summary>
    /// A row that cuts off a point which breaks this. With all the true literals weakened away it would be a cover inequality.
    /// The light ones stay as long as rounding cannot hide the violation, so that one cut serves for all their settings.
    /// </summary>
    public Constraint Cut(bool[] x)
    {
        var violation = _degree - Total(_terms.Where(term => term.IsTrue(x)));
        var kept = _terms.Where(term => !term.IsTrue(x)).ToList();
        var degree = violation;
        foreach (var (count, term) in _terms.Where(term => term.IsTrue(x)).OrderBy(term => term.Weight).Index())
        {
            // Rounding adds less than 1 to each kept literal, and the violation must remain twice their sum.
            if (violation * CutDegree < 2 * (count + 2) * (degree + term.Weight))
                break;
            kept.Add(term);
            degree += term.Weight;
        }
        return ToRow(Saturate(kept.OrderBy(term => term.Variable), degree), degree, DivideUp(degree, CutDegree));
    }

    /// <summary>The tolerance is linear in the variables, so it moves into the coefficients.</summary>
    private static Inequality AtLeast(Constraint row, int sign, double side)
    {
        var tolerance = ExactNumber.From(row.Places is null ? Constraint.Tolerance : 0);
        var coefficients = Array.ConvertAll(row.Coefficients, a => RoundedUp(sign * a));
        var negatedSide = RoundedUp(-sign * side);
        var exponent = coefficients.Append(negatedSide).Min(number => number.Exponent);

        var terms = new Term[coefficients.Length];
        var degree = -negatedSide.DigitsAt(exponent);
        for (var k = 0; k < terms.Length; k++)
        {
            var coefficient = coefficients[k].DigitsAt(exponent);
            terms[k] = new Term(row.Variables[k], coefficient > 0, BigInteger.Abs(coefficient));
            degree -= BigInteger.Min(coefficient, 0);
        }
        return new Inequality(terms, degree);

        ExactNumber RoundedUp(double number) => double.IsInteger(number)
            ? ExactNumber.From(number)
            : ExactNumber.From(number) + (tolerance * ExactNumber.From(Math.Abs(number)));
    }

    private static Term[] Saturate(IEnumerable<Term> terms, BigInteger degree) =>
        [.. terms.Select(term => term with { Weight = BigInteger.Min(term.Weight, degree) })];

    private static Constraint ToRow(Term[] terms, BigInteger degree, BigInteger divisor)
    {
        var coefficients = Array.ConvertAll(terms, term => (term.Value ? 1 : -1) * (double)DivideUp(term.Weight, divisor));
        var lower = (double)DivideUp(degree, divisor) + coefficients.Sum(a => Math.Min(a, 0));
        return new Constraint("", Array.ConvertAll(terms, term => term.Variable), coefficients, lower, double.PositiveInfinity);
    }

    private static BigInteger Total(IEnumerable<Term> terms) => terms.Aggregate(BigInteger.Zero, (sum, term) => sum + term.Weight);

    private static BigInteger DivideUp(BigInteger number, BigInteger divisor) => (number + divisor - 1) / divisor;

    /// <summary>The literal "the variable has this value", with its weight.</summary>
    private readonly record struct Term(int Variable, bool Value, BigInteger Weight)
    {
        public bool IsTrue(bool[] x) => x[Variable] == Value;
    }
}
