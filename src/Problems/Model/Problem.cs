using System.Globalization;
using Quadrille.Problems.Reformulations;

namespace Quadrille.Problems;

/// <summary>Whether the objective is minimised or maximised.</summary>
public enum Sense
{
    /// <summary>Minimise.</summary>
    Min,
    /// <summary>Maximise.</summary>
    Max,
}

/// <summary>
/// A quadratic 0-1 program: minimise or maximise x'Bx + c'x + constant under linear constraints.
/// It is immutable. Make one with <see cref="ProblemBuilder"/>, <see cref="IntegerProblemBuilder"/> or <see cref="ProblemFile"/>.
/// </summary>
public sealed partial class Problem
{
    private readonly Lazy<double> _zeroTolerance;

    internal Problem(Sense sense, double constant, double[] linear, SparseMatrix pairs, Constraint[] constraints, string[]? names, QapMatrices? qap = null)
    {
        Sense = sense;
        Constant = constant + 0.0;
        Linear = linear;
        Pairs = pairs;
        Constraints = constraints;
        Names = names;
        Qap = qap;
        _zeroTolerance = new Lazy<double>(() => Resolution.ZeroTolerance(this));
    }

    /// <summary>Whether the objective is minimised or maximised.</summary>
    public Sense Sense { get; }

    /// <summary>The number of 0-1 variables, with those that a reformulation has added.</summary>
    public int VariableCount => Linear.Length;

    /// <summary>The number of linear constraints.</summary>
    public int ConstraintCount => Constraints.Length;

    internal double Constant { get; }

    /// <summary>c, with the diagonal of B folded in.</summary>
    internal double[] Linear { get; }

    /// <summary>The entries of B off the diagonal, as the input gave them.</summary>
    internal SparseMatrix Pairs { get; }

    /// <summary>For a QAP, the two matrices that are its whole objective; <see cref="Linear"/> and <see cref="Pairs"/> are then zero.</summary>
    internal QapMatrices? Qap { get; }

    internal Constraint[] Constraints { get; }

    /// <summary>Null where the names are x1, x2 and so on.</summary>
    internal string[]? Names { get; }

    internal Structure Structure => field ??= StructureRecognition.Recognise(this);

    internal bool HasIntegerObjective =>
        double.IsInteger(Constant) && Decimals.Places(Qap?.A ?? Linear) == 0 && Decimals.Places(Qap?.B ?? Pairs.Values) == 0;

    /// <summary>An objective and a bound that are both this near to 0 have met.</summary>
    internal double ZeroTolerance => _zeroTolerance.Value;

    /// <summary>
    /// A quadratic assignment problem: the minimum of the sum of a[i, j] b[p(i), p(j)] over the permutations p.
    /// Variable i * n + k says that p(i) = k.
    /// </summary>
    /// <param name="a">A square matrix, such as the flows between n facilities.</param>
    /// <param name="b">One of the same size, such as the distances between n locations.</param>
    public static Problem FromQap(double[,] a, double[,] b)
    {
        var n = ProblemBuilder.SizeOfSquare(a);
        if (n == 0 || ProblemBuilder.SizeOfSquare(b) != n)
            throw new ArgumentException("The two matrices must have the same size, of at least 1.", nameof(b));
        return QapMatrices.Checked(n, a.Cast<double>(), b.Cast<double>()).ToProblem();
    }

    /// <summary>The name of a variable. Where the input has no names they are x1, x2 and so on.</summary>
    /// <param name="variable">The variable's index, from 0.</param>
    public string VariableName(int variable)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)variable, (uint)VariableCount, nameof(variable));
        return Names?[variable] ?? DefaultName(variable);
    }

    internal static string DefaultName(int variable) => string.Create(CultureInfo.InvariantCulture, $"x{variable + 1}");

    /// <summary>A reformulation depends on the sense, so it is made again.</summary>
    internal Problem WithSense(Sense sense) => sense == Sense ? this
        : Origin is null ? new(sense, Constant, Linear, Pairs, Constraints, Names, Qap)
        : Reformulation.Of(Origin.Model with { Sense = sense });

    /// <summary>The same problem in the other sense, with every value negated. It is for one that is neither a QAP nor reformulated.</summary>
    internal Problem Negated() => new(
        Sense == Sense.Min ? Sense.Max : Sense.Min,
        -Constant,
        Array.ConvertAll(Linear, value => 0 - value),
        Pairs with { Values = Array.ConvertAll(Pairs.Values, value => -value) },
        Constraints,
        Names);

    /// <summary>For a solution of a QAP, the location of each facility, from 1.</summary>
    internal int[]? Permutation(IReadOnlyList<int> ones) => Qap is { } qap ? [.. ones.Select(one => (one % qap.Size) + 1)] : null;
}
