namespace Quadrille.Solver.Search;

/// <summary>
/// One kind of bound and its branching rule, with the workspace of one thread. It keeps a node for each depth, so going
/// back up the tree costs nothing. Bounds are in the unit of the <see cref="MinForm"/>, and must be safe from rounding.
/// </summary>
internal abstract class NodeSolver
{
    /// <summary>About how many nodes it solves in a millisecond, which sets how often the search looks up from its work.</summary>
    public abstract int NodesPerMillisecond { get; }

    /// <summary>The work so far, as an <see cref="Attempt"/> counts it; null if all its nodes take about the same time.</summary>
    public virtual double? Work => null;

    /// <summary>Makes the root the node at depth 0.</summary>
    public abstract void Reset();

    /// <summary>Makes the node at the next depth from this one. Returns false if the decision leaves nothing worth searching.</summary>
    public abstract bool Enter(int depth, Decision decision);

    /// <summary>Bounds the node, offers the solutions that it meets, and adds the children that may hold a better one.</summary>
    public abstract double Solve(int depth, Branches children);
}
