using Quadrille.Reports.Analysis;

namespace Quadrille.Reports.Plots;

/// <summary>The objective and the bound of runs on one instance, over time and, for the cutting-plane methods, over iterations.</summary>
internal static class BoundPlots
{
    private const double EarlyShare = 0.05;

    /// <summary>For the named instance or else the first ones, the first run of each configuration, overlaid.</summary>
    public static async Task<List<Plot>> OfSweepAsync(Database database, SweepReport report, string? instance, int mostInstances)
    {
        var byInstance = report.Configurations.SelectMany((configuration, number) => configuration.Ended.DistinctBy(run => run.Instance).Select(run => (Number: number, configuration.Name, Run: run)))
            .Where(each => !each.Run.Settings.Method.IsLpBound()).GroupBy(each => each.Run.Instance).ToList();
        var chosen = byInstance.Where(runs => instance is null || runs.Key.Name == instance).OrderByDescending(runs => runs.Sum(each => each.Run.Seconds)).Take(mostInstances).ToList();
        if (instance is not null && chosen.Count == 0)
            throw new UsageException($"No run of '{instance}' has a trace. Did you mean '{Words.Nearest(instance, byInstance.Select(runs => runs.Key.Name))}'?");
        var plots = new List<Plot>();
        foreach (var runs in chosen)
            plots.AddRange(await OfRunsAsync(database, runs.Key.Name, [.. runs.Take(Chart.MaxSeries).Select(each => (each.Number, each.Name, each.Run.Id, each.Run.Settings.Method))]));
        return plots;
    }

    public static async Task<List<Plot>> OfRunsAsync(Database database, string instance, IReadOnlyList<(int Number, string Name, long Id, Method Method)> runs)
    {
        var ids = runs.Select(run => run.Id).ToArray();
        var traces = (await database.ReadAsync(db => db.Traces.Where(point => ids.Contains(point.RunId)).OrderBy(point => point.Step).ToListAsync()))
            .ToLookup(point => point.RunId, point => new TracePoint(point.Seconds, point.Iteration, point.Objective, point.Bound));
        return Draw(instance, [.. runs.Select(run => (run.Number, run.Name, run.Method, traces[run.Id]))]);
    }

    /// <summary>A run that is under way. Its first values are far from the rest and would flatten the plot, so they are left out.</summary>
    public static List<Plot> OfUnfinished(string instance, Method method, IReadOnlyList<TracePoint> trace)
    {
        var early = trace.Count(point => point.Seconds < trace[^1].Seconds * EarlyShare);
        return Draw(instance, [(0, method.ToWord(), method, trace.Skip(early - 1))]);
    }

    private static List<Plot> Draw(string instance, IReadOnlyList<(int Number, string Name, Method Method, IEnumerable<TracePoint> Trace)> runs)
    {
        Plot?[] plots =
        [
            Against("seconds", runs.Select(run => (run.Number, run.Name, run.Trace.Select(point => (point.Seconds, point)))))?.ToPlot($"bounds-{instance}", $"Bounds on {instance} over time"),
            Against("iterations", runs.Select(run => (run.Number, run.Name, run.Trace.Where(point => run.Method.IsCuttingPlane() && point.Iteration > 0)
                .DistinctBy(point => point.Iteration).Select(point => ((double)point.Iteration, point)))))?.ToPlot($"iterations-{instance}", $"Bounds on {instance} over iterations"),
        ];
        return [.. plots.OfType<Plot>()];
    }

    private static Chart? Against(string x, IEnumerable<(int Number, string Name, IEnumerable<(double X, TracePoint Point)> Trace)> runs)
    {
        var axis = Chart.Linear(x);
        axis.MinimumMajorStep = x == "iterations" ? 1 : 0;
        var chart = new Chart(axis, Chart.Linear("bound (solid) and objective (dashed)"));
        var drawn = runs.Where(run => run.Trace.Any()).ToList();
        foreach (var (number, name, trace) in drawn)
        {
            chart.AddSteps(number, name, [.. trace.Where(each => each.Point.Bound is not null).Select(each => (each.X, each.Point.Bound!.Value))]);
            chart.AddSteps(number, null, [.. trace.Where(each => each.Point.Objective is not null).Select(each => (each.X, each.Point.Objective!.Value))], isDashed: true);
        }
        return drawn.Exists(run => run.Trace.Skip(1).Any()) ? chart : null;
    }
}
