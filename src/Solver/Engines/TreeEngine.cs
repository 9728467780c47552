using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines;

/// <summary>An engine that is a bound in our own search, and so can be checkpointed and spread.</summary>
internal abstract class TreeEngine : Engine
{
    public override Attempt Start(SolveMonitor monitor, Action improve)
    {
        var prepared = new Lazy<Func<NodeSolver>>(() => Prepare(monitor));
        return new TreeAttempt(monitor, new BranchAndBound(Name, monitor, () => prepared.Value(), improve));
    }

    /// <summary>Computes what the threads share, and returns what makes each thread's solver.</summary>
    protected abstract Func<NodeSolver> Prepare(SolveMonitor monitor);
}
