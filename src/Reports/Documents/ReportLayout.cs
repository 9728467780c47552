using Quadrille.Reports.Analysis;

namespace Quadrille.Reports.Documents;

/// <summary>A part of a report: a list of remarks, or a table with its caption.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Tone"><c>bad</c>, <c>good</c>, <c>warn</c> or <c>plain</c>.</param>
/// <param name="Lines">The remarks, or the caption of the table.</param>
/// <param name="Table">The table, if it is one.</param>
internal sealed record Section(string Title, string Tone, IReadOnlyList<string> Lines, Table? Table = null);

/// <summary>What a report says, and in which order, whatever it is written as. Contradictions come first.</summary>
internal static class ReportLayout
{
    private const int MaxRemarks = 20;

    public static IReadOnlyList<Section> Sections(SweepReport report) =>
    [
        .. Remarks("Contradictions", "bad", [.. report.Contradictions.Select(found => found.Message)], "the view contradictions"),
        .. Remarks("Records", "good", [.. report.Records.Select(found => found.Message)], "the view records"),
        .. Remarks("Warnings", "warn", report.Warnings, ""),
        Summary(report),
        .. report.Configurations.Count > 1 ? [Comparison(report)] : Array.Empty<Section>(),
    ];

    private static IEnumerable<Section> Remarks(string title, string tone, IReadOnlyList<string> lines, string rest) => lines.Count == 0
        ? []
        : [new Section(title, tone, lines.Count <= MaxRemarks ? lines : [.. lines.Take(MaxRemarks), $"{lines.Count - MaxRemarks} more are in {rest}."])];

    private static Section Summary(SweepReport report)
    {
        var all = report.Configurations;
        (bool IsShown, string Title, Func<Configuration, string> Cell)[] columns =
        [
            (true, "configuration", c => c.Name),
            (true, " solved", c => $"{c.Solved}/{c.Runs}"),
            (true, " time", c => Display.Rounded(c.Seconds)),
            (all.Any(c => c.SecondsWithBounds != c.Seconds), " with bounds", c => Display.Rounded(c.SecondsWithBounds)),
            (all.Any(c => c.Solved < c.Finished), " used", c => Display.Rounded(c.SecondsUsed)),
            (all.Any(c => c.Seeds > 1), " over seeds", c => c.Seeds > 1 ? $"{Display.Rounded(c.SeedMinSeconds)} to {Display.Rounded(c.SeedMaxSeconds)}" : Display.Missing),
            (true, " gap", c => Display.Percent(c.Gap)),
            (true, " root gap", c => Display.Percent(c.RootGap)),
            (true, " iterations", c => Display.Rounded(c.Iterations)),
            (true, " nodes", c => Display.Rounded(c.Nodes)),
            (true, " primal integral", c => Display.Rounded(c.PrimalIntegral)),
        ];
        string[] caption =
        [
            $"Times are shifted geometric means in seconds (shift {Display.Exact(report.Shift)}), with unsolved runs at their limit; 'used' is what they took.",
            "The other columns are means. The root gap is that of the root bound to the best known value.",
        ];
        return new Section(
            $"Results on {Display.Count(report.Instances, "instance")}", "plain", caption, Table.Of(all, [.. columns.Where(c => c.IsShown).Select(c => (c.Title, c.Cell))]));
    }

    private static Section Comparison(SweepReport report) => new(
        $"Against {report.Baseline}",
        "plain",
        ["Instances on which the time is shorter, longer and equal. A p of Wilcoxon's signed-rank test above 0.05 may well be noise."],
        Table.Of(
            report.Configurations.Where(c => c.VersusBaseline is not null),
            ("configuration", c => c.Name),
            (" wins", c => Display.Count(c.VersusBaseline!.Wins)),
            (" losses", c => Display.Count(c.VersusBaseline!.Losses)),
            (" ties", c => Display.Count(c.VersusBaseline!.Ties)),
            (" p", c => Display.Rounded(c.VersusBaseline!.PValue))));
}
