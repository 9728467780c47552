using Quadrille.Reports.Analysis;
using Quadrille.Reports.Dashboard;
using Quadrille.Reports.Plots;
using static System.Net.WebUtility;

namespace Quadrille.Reports.Documents;

/// <summary>A report as HTML: one self-contained file, or the same body inside the dashboard.</summary>
internal static class HtmlReport
{
    public static string Write(SweepReport report, IEnumerable<Plot> plots) => $"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{HtmlEncode(report.Sweep)}: Quadrille report</title>
        <style>{Assets.Text("app.css")}</style>
        <main>
        <h1>Sweep {HtmlEncode(report.Sweep)}</h1>
        {Body(report, plots)}
        <p class="note">Quadrille {Product.Version}</p>
        </main>
        </html>

        """;

    public static string Body(SweepReport report, IEnumerable<Plot> plots) => string.Concat(ReportLayout.Sections(report).Select(Section)) + Figures(plots);

    public static string Figures(IEnumerable<Plot> plots) => $"<div class=\"plots\">{string.Concat(plots.Select(Figure))}</div>";

    private static string Section(Section section) => $"<section class=\"card {section.Tone}\"><h2>{HtmlEncode(section.Title)}</h2>" + (section.Table is { } table
        ? $"<div class=\"scroll\"><table><thead>{Row(table, table.Header, "th")}</thead><tbody>{string.Concat(table.Rows.Select(row => Row(table, row, "td")))}</tbody></table></div>"
            + $"<p class=\"note\">{HtmlEncode(string.Join(' ', section.Lines))}</p>"
        : $"<ul>{string.Concat(section.Lines.Select(line => $"<li>{HtmlEncode(line)}</li>"))}</ul>") + "</section>\n";

    private static string Row(Table table, IReadOnlyList<string> cells, string tag) =>
        $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{(table.IsNumeric[column] ? " class=\"number\"" : "")}>{HtmlEncode(cell)}</{tag}>"))}</tr>\n";

    private static string Figure(Plot plot) =>
        $"<figure class=\"card\"><figcaption><h2>{HtmlEncode(plot.Title)}</h2><a download=\"{HtmlEncode(plot.Name)}.svg\" "
        + $"href=\"data:image/svg+xml;base64,{Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes(plot.Svg))}\">Save SVG</a></figcaption>{plot.Svg}</figure>\n";
}
