using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Quadrille.Solver.Search;

/// <summary>A step down the tree, which fixes one variable.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Value">Its value.</param>
/// <param name="Tag">0, or the node solver's own note of what else this branch leaves to its siblings.</param>
internal readonly record struct Decision(int Variable, bool Value, byte Tag = 0);

/// <summary>A part of the search: the decisions that lead to it, and a bound that holds within it. Any thread or process can take it up.</summary>
internal sealed record Subtree(Decision[] Path, double Bound = double.NegativeInfinity)
{
    public static Subtree Whole { get; } = new([]);
}

/// <summary>The children of a node that are still to be searched, the most promising last.</summary>
internal sealed class Branches
{
    private readonly List<(Decision Decision, double Bound)> _open = [];

    public int Count => _open.Count;

    public double LeastBound => _open.Count == 0 ? double.PositiveInfinity : _open[^1].Bound;

    /// <summary>Of children with equal bounds, the one added first is searched first.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(Decision decision, double bound)
    {
        _open.Add(default);
        var open = CollectionsMarshal.AsSpan(_open);
        var at = open.Length - 1;
        for (; at > 0 && open[at - 1].Bound <= bound; at--)
            open[at] = open[at - 1];
        open[at] = (decision, bound);
    }

    public (Decision Decision, double Bound) Take()
    {
        var next = _open[^1];
        _open.RemoveAt(_open.Count - 1);
        return next;
    }

    public void Clear() => _open.Clear();
}
