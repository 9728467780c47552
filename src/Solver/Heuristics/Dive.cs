using Quadrille.Solver.Backends;

namespace Quadrille.Solver.Heuristics;

/// <summary>
/// Fractional diving, for rows as tight as a set partition's, on which a local search meets no feasible point. It solves the LP of the
/// rows under the linear costs, sets the largest fractional variable, and repeats. Where that leaves no point, it clears the variable instead.
/// Each negative product is shared between its two variables' costs, so the first LP is also a bound.
/// </summary>
internal static class Dive
{
    private const sbyte Free = -1;
    private const double Whole = 1e-6;

    /// <summary>It gives up after this much of the LP's <see cref="HighsLp.Work"/>.</summary>
    private const double MostWork = 30_000;
    private const int MostSolves = 2000;

    public static void Run(SolveMonitor monitor)
    {
        var form = monitor.Form;
        using var lp = new HighsLp(CostsBelow(form), form.Constraints.ForLp);
        var states = new sbyte[form.N];
        Array.Fill(states, Free);
        var path = new Stack<int>();
        for (var solves = 0; solves < MostSolves && lp.Work < MostWork && !monitor.ShouldStop; solves++)
        {
            if (lp.Solve(states, monitor.Token) is var value && double.IsFinite(value))
            {
                if (solves == 0 && monitor.Root.Settings.Method == Method.Auto)
                    monitor.RaiseBound(value - form.Rounding);
                if (LargestFractional(lp.Values) is { } variable)
                {
                    states[variable] = 1;
                    path.Push(variable);
                    continue;
                }
                monitor.Offer([.. Enumerable.Range(0, form.N).Where(j => lp.Values[j] > 0.5)]);
            }
            if (monitor.Best is not null || !Backtrack(path, states))
                return;
        }
    }

    private static double[] CostsBelow(MinForm form) =>
        [.. form.C.Select((cost, i) => cost + (CompensatedSum.Of(form.Pairs.ValuesOf(i).ToArray().Where(product => product < 0)) / 2))];

    private static int? LargestFractional(double[] values)
    {
        int? largest = null;
        for (var j = 0; j < values.Length; j++)
        {
            if (values[j] is > Whole and < 1 - Whole && (largest is null || values[j] > values[largest.Value]))
                largest = j;
        }
        return largest;
    }

    /// <summary>Clears the last variable that was set. Returns false if there is none.</summary>
    private static bool Backtrack(Stack<int> path, sbyte[] states)
    {
        while (path.Count > 0 && states[path.Peek()] == 0)
            states[path.Pop()] = Free;
        if (path.Count == 0)
            return false;
        states[path.Peek()] = 0;
        return true;
    }
}
