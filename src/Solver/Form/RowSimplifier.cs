using System.Runtime.InteropServices;

namespace Quadrille.Solver.Form;

/// <summary>
/// What the rows show one at a time, with no search. An integer row is divided by the greatest common divisor of its coefficients
/// and its sides are rounded inwards, rows on the same sum become one, and a row that every point meets is dropped.
/// The 0-1 points stay the same, and the LP relaxation may shrink.
/// </summary>
internal static class RowSimplifier
{
    /// <summary>Null if some row cannot be met. A row that needs no change is returned as it is.</summary>
    public static Constraint[]? Simplify(Constraint[] rows, bool[] isInteger)
    {
        var simplified = new List<Constraint>();
        var positions = new Dictionary<Constraint, int>(new SameSum());
        for (var r = 0; r < rows.Length; r++)
        {
            var row = isInteger[r] ? Divide(rows[r]) : rows[r];
            var (isNeverMet, isAlwaysMet) = isInteger[r] ? JudgeIntegers(row) : JudgeExactly(row);
            if (isNeverMet)
                return null;
            if (isAlwaysMet)
                continue;
            if (!isInteger[r] || positions.TryAdd(row, simplified.Count))
            {
                simplified.Add(row);
                continue;
            }
            var position = positions[row];
            simplified[position] = Intersect(simplified[position], row);
            if (simplified[position].Lower > simplified[position].Upper)
                return null;
        }
        return [.. simplified];
    }

    private static Constraint Divide(Constraint row)
    {
        var divisor = 0L;
        for (var k = 0; k < row.Coefficients.Length && divisor != 1; k++)
        {
            for (var other = (long)Math.Abs(row.Coefficients[k]); other != 0;)
                (divisor, other) = (other, divisor % other);
        }
        // A side that the sum can reach is below 2^52, where no quotient is rounded to an integer.
        return divisor <= 1 ? row : row with
        {
            Coefficients = Array.ConvertAll(row.Coefficients, a => a / divisor),
            Lower = Math.Ceiling(row.Lower / divisor),
            Upper = Math.Floor(row.Upper / divisor),
        };
    }

    private static (bool IsNeverMet, bool IsAlwaysMet) JudgeIntegers(Constraint row)
    {
        var least = 0.0;
        var most = 0.0;
        foreach (var coefficient in row.Coefficients)
        {
            least += Math.Min(coefficient, 0);
            most += Math.Max(coefficient, 0);
        }
        return (Math.Max(least, row.Lower) > Math.Min(most, row.Upper), row.Lower <= least && most <= row.Upper);
    }

    private static (bool IsNeverMet, bool IsAlwaysMet) JudgeExactly(Constraint row)
    {
        var sides = Inequality.Of(row).ToList();
        return (sides.Exists(side => side.IsNeverMet), sides.TrueForAll(side => side.IsAlwaysMet));
    }

    private static Constraint Intersect(Constraint first, Constraint second)
    {
        var (lower, upper) = first.Coefficients[0] == second.Coefficients[0]
            ? (second.Lower, second.Upper)
            : (-second.Upper, -second.Lower);
        return first with { Lower = Math.Max(first.Lower, lower), Upper = Math.Min(first.Upper, upper) };
    }

    /// <summary>Two rows have the same sum if their coefficients are equal or opposite.</summary>
    private sealed class SameSum : IEqualityComparer<Constraint>
    {
        public bool Equals(Constraint? first, Constraint? second)
        {
            if (!first!.Variables.AsSpan().SequenceEqual(second!.Variables))
                return false;
            var sign = Math.Sign(first.Coefficients[0]) * Math.Sign(second.Coefficients[0]);
            return first.Coefficients.SequenceEqual(second.Coefficients.Select(a => sign * a));
        }

        public int GetHashCode(Constraint row)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(row.Variables.AsSpan()));
            foreach (var coefficient in row.Coefficients)
                hash.Add(coefficient * Math.Sign(row.Coefficients[0]));
            return hash.ToHashCode();
        }
    }
}
