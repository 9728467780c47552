using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Engines.Semidefinite;

/// <summary>Makes a child from its parent by merging the positions that are tied. A cut keeps its multiplier, on its members' new places.</summary>
internal sealed class Contraction(SpinProblem problem, int rank)
{
    // For each of the parent's positions, twice the first that it is tied to, plus 1 if they are opposite. Later, its place in the child.
    private readonly int[] _places = new int[problem.Size];

    /// <summary>Returns false if the ties contradict each other or the rows.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool Derive(SpinNode parent, SpinNode child, Tie tie)
    {
        for (var p = 0; p < parent.Size; p++)
            _places[p] = 2 * p;
        foreach (var forced in parent.Forced)
        {
            if (!Merge(parent, forced))
                return false;
        }
        if (!Merge(parent, tie) || !Propagate(parent, child))
            return false;
        child.Bound = parent.Bound;
        child.IsCold = parent.IsCold;
        child.Forced.Clear();
        Renumber(parent, child);
        parent.RowMultipliers.CopyTo(child.RowMultipliers, 0);
        child.Cuts.Clear();
        child.Cuts.AddRange(parent.CutSpan);
        foreach (ref var cut in child.CutSpan)
        {
            for (var k = 0; k < cut.Size; k++)
                cut.Members[k] = (ushort)Follow(cut.Members[k]);
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Follow(int place) => _places[place >> 1] ^ (place & 1);

    [MethodImpl(Lanes.Hot)]
    private bool Merge(SpinNode parent, Tie tie)
    {
        var first = Follow(parent.Places[tie.First]);
        var second = Follow(parent.Places[tie.Second]) ^ (tie.AreOpposite ? 1 : 0);
        if (first >> 1 == second >> 1)
            return first == second;
        var (kept, lost) = first < second ? (first, second) : (second, first);
        for (var p = lost >> 1; p < parent.Size; p++)
        {
            if (_places[p] >> 1 == lost >> 1)
                _places[p] = kept ^ ((_places[p] ^ lost) & 1);
        }
        return true;
    }

    /// <summary>Sets the child's signs, with those that the rows force. Under rows, spins are tied only to the reference.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Propagate(SpinNode parent, SpinNode child)
    {
        for (var spin = 0; spin < problem.Size; spin++)
            child.Signs[spin] = (sbyte)(Follow(parent.Places[spin]) is < 2 and var place ? 1 - (2 * place) : 0);
        if (!NodeProblem.Propagate(problem, child.Signs))
            return false;
        for (var p = 0; p < parent.Size; p++)
        {
            if (child.Signs[parent.Spins[p]] is not 0 and var sign)
                _places[p] = sign > 0 ? 0 : 1;
        }
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private void Renumber(SpinNode parent, SpinNode child)
    {
        child.Size = 0;
        for (var p = 0; p < parent.Size; p++)
        {
            if (_places[p] != 2 * p)
            {
                _places[p] = Follow(_places[p]);
                continue;
            }
            parent.Vectors.AsSpan(p * rank, rank).CopyTo(child.Vectors.AsSpan(child.Size * rank));
            child.Spins[child.Size] = parent.Spins[p];
            _places[p] = 2 * child.Size++;
        }
        for (var spin = 0; spin < problem.Size; spin++)
            child.Places[spin] = Follow(parent.Places[spin]);
    }
}
