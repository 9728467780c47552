namespace Quadrille.Problems;

/// <summary>The sizes past which input is refused.</summary>
internal static class Limits
{
    public const int FileBytes = 1 << 30;
    public const int Variables = 5_000_000;
    public const int Constraints = 5_000_000;
    public const int NonZeros = 50_000_000;
    public const long Cells = 2L * NonZeros;
    public const int ProblemsInFile = 10_000;

    /// <summary>The largest assignment whose variables stay within <see cref="Variables"/>.</summary>
    public const int AssignmentSize = 2236;

    /// <summary>Doubles hold every integer up to here, so no coefficient is silently rounded to another integer.</summary>
    public const double Coefficient = 9e15;

    public static void Require(bool holds, string what, long limit)
    {
        if (!holds)
            throw new LimitException(FormattableString.Invariant($"the problem has more than {limit:N0} {what}, which is the limit."));
    }

    public static double RequireCoefficient(double value) =>
        Math.Abs(value) <= Coefficient
            ? value + 0.0
            : throw new LimitException(FormattableString.Invariant($"{value} cannot be a coefficient: it must be a number between -9e15 and 9e15. Scale the data down."));
}

/// <summary>A problem past one of the <see cref="Limits"/>. A reader adds the file and the line.</summary>
internal sealed class LimitException(string message) : ArgumentException(message);
