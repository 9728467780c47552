using System.Text.RegularExpressions;

namespace Quadrille.Coordinator.Sweeps;

/// <summary>
/// The globs under <c>exclude</c>. One with a slash is a path from the sweep file's folder. One without is the name of a file, a folder
/// or an instance, wherever that is.
/// </summary>
internal sealed class Exclusions(string folder, IEnumerable<string> patterns)
{
    private readonly string _root = Path.GetFullPath(folder.Length > 0 ? folder : ".");
    private readonly List<Rule> _rules = [.. patterns.Select(pattern => new Rule(pattern))];

    public IEnumerable<string> Unused => _rules.Where(rule => !rule.IsUsed).Select(rule => rule.Pattern);

    public bool HasFile(string path)
    {
        var full = Path.GetFullPath(path);
        var relative = Path.GetRelativePath(_root, full);
        return _rules.FindAll(rule => rule.Takes(Path.IsPathRooted(rule.Pattern) ? full : relative)).Count > 0;
    }

    public bool HasInstance(string name) => _rules.FindAll(rule => rule.Takes(name)).Count > 0;

    /// <summary>Returns a pattern that can be used, or says why it cannot.</summary>
    public static string Check(string pattern)
    {
        try
        {
            return new Rule(pattern).Pattern;
        }
        catch (ArgumentException)
        {
            throw new UsageException($"'{pattern}' is not a valid glob. A bracket may be left open.");
        }
    }

    private sealed class Rule(string pattern)
    {
        private readonly Regex _matcher = Compile(pattern);

        public string Pattern { get; } = pattern;

        public bool IsUsed { get; private set; }

        public bool Takes(string path)
        {
            var isMatch = _matcher.IsMatch($"/{path.Replace(Path.DirectorySeparatorChar, '/').TrimStart('/')}/");
            IsUsed |= isMatch;
            return isMatch;
        }

        private static Regex Compile(string pattern)
        {
            var start = pattern.TrimEnd('/').Contains('/') ? "^/" : "/";
            var parts = pattern.Split('/').Where(part => part is not ("" or "."));
            return new Regex(start + string.Concat(parts.Select(part => part == "**" ? "(.*/)?" : Glob.Expression(part) + "/")), RegexOptions.NonBacktracking);
        }
    }
}
