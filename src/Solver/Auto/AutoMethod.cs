using Quadrille.Solver.Engines.Assignment;
using Quadrille.Solver.Engines.Enumeration;
using Quadrille.Solver.Engines.Linearization;
using Quadrille.Solver.Heuristics;
using Quadrille.Solver.Presolve;

namespace Quadrille.Solver.Auto;

/// <summary>
/// <c>auto</c>: better scaled surrogates of the problem, if it has any; a short heuristic; and then the exact method that
/// <see cref="Plans"/> picks for the structure. Each step is skipped once one has ended the solve.
/// </summary>
internal sealed class AutoMethod(bool usesHeuristic, Func<SolveMonitor, Plan> choose)
{
    /// <summary>A heuristic that would look at more flips than this waits until SCIP has had a look at the root.</summary>
    private const double LongHeuristic = 2e8;

    /// <summary>The share of the objective's size within which a native bound, being tuned in 32 bits, may stall on ties.</summary>
    private const double NativePrecision = 1e-4;

    /// <summary>Rounding up to a step below this share of the objective's size does not carry such a bound over a tie.</summary>
    private const double LeastUsefulStep = 1e-6;

    /// <summary>Tests turn the heuristic off, so that a bad prune cannot hide behind a good solution. Benchmarks choose the plan.</summary>
    public static void Solve(SolveMonitor monitor, bool usesHeuristic = true, Func<SolveMonitor, Plan>? choose = null) =>
        new AutoMethod(usesHeuristic, choose ?? Plans.For).Run(monitor);

    private void Run(SolveMonitor monitor)
    {
        var form = monitor.Form;
        monitor.RaiseBound(form.TrivialBound);
        if (form.N <= (usesHeuristic ? Exhaustion.MaxVariables : 0))
        {
            Exhaustion.Solve(monitor);
            return;
        }
        if (form.Structure is Structure.General)
            RunOnSimplerRows(monitor);
        if (!monitor.ShouldStop && form is { Structure: Structure.Assignment square, Qap: null, PairCount: 0 })
            LinearCosts.SolveAssignment(monitor, square);
        if (!monitor.ShouldStop && !Rescaling.IsNeedless(form))
            RunRescaled(monitor);
        if (!monitor.ShouldStop && form.Structure is Structure.None)
            RunBlocks(monitor);
        if (!monitor.ShouldStop && form.Structure is Structure.General)
            RunParts(monitor);
        if (!monitor.ShouldStop)
            RunWhole(monitor);
    }

    private void RunOnSimplerRows(SolveMonitor monitor)
    {
        var constraints = monitor.Form.Constraints;
        if (constraints.Simplified is not { } rows)
            monitor.RaiseBound(double.PositiveInfinity);
        else if (!rows.SequenceEqual(constraints.Rows, ReferenceEqualityComparer.Instance))
            RunOn(monitor, new SimplerRows(monitor.Form, rows));
    }

    private void RunRescaled(SolveMonitor monitor)
    {
        foreach (var surrogate in Rescaling.For(monitor.Form))
        {
            RunOn(monitor, surrogate);
            if (monitor.ShouldStop)
                return;
        }
    }

    private void RunOn(SolveMonitor monitor, Surrogate surrogate)
    {
        using var solve = new SurrogateSolve(monitor, surrogate);
        if (!usesHeuristic || !surrogate.IsGuess || Choose(solve.Monitor, "promise", () => solve.IsPromising() ? 1 : 0) == 1)
            Run(solve.Monitor);
        solve.Finish();
    }

    private void RunBlocks(SolveMonitor monitor)
    {
        monitor.Offer([]);
        // On inexact data the blocks' tolerance comes from the objective, so a fair solution is needed first.
        if (usesHeuristic && !monitor.Form.IsExact && LocalSearch.For(monitor) is var heuristic)
            heuristic.Run(heuristic.ShortRun);
        new BlockwiseSolve(monitor).Run(RunWhole);
    }

    private void RunParts(SolveMonitor monitor)
    {
        if (SmallParts.Solve(monitor, ImplicitEnumeration.MaxVariables, Enumerate) is { } rest)
            RunOn(monitor, rest);
    }

    private static void Enumerate(SolveMonitor part)
    {
        using var stage = part.Form.N > Exhaustion.MaxVariables ? part.Stages?.Enter(part) : null;
        Plans.Enumeration(part).Run(() => { });
    }

    private void RunWhole(SolveMonitor monitor)
    {
        if (usesHeuristic && monitor.Form.N <= Exhaustion.MaxVariables)
        {
            Exhaustion.Solve(monitor);
            return;
        }
        using var stage = monitor.Stages?.Enter(monitor);
        var heuristic = usesHeuristic ? LocalSearch.For(monitor) : null;
        var hasBegun = stage is not null && (stage.Engine is not null || monitor.IsClosed);
        if (!hasBegun)
            Prepare(monitor, heuristic);
        if (monitor.ShouldStop)
            return;

        var plan = choose(monitor);
        monitor.Algorithm = plan.Name;
        monitor.RootBound = hasBegun ? monitor.RootBound : null;
        plan.Run(() =>
        {
            // A long search is worth a better solution to prune with.
            heuristic?.Run(Math.Clamp(heuristic.Moves / 2, heuristic.ShortRun / 2, 50 * heuristic.ShortRun));
            if (plan.Name != MipPlan.Name && HasStalledOnTies(monitor))
                MipPlan.Probe(monitor, monitor.Nodes);
        });
    }

    /// <summary>A first solution, and what it allows.</summary>
    private void Prepare(SolveMonitor monitor, LocalSearch? heuristic)
    {
        var form = monitor.Form;
        monitor.Algorithm = heuristic?.Name;
        if (heuristic is SwapTabu or PenaltyTabu && (double)heuristic.ShortRun * form.N > LongHeuristic && Plans.IsSparse(form))
            MipPlan.Probe(monitor, nodes: 1);
        heuristic?.Run(heuristic.ShortRun);
        if (monitor.ShouldStop || Rescaling.IsNeedless(form))
            return;
        if (Rescaling.After(form, Choose(monitor, "cap", () => monitor.Incumbent)) is { } capped)
            RunOn(monitor, capped);
    }

    /// <summary>A choice that depends on the solutions so far. A solve that carries on must make it alike, to find its search again.</summary>
    private static double Choose(SolveMonitor monitor, string what, Func<double> choice) =>
        monitor.Stages?.Choose(what, monitor.Form, choice) ?? choice();

    private static bool HasStalledOnTies(SolveMonitor monitor)
    {
        var form = monitor.Form;
        var isStepOfNoUse = form.Step < LeastUsefulStep * form.Magnitude;
        var isNearlyClosed = monitor.Incumbent - monitor.Bound < NativePrecision * form.Magnitude;
        return !monitor.ShouldStop && isStepOfNoUse && isNearlyClosed && Plans.IsSparse(form);
    }
}
