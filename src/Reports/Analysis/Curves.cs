namespace Quadrille.Reports.Analysis;

/// <summary>A step function: from each X on, the value is Y.</summary>
internal sealed record Curve(string Name, IReadOnlyList<(double X, double Y)> Steps);

/// <summary>The curves that compare configurations.</summary>
internal static class Curves
{
    /// <summary>Times are taken as at least this, so that a ratio to zero does not arise.</summary>
    public const double LeastSeconds = 1e-3;

    /// <summary>
    /// Dolan and Moré's performance profile: the share of all instances that a configuration solves within a factor of the quickest.
    /// Instances that nobody solved, or that have no ended run, stay in the denominator.
    /// </summary>
    public static List<Curve> PerformanceProfile(SweepReport report)
    {
        var times = report.Configurations.Select(configuration => configuration.ByInstance.Where(each => each.Value.IsSolved)
            .ToDictionary(each => each.Key, each => Math.Max(LeastSeconds, each.Value.Seconds))).ToList();
        var quickest = times.SelectMany(solved => solved).GroupBy(each => each.Key).ToDictionary(same => same.Key, same => same.Min(each => each.Value));
        return [.. report.Configurations.Zip(times, (configuration, solved) => Cumulative(configuration.Name, solved.Select(each => each.Value / quickest[each.Key]), report.Instances))];
    }

    /// <summary>The share of a configuration's runs that were solved within a time.</summary>
    public static List<Curve> SolvedOverTime(SweepReport report) =>
    [
        .. report.Configurations.Select(configuration =>
            Cumulative(configuration.Name, configuration.Ended.Where(run => run.IsSolved).Select(run => Math.Max(LeastSeconds, run.Seconds!.Value)), configuration.Runs)),
    ];

    private static Curve Cumulative(string name, IEnumerable<double> values, int total)
    {
        var sorted = values.Order().ToList();
        return new Curve(name, [.. sorted.Index().Where(each => each.Index + 1 == sorted.Count || sorted[each.Index + 1] != each.Item).Select(each => (each.Item, (each.Index + 1.0) / total))]);
    }
}
