using System.Text.Json;
using System.Text.Json.Serialization;

namespace Quadrille.Contracts;

/// <summary>The kebab-case words that stand for enum values in flags, sweep files, JSON and SQL.</summary>
internal static class Words
{
    public static string ToWord<T>(this T value) where T : struct, Enum => Cache<T>.Words[Array.IndexOf(Cache<T>.Values, value)];

    public static IReadOnlyList<string> All<T>() where T : struct, Enum => Cache<T>.Words;

    public static T Parse<T>(string word, string what = "value") where T : struct, Enum
    {
        var index = Array.IndexOf(Cache<T>.Words, word.Trim().ToLowerInvariant());
        return index >= 0 ? Cache<T>.Values[index] : throw new UsageException(Unknown(what, word, Cache<T>.Words));
    }

    /// <summary>The message for a word that is not among the valid ones, with the nearest of them.</summary>
    public static string Unknown(string what, string word, IReadOnlyList<string> valid) =>
        $"'{word}' is not a known {what}. Did you mean '{Nearest(word, valid)}'? The choices are {string.Join(", ", valid)}.";

    public static string Nearest(string word, IEnumerable<string> valid)
    {
        var start = word[..Math.Min(word.Length, 64)].ToLowerInvariant();
        return valid.MinBy(candidate => EditDistance(start, candidate)) ?? "";
    }

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)));
        }
        return row[^1];
    }

    private static class Cache<T> where T : struct, Enum
    {
        public static readonly T[] Values = Enum.GetValues<T>();
        public static readonly string[] Words = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
    }
}

/// <summary>Writes an enum to JSON as its word.</summary>
internal sealed class WordConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false)
    where T : struct, Enum;
