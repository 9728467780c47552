namespace Quadrille.Solver.Search;

/// <summary>A solver that keeps no node for each depth: a node takes so long that it is built anew from its decisions.</summary>
internal abstract class ReplayingNodeSolver : NodeSolver
{
    public sealed override int NodesPerMillisecond => 0;

    /// <summary>The decisions from the root to the current node.</summary>
    protected List<Decision> Decisions { get; } = [];

    public sealed override void Reset() => Decisions.Clear();

    public sealed override bool Enter(int depth, Decision decision)
    {
        Decisions.RemoveRange(depth, Decisions.Count - depth);
        Decisions.Add(decision);
        return true;
    }
}
