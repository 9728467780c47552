using System.Text.RegularExpressions;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>Expands a path with <c>*</c>, <c>?</c>, <c>[a-z]</c> and <c>**</c>, or a folder, into its files in order.</summary>
internal static class Glob
{
    /// <summary>What lies beside instances in a folder, and is none.</summary>
    private static readonly string[] Companions = [".sln", ".sol", ".solu", ".md", ".yaml", ".yml", ".db", ".db-wal", ".db-shm"];

    private static readonly EnumerationOptions Recursive = new() { RecurseSubdirectories = true, MaxRecursionDepth = 32, IgnoreInaccessible = false };

    public static List<string> Expand(string folder, string pattern)
    {
        var whole = Path.Combine(folder, pattern);
        if (File.Exists(whole) || (!Directory.Exists(whole) && !IsPattern(pattern)))
            return [whole];
        try
        {
            var root = Path.GetPathRoot(pattern) ?? "";
            IEnumerable<string> paths = [root.Length > 0 ? root : folder];
            foreach (var part in pattern[root.Length..].Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries))
                paths = paths.SelectMany(path => Step(path, part));
            var files = (Directory.Exists(whole) ? [whole] : paths)
                .SelectMany(path => Directory.Exists(path) ? Directory.EnumerateFiles(path, "*", Recursive) : [path])
                .Where(path => File.Exists(path) && !IsCompanion(Path.GetFileName(path))).Distinct().Order(StringComparer.Ordinal).ToList();
            return files.Count > 0 ? files : throw new UsageException($"'{pattern}' matches no instance file in {Path.GetFullPath(folder.Length > 0 ? folder : ".")}.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"'{pattern}' cannot be searched: {error.Message}");
        }
    }

    /// <summary>The regular expression for one part of a path.</summary>
    public static string Expression(string part) =>
        Regex.Escape(part).Replace(@"\*", "[^/]*").Replace(@"\?", "[^/]").Replace(@"\[!", "[^").Replace(@"\[", "[");

    private static bool IsPattern(string text) => text.AsSpan().ContainsAny('*', '?', '[');

    private static bool IsCompanion(string name) =>
        Companions.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
        || name.StartsWith("README", StringComparison.OrdinalIgnoreCase) || name.StartsWith("LICENSE", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<string> Step(string path, string part)
    {
        var directory = path.Length > 0 ? path : ".";
        if (!IsPattern(part))
            return [Path.Combine(path, part)];
        if (!Directory.Exists(directory))
            return [];
        if (part == "**")
            return Directory.EnumerateDirectories(directory, "*", Recursive).Prepend(path);
        var matcher = new Regex($"^{Expression(part)}$", RegexOptions.NonBacktracking);
        return Directory.EnumerateFileSystemEntries(directory).Select(entry => Path.GetFileName(entry))
            .Where(name => !name.StartsWith('.') && matcher.IsMatch(name)).Select(name => Path.Combine(path, name));
    }
}
