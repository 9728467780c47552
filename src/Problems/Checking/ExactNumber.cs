using System.Globalization;
using System.Numerics;

namespace Quadrille.Problems.Checking;

/// <summary>A decimal of any length: Digits times ten to the power of Exponent.</summary>
internal readonly record struct ExactNumber(BigInteger Digits, int Exponent)
{
    /// <summary>The shortest decimal that reads back as the double, which is what the input file held.</summary>
    public static ExactNumber From(double value)
    {
        if (double.IsInteger(value))
            return new ExactNumber(new BigInteger(value), 0);
        var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var point = parts[0].IndexOf('.', StringComparison.Ordinal);
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return new ExactNumber(
            BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture),
            exponent - (point < 0 ? 0 : parts[0].Length - point - 1));
    }

    public static ExactNumber operator +(ExactNumber a, ExactNumber b)
    {
        var exponent = Math.Min(a.Exponent, b.Exponent);
        return new ExactNumber(a.DigitsAt(exponent) + b.DigitsAt(exponent), exponent);
    }

    public static ExactNumber operator -(ExactNumber a, ExactNumber b) => a + b with { Digits = -b.Digits };

    public static ExactNumber operator *(ExactNumber a, ExactNumber b) => new(a.Digits * b.Digits, a.Exponent + b.Exponent);

    public double ToDouble() => Exponent == 0 && Digits.GetBitLength() < 53 ? (double)Digits : double.Parse(ToString(), CultureInfo.InvariantCulture);

    public override string ToString()
    {
        var places = Math.Max(0, -Exponent);
        var digits = BigInteger.Abs(DigitsAt(-places)).ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        var fraction = digits[^places..].TrimEnd('0');
        return (Digits.Sign < 0 ? "-" : "") + digits[..^places] + (fraction.Length > 0 ? "." + fraction : "");
    }

    /// <summary>The number in units of ten to the power of <paramref name="exponent"/>, which is at most its own.</summary>
    public BigInteger DigitsAt(int exponent) => exponent == Exponent ? Digits : Digits * BigInteger.Pow(10, Exponent - exponent);
}
