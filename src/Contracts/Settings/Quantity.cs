using System.Globalization;

namespace Quadrille.Contracts;

/// <summary>Reads numbers, durations and sizes as people type them, in any locale.</summary>
internal static class Quantity
{
    private const double MaxSeconds = 365 * 86400;
    private const long MinBytes = 1 << 20;

    private static readonly (string Unit, double Factor)[] TimeUnits =
        [("", 1), ("ms", 1e-3), ("s", 1), ("sec", 1), ("m", 60), ("min", 60), ("h", 3600), ("d", 86400)];

    private static readonly (string Unit, double Factor)[] SizeUnits =
    [
        ("", 1), ("b", 1), ("kb", 1e3), ("mb", 1e6), ("gb", 1e9), ("tb", 1e12),
        ("kib", 1L << 10), ("mib", 1L << 20), ("gib", 1L << 30), ("tib", 1L << 40),
        ("k", 1L << 10), ("m", 1L << 20), ("g", 1L << 30), ("t", 1L << 40),
    ];

    public static double Number(string name, string text, double min, double max) =>
        Parse(text) is { } value && value >= min && value <= max
            ? value + 0.0
            : throw Mistake(name, max < 1e300 ? FormattableString.Invariant($"a number from {min} to {max}") : "a number", text);

    public static long Whole(string name, string text, long min, long max) =>
        Parse(text) is { } value && double.IsInteger(value) && value >= min && value <= max
            ? (long)value
            : throw Mistake(name, FormattableString.Invariant($"a whole number from {min} to {max}"), text);

    public static TimeSpan Duration(string name, string text) =>
        WithUnit(text, TimeUnits) is >= 1e-3 and <= MaxSeconds and var seconds
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : throw Mistake(name, "a time from 1ms to 365d, such as 90, 90s, 5m or 1.5h", text);

    public static long Bytes(string name, string text) =>
        WithUnit(text, SizeUnits) is >= MinBytes and <= 1e15 and var bytes
            ? (long)bytes
            : throw Mistake(name, "a size of at least 1MiB, such as 512MiB or 4GB", text);

    private static double? WithUnit(string text, (string Unit, double Factor)[] units)
    {
        var trimmed = text.Trim();
        var end = trimmed.Length;
        while (end > 0 && char.IsAsciiLetter(trimmed[end - 1]))
            end--;
        var match = Array.Find(units, unit => unit.Unit.Equals(trimmed[end..], StringComparison.OrdinalIgnoreCase));
        return match.Unit is null ? null : Parse(trimmed[..end]) * match.Factor;
    }

    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static UsageException Mistake(string name, string expected, string text) => new($"{name} must be {expected}, not '{text}'.");
}
