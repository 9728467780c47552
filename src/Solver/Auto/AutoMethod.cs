using Quadrille.Solver.Engines.Assignment;
using Quadrille.Solver.Engines.Enumeration;
using Quadrille.Solver.Heuristics;
using Quadrille.Solver.Presolve;

namespace Quadrille.Solver.Auto;

/// <summary>
/// <c>auto</c>'s pipeline. Each step that applies makes a simpler problem, which goes through the pipeline in its turn, and whose
/// solutions and bounds are carried back. Mostly that ends the solve. If it leaves a gap, the next step has its turn, and the last is
/// the <see cref="ExactSearch"/>. No step but that depends on chance or on the clock, so every process makes the same problems.
/// </summary>
internal sealed class AutoMethod(AutoOptions options)
{
    private readonly ExactSearch _search = new(options);

    public static void Solve(SolveMonitor monitor, AutoOptions? options = null) => new AutoMethod(options ?? new AutoOptions()).Run(monitor);

    private void Run(SolveMonitor monitor)
    {
        var form = monitor.Form;
        monitor.RaiseBound(form.TrivialBound);
        if (form.N <= (options.UsesHeuristic ? Exhaustion.MaxVariables : 0))
        {
            Exhaustion.Solve(monitor);
            return;
        }
        Action<SolveMonitor>[] steps = form.Structure switch
        {
            Structure.None when IsInstant(form) => [Rescale, Search],
            Structure.None => [StateConflicts, BoundSquares, StatePenalties, Rescale, SolveBlocks, Search],
            Structure.General => [SimplifyRows, PadRectangle, Reduce, RemoveSlacks, BoundSquares, StatePenalties, Rescale, SolveParts, Search],
            Structure.Assignment => [SolveLinearAssignment, Factorise, Rescale, Search],
            _ => [BoundSquares, StatePenalties, Rescale, Search],
        };
        foreach (var step in steps)
        {
            if (!monitor.ShouldStop)
                step(monitor);
        }
    }

    private void SimplifyRows(SolveMonitor monitor)
    {
        var constraints = monitor.Form.Constraints;
        if (constraints.Simplified is not { } rows)
            monitor.RaiseBound(double.PositiveInfinity);
        else if (!rows.SequenceEqual(constraints.Rows, ReferenceEqualityComparer.Instance))
            RunOn(monitor, new SimplerRows(monitor.Form, rows));
    }

    private void Reduce(SolveMonitor monitor)
    {
        if (Implications.Find(monitor.Form) is not { } aliases)
            monitor.RaiseBound(double.PositiveInfinity);
        else if (aliases.Removed > 0)
            RunOn(monitor, new Substitution(monitor.Form, aliases, "by the rows and by dominance"));
    }

    private void PadRectangle(SolveMonitor monitor) => RunOn(monitor, Padding.Find(monitor.Form));

    private void RemoveSlacks(SolveMonitor monitor) => RunOn(monitor, Slacks.Find(monitor.Form));

    private void Factorise(SolveMonitor monitor) => RunOn(monitor, Factors.Find(monitor.Form));

    private void StateConflicts(SolveMonitor monitor) => RunOn(monitor, Conflicts.Find(monitor.Form));

    private static void BoundSquares(SolveMonitor monitor)
    {
        if (ConvexForm.Find(monitor.Form) is not var (rank, bound) || !(bound > monitor.Bound))
            return;
        monitor.Journal.Note($"a convex form of rank {rank}");
        monitor.RaiseBound(bound);
    }

    private void StatePenalties(SolveMonitor monitor)
    {
        if (!options.SeeksPenalties || Penalties.Find(monitor.Form) is not { } penalties)
            return;
        monitor.RaiseBound(penalties.Floor);
        var inner = new AutoMethod(options with { SeeksPenalties = false });
        if (inner.RunOn(monitor, penalties.Enforced()) is { } proved && !monitor.ShouldStop && monitor.Best is not null)
            inner.RunOn(monitor, penalties.Widened(proved, Choose(monitor, "widening", () => monitor.Incumbent)));
    }

    private void Rescale(SolveMonitor monitor)
    {
        if (Rescaling.IsNeedless(monitor.Form))
            return;
        foreach (var surrogate in Rescaling.For(monitor.Form))
        {
            RunOn(monitor, surrogate);
            if (monitor.ShouldStop)
                return;
        }
    }

    private void SolveLinearAssignment(SolveMonitor monitor)
    {
        if (monitor.Form is { Structure: Structure.Assignment square, Qap: null, PairCount: 0 })
            LinearCosts.SolveAssignment(monitor, square);
    }

    private void SolveBlocks(SolveMonitor monitor)
    {
        monitor.Offer([]);
        // On inexact data the blocks' tolerance comes from the objective, so a fair solution is needed first.
        if (options.UsesHeuristic && !monitor.Form.IsExact && LocalSearch.For(monitor) is var heuristic)
            heuristic.Run(heuristic.ShortRun);
        new BlockwiseSolve(monitor).Run(block =>
        {
            if (!IsInstant(block.Form))
                RunOn(block, RoofDuality.Find(block));
            if (!block.ShouldStop)
                Search(block);
        });
    }

    private void SolveParts(SolveMonitor monitor) => RunOn(monitor, SmallParts.Solve(monitor, EnumerationEngine.FewVariables, part =>
    {
        using var stage = part.Form.N > Exhaustion.MaxVariables && !options.IsScouting ? part.Stages?.Enter(part) : null;
        new EnumerationEngine().Solve(part);
    }));

    private void Search(SolveMonitor monitor) => _search.Run(monitor, afterHeuristic: () =>
    {
        if (!Rescaling.IsNeedless(monitor.Form))
            RunOn(monitor, Rescaling.After(monitor.Form, Choose(monitor, "cap", () => monitor.Incumbent)));
    });

    /// <summary>Returns the bound that it proved on the points that the surrogate stands for, if it went to its end.</summary>
    private double? RunOn(SolveMonitor monitor, Surrogate? surrogate)
    {
        if (surrogate is null)
            return null;
        using var solve = new SurrogateSolve(monitor, surrogate);
        if (!options.UsesHeuristic || !surrogate.IsGuess || Choose(solve.Monitor, "promise", () => IsPromising(solve) ? 1 : 0) == 1)
        {
            if (surrogate.Finding is { } finding && !options.IsScouting)
                monitor.Journal.Note(finding);
            Run(solve.Monitor);
        }
        return solve.Finish();
    }

    private bool IsPromising(SurrogateSolve solve)
    {
        new AutoMethod(options with { IsScouting = true }).Run(solve.Monitor);
        return solve.IsPromising && !options.IsScouting;
    }

    private bool IsInstant(MinForm form) => options.UsesHeuristic && EnumerationEngine.IsInstant(form);

    /// <summary>A choice that depends on the solutions so far. A solve that carries on must make it alike, to find its search again.</summary>
    private double Choose(SolveMonitor monitor, string what, Func<double> choice) =>
        options.IsScouting || monitor.Stages is not { } stages ? choice() : stages.Choose(what, monitor.Form, choice);
}
