namespace Quadrille.Problems.Formats;

/// <summary>Replaces the names that a format, or another solver's reader, would misread. The others stay, and all end up distinct.</summary>
internal static class SafeNames
{
    public const string Objective = "obj";

    private const int MaxLength = 200;

    private static readonly string[] Reserved = ["inf", "infinity", "nan", "free", "int", "'marker'"];

    public static string[] For(FileFormat format, string[] names)
    {
        var safe = Array.ConvertAll(names, name => Clean(format, name));
        var taken = new HashSet<string>(StringComparer.Ordinal);
        var keeps = names.Select((name, k) => safe[k] == name && taken.Add(name)).ToArray();
        for (var k = 0; k < names.Length; k++)
        {
            while (!keeps[k] && !taken.Add(safe[k]))
                safe[k] += $"_{k + 1}";
        }
        return safe;
    }

    private static string Clean(FileFormat format, string name)
    {
        var isLp = format == FileFormat.Lp;
        var letters = string.Concat(name.Take(MaxLength).Select(c => c switch
        {
            _ when char.IsAsciiLetterOrDigit(c) || "_#$@().,!&;?{}~|".Contains(c, StringComparison.Ordinal) => c,
            '[' when isLp => '(',
            ']' when isLp => ')',
            > ' ' and < '\x7F' when !isLp => c,
            _ => '_',
        }));
        var startsBadly = isLp ? !char.IsAsciiLetter(letters[0]) && letters[0] != '_' : letters[0] is '#' or '%' or '!' or '*' or '$';
        var isReserved = Reserved.Contains(letters, StringComparer.OrdinalIgnoreCase) || (isLp && LpLexer.IsKeyword(letters));
        return startsBadly || isReserved ? "_" + letters : letters;
    }
}
