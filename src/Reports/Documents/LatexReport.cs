using System.Text;
using Quadrille.Reports.Analysis;

namespace Quadrille.Reports.Documents;

/// <summary>A fragment to \input into a paper. It needs no package.</summary>
internal static class LatexReport
{
    public static string Write(SweepReport report)
    {
        var text = new StringBuilder($"% Sweep {Escape(report.Sweep)}, by Quadrille {Product.Version}\n");
        foreach (var section in ReportLayout.Sections(report))
        {
            if (section.Table is not { } table)
            {
                text.Append("\n\\paragraph{").Append(Escape(section.Title)).Append("}\n\\begin{itemize}\n")
                    .AppendJoin("", section.Lines.Select(line => $"  \\item {Escape(line)}\n")).Append("\\end{itemize}\n");
                continue;
            }
            text.Append("\n\\begin{table}[htbp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}\n\\begin{tabular}{")
                .AppendJoin("", table.IsNumeric.Select(isNumeric => isNumeric ? 'r' : 'l')).Append("}\n\\hline\n")
                .Append(Row(table.Header)).Append("\\hline\n").AppendJoin("", table.Rows.Select(Row)).Append("\\hline\n\\end{tabular}\n\\caption{")
                .Append(Escape($"{section.Title}. {string.Join(' ', section.Lines)}")).Append("}\n\\end{table}\n");
        }
        return text.ToString();
    }

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells.Select(Escape)) + " \\\\\n";

    private static string Escape(string text) => string.Concat(Table.Printable(text).Select(c => c switch
    {
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '[' or ']' or '*' => $"{{{c}}}",
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
        _ => c.ToString(),
    }));
}
