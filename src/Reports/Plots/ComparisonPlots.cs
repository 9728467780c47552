using Quadrille.Reports.Analysis;

namespace Quadrille.Reports.Plots;

/// <summary>The plots that compare a sweep's configurations by time.</summary>
internal static class ComparisonPlots
{
    /// <summary>The profile, solved over time, and the baseline against <paramref name="versus"/> or else each of the first others.</summary>
    public static IEnumerable<Plot> Of(SweepReport report, string? versus, int mostPairs)
    {
        var rivals = versus is null
            ? report.Configurations.Where(other => other.Name != report.Baseline && other.Solved > 0).Take(mostPairs).ToList()
            : [SweepReport.Find(report.Configurations, versus)];
        if (!report.Configurations.Any(configuration => configuration.Solved > 0))
            yield break;
        yield return Cumulative(Curves.PerformanceProfile(report), "time, as a multiple of the quickest", "instances solved", from: 1).ToPlot("profile", "Performance profile");
        yield return Cumulative(Curves.SolvedOverTime(report), "seconds", "runs solved", from: null).ToPlot("solved", "Solved over time");
        foreach (var rival in rivals)
        {
            if (Scatter(SweepReport.Find(report.Configurations, report.Baseline!), rival) is { } chart)
                yield return chart.ToPlot($"versus-{rival.Name}", $"{rival.Name} against {report.Baseline}");
        }
    }

    private static Chart Cumulative(List<Curve> curves, string x, string y, double? from)
    {
        var all = curves.SelectMany(curve => curve.Steps).Select(step => step.X).DefaultIfEmpty(1).ToList();
        var (least, most) = (from ?? all.Min() / 1.5, all.Max() * 2.1);
        var chart = new Chart(Chart.Logarithmic(x, least, most), Chart.Share(y));
        foreach (var (number, curve) in curves.Index().Where(curve => curve.Item.Steps.Count > 0).Take(Chart.MaxSeries))
            chart.AddSteps(number, curve.Name, [(least, 0), .. curve.Steps, (most, curve.Steps[^1].Y)]);
        return chart;
    }

    private static Chart? Scatter(Configuration baseline, Configuration rival)
    {
        var points = rival.ByInstance.Where(each => baseline.ByInstance.ContainsKey(each.Key)).Select(each => (
            X: Math.Max(Curves.LeastSeconds, baseline.ByInstance[each.Key].Seconds),
            Y: Math.Max(Curves.LeastSeconds, each.Value.Seconds),
            IsSolved: each.Value.IsSolved && baseline.ByInstance[each.Key].IsSolved)).ToList();
        if (points.Count == 0)
            return null;
        var (least, most) = (points.Min(p => Math.Min(p.X, p.Y)) / 1.5, points.Max(p => Math.Max(p.X, p.Y)) * 1.5);
        var chart = new Chart(Chart.Logarithmic($"{baseline.Name}, seconds", least, most), Chart.Logarithmic($"{rival.Name}, seconds", least, most));
        chart.AddDiagonal(least, most);
        chart.AddPoints(0, "solved by both", [.. points.Where(p => p.IsSolved).Select(p => (p.X, p.Y))]);
        chart.AddPoints(3, "unsolved by one or both", [.. points.Where(p => !p.IsSolved).Select(p => (p.X, p.Y))]);
        return chart;
    }
}
