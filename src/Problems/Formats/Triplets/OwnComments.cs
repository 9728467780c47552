using System.Globalization;

namespace Quadrille.Problems.Formats;

/// <summary>
/// What a list of terms has no place for, and Quadrille's writers keep in comments: that it is a negated maximisation, and the names.
/// </summary>
internal sealed class OwnComments
{
    public const string Mark = "quadrille:";
    public const string Negated = Mark + " negated (the original is a maximisation)";

    private readonly Dictionary<string, string> _names = [];
    private bool _isNegated;

    public static string Name(int index, string name) => string.Create(CultureInfo.InvariantCulture, $"{Mark} name {index} {name}");

    public void Add(string comment)
    {
        var words = comment.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        _isNegated |= words is [Mark, "negated", ..];
        if (words is [Mark, "name", var label, var name])
            _names[label] = name;
    }

    /// <summary>The problem as it was before it was written.</summary>
    public Problem Restore(Problem read)
    {
        var labels = Enumerable.Range(0, read.VariableCount).Select(read.VariableName);
        string[]? names = _names.Count == 0 ? read.Names : [.. labels.Select(label => _names.GetValueOrDefault(label, label))];
        if (_names.Count > 0 && names!.Distinct().Count() < names!.Length)
            throw new LimitException("its comments give two variables the same name.");
        var hasDefaultNames = names is null || names.Index().All(name => name.Item == Problem.DefaultName(name.Index));
        var named = new Problem(read.Sense, read.Constant, read.Linear, read.Pairs, [], hasDefaultNames ? null : names);
        return _isNegated ? named.Negated() : named;
    }
}
