namespace Quadrille.Solver.Engines.Assignment;

/// <summary>A lower bound on the completions of a partial assignment, in integers, which are the form's values times <see cref="Scale"/>.</summary>
internal abstract unsafe class AssignmentBound
{
    public abstract double Scale { get; }

    /// <summary>How far rounding the data may have moved any value, in the form's unit.</summary>
    public abstract double Error { get; }

    /// <summary>The integers that it keeps in each node.</summary>
    public abstract int OwnData { get; }

    public abstract int NodesPerMillisecond { get; }

    /// <summary>Null if all nodes take about the same time.</summary>
    public virtual double? Work => null;

    /// <summary>Children are bounded before branching while a node keeps this share of the root's gap.</summary>
    public abstract double LookAheadShare { get; }

    /// <summary>Fills the root's linear costs and own data.</summary>
    public abstract void Start(AssignmentNode root);

    /// <summary>Fills the child's linear costs and own data, once its free rows and columns are set.</summary>
    public abstract void Assign(AssignmentNode parent, AssignmentNode child, int row, int column);

    /// <summary>
    /// The bound, with the node's reduced costs and the solver's assignment; or any valid bound above the limit.
    /// A <paramref name="glance"/> need only be good enough to choose a branch.
    /// </summary>
    public abstract long Compute(AssignmentNode node, LaneAssignment solver, long limit, bool glance);
}
