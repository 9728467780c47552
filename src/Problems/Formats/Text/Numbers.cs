using System.Globalization;

namespace Quadrille.Problems.Formats;

/// <summary>Reads and writes the numbers of instance files, the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>Reads a whole token as a number. Infinities count as numbers, and NaN does not.</summary>
    public static bool TryParse(ReadOnlySpan<byte> token, out double value)
    {
        // Up to 15 digits are exact in a double, and so is the power of ten, which makes the quotient correctly rounded.
        var (digits, count, point) = (0L, 0, -1);
        var at = token is [(byte)'-' or (byte)'+', ..] ? 1 : 0;
        for (; at < token.Length && count <= 15; at++)
        {
            if ((uint)(token[at] - '0') <= 9)
                (digits, count) = ((digits * 10) + (token[at] - '0'), count + 1);
            else if (token[at] == '.' && point < 0)
                point = count;
            else
                break;
        }
        if (at == token.Length && count is > 0 and <= 15 && (point < 0 || count - point <= Decimals.MaxPlaces))
        {
            value = (token[0] == '-' ? -digits : digits) / Decimals.Power(point < 0 ? 0 : count - point);
            return true;
        }
        return TryParseLong(token, out value);
    }

    /// <summary>The number that a word is, or null.</summary>
    public static double? Parse(string word) => TryParse(System.Text.Encoding.UTF8.GetBytes(word), out var value) ? value : null;

    /// <summary>A published value, and half a unit of its last digit, by which it may have been rounded. Null if the text is no finite number.</summary>
    public static (double Value, double HalfUnit)? WithHalfUnit(string text)
    {
        if (!TryParse(System.Text.Encoding.UTF8.GetBytes(text), out var value) || !double.IsFinite(value))
            return null;
        var parts = text.Split('e', 'E', 'd', 'D');
        var places = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        var exponent = parts.Length > 1 && int.TryParse(parts[1], CultureInfo.InvariantCulture, out var stated) ? Math.Min(stated, 300) : 0;
        return (value, 0.5 * Math.Pow(10, exponent - places));
    }

    public static string Format(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    private static bool TryParseLong(ReadOnlySpan<byte> token, out double value)
    {
        if (double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return !double.IsNaN(value);
        if (token.Length > 64)
            return false;
        // Rarer spellings: "inf", the minus sign of word processors, and Fortran's 1.5D+02.
        var text = SourceText.Decode(token).ToLowerInvariant().Replace('−', '-').Replace('d', 'e');
        return double.TryParse(text.EndsWith("inf", StringComparison.Ordinal) ? text + "inity" : text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && !double.IsNaN(value);
    }
}
