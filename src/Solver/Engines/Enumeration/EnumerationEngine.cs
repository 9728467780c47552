using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Enumeration;

/// <summary>A few dozen variables by <see cref="ImplicitEnumeration"/>, whose time does not depend on how the numbers fall.</summary>
internal sealed class EnumerationEngine : TreeEngine
{
    /// <summary>Up to here it ends before another engine has started, with rows and without.</summary>
    public const int FewVariables = 20;
    private const int FewFreeVariables = 27;

    private const int MaxVariables = 48;

    public override string Name => "enumeration";

    /// <summary>Whether nothing, not even a presolve, would be quicker.</summary>
    public static bool IsInstant(MinForm form) => form.Structure is Structure.None && form.N <= FewFreeVariables;

    public override Fit Judge(MinForm form)
    {
        if (form.Structure is Structure.Assignment || form.N > MaxVariables)
            return Fit.None;
        return IsInstant(form) || (form.N <= FewVariables && form.Structure is Structure.General) ? Fit.Good : Fit.Fair;
    }

    public override double StartUp(MinForm form) => 0;

    protected override Func<NodeSolver> Prepare(SolveMonitor monitor) => () => new ImplicitEnumeration(monitor);
}
