using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines;

/// <summary>How an engine rates its chances on a problem before it has tried.</summary>
internal enum Fit
{
    None,

    /// <summary>It applies, and is worth a try.</summary>
    Fair,

    /// <summary>It usually wins on problems of this kind.</summary>
    Good,
}

/// <summary>One exact method. It says what it fits, and knows no other engine.</summary>
internal abstract class Engine
{
    /// <summary>Up to this size, any assignment has engines of its own, and the general ones leave it to those.</summary>
    public const int MaxOwnAssignment = 40;

    /// <summary>What the result calls it.</summary>
    public abstract string Name { get; }

    /// <summary>Whether a first solution does nothing to shorten its work.</summary>
    public virtual bool FindsItsOwnSolution => false;

    public abstract Fit Judge(MinForm form);

    /// <summary>About how much work it does before it can first pause.</summary>
    public abstract double StartUp(MinForm form);

    /// <summary><paramref name="improve"/> is called ever less often, to look for a better solution.</summary>
    public abstract Attempt Start(SolveMonitor monitor, Action improve);

    /// <summary>Solves the problem with this engine alone.</summary>
    public void Solve(SolveMonitor monitor)
    {
        monitor.Algorithm = Name;
        using var attempt = Start(monitor, () => { });
        attempt.Finish();
    }
}
