using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Search;

/// <summary>The children of a node, the most promising last. Those that are taken stay behind the open ones, to be weighed with them.</summary>
internal sealed class Branches
{
    /// <summary>A subtree's size is taken to grow with this power of its gap.</summary>
    private const double GapPower = 4;

    private (Decision Decision, double Bound, double Size)[] _children = new (Decision, double, double)[2];

    /// <summary>The number that are still to be searched.</summary>
    public int Count { get; private set; }

    /// <summary>The number that the node had.</summary>
    public int Total { get; private set; }

    /// <summary>The position of the child that the search is in.</summary>
    public int Current { get; private set; }

    public double LeastBound => Count == 0 ? double.PositiveInfinity : _children[Count - 1].Bound;

    public (Decision Decision, double Bound) this[int position] => (_children[position].Decision, _children[position].Bound);

    /// <summary>
    /// Of children with equal bounds, the one added first is searched first. <paramref name="size"/> says how large its subtree is
    /// beside its siblings', apart from what its bound shows.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(Decision decision, double bound, double size = 1)
    {
        if (Count == _children.Length)
            Array.Resize(ref _children, 2 * Count);
        var at = Count;
        for (; at > 0 && _children[at - 1].Bound <= bound; at--)
            _children[at] = _children[at - 1];
        _children[at] = (decision, bound, size);
        Total = ++Count;
    }

    public (Decision Decision, double Bound) Take() => this[Current = --Count];

    /// <summary>Leaves the next child to another thread.</summary>
    public void Skip() => Count--;

    public void Clear() => Total = Count = 0;

    /// <summary>Each child's estimated share of the node's subtree.</summary>
    public double[] Shares(double cutoff)
    {
        var weights = new double[Total];
        for (var k = 0; k < Total; k++)
        {
            var gap = (cutoff - _children[k].Bound) / (cutoff - _children[Total - 1].Bound);
            weights[k] = _children[k].Bound > cutoff ? 0 : _children[k].Size * (double.IsFinite(gap) ? Math.Pow(gap, GapPower) : 1);
        }
        var sum = Math.Max(weights.Sum(), double.Epsilon);
        return Array.ConvertAll(weights, weight => weight / sum);
    }
}
