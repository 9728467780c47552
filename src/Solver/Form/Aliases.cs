namespace Quadrille.Solver.Form;

/// <summary>
/// What is known of variables in terms of others: each is a constant, or equal or opposite to an earlier one. It is a union-find
/// with parities, in which a constant is a tie to a node <see cref="Zero"/> that is always 0.
/// </summary>
internal sealed class Aliases
{
    public const int Zero = -1;

    // By variable plus one: an earlier node, and whether the two differ.
    private readonly int[] _parents;
    private readonly bool[] _differs;

    public Aliases(int count)
    {
        _parents = new int[count + 1];
        _differs = new bool[count + 1];
        for (var node = 0; node <= count; node++)
            _parents[node] = node;
    }

    /// <summary>The number of variables that follow from others.</summary>
    public int Removed { get; private set; }

    public void Fix(int variable, bool value) => Tie(variable, Zero, value);

    /// <summary>Returns false if that contradicts what is known.</summary>
    public bool Tie(int first, int second, bool differ)
    {
        var one = Find(first);
        var other = Find(second);
        differ ^= one.Differs ^ other.Differs;
        if (one.Root == other.Root)
            return !differ;
        var later = Math.Max(one.Root, other.Root) + 1;
        _parents[later] = Math.Min(one.Root, other.Root) + 1;
        _differs[later] = differ;
        Removed++;
        return true;
    }

    /// <summary>The earliest variable that it follows from, or <see cref="Zero"/>.</summary>
    public (int Root, bool Differs) Find(int variable)
    {
        var node = variable + 1;
        var differs = false;
        while (_parents[node] != node)
        {
            var parent = _parents[node];
            _differs[node] ^= _differs[parent];
            _parents[node] = _parents[parent];
            differs ^= _differs[node];
            node = _parents[node];
        }
        return (node - 1, differs);
    }
}
