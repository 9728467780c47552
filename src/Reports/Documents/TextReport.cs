using System.Text;
using Quadrille.Reports.Analysis;

namespace Quadrille.Reports.Documents;

/// <summary>A report for the terminal.</summary>
internal static class TextReport
{
    public static string Write(SweepReport report)
    {
        var text = new StringBuilder($"Sweep {Table.Printable(report.Sweep)}\n");
        foreach (var section in ReportLayout.Sections(report))
        {
            text.Append('\n').Append(Table.Printable(section.Tone == "bad" ? section.Title.ToUpperInvariant() : section.Title)).Append('\n').Append(section.Table?.ToText());
            foreach (var line in section.Lines)
                text.Append(section.Table is null ? "- " : "").Append(Table.Printable(line)).Append('\n');
        }
        return text.ToString();
    }
}
