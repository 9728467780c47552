using Quadrille.Solver.Backends;
using Quadrille.Solver.Form;
using Quadrille.Solver.Paper.Rows;

namespace Quadrille.Bench;

/// <summary>The structured row solvers against the plain way, which is a new LP for each of u_i, v_i and l_i.</summary>
internal static class RowBoundsBench
{
    public static void Run()
    {
        string[] files = ["qaplib/nug20.dat", "qkp/jeu_300_50_1.txt"];
        var rows = files.Select(file => Compare(file, new MinForm(ProblemFile.Read(Measure.Instance(file))))).ToList();
        Console.Write(Table.Of(
            rows, ("instance", r => r.File), (" structured ms", r => Display.Rounded(1000 * r.Structured)), (" 3n GLOP solves ms", r => Display.Rounded(1000 * r.Glop)),
            (" ratio", r => Display.Rounded(r.Glop / r.Structured)), (" largest difference", r => Display.Rounded(r.Difference))).ToText());
    }

    private static (string File, double Structured, double Glop, double Difference) Compare(string file, MinForm form)
    {
        RowBound[] structured = [], plain = [];
        var times = Enumerable.Range(0, 5).Select(_ => (
            Structured: Measure.Median(Enumerable.Range(0, 21).Select(_ => Measure.Seconds(() => structured = RowBounds.Compute(form, Relaxation.Lp, SplitMatrix.Of(form, Split.Symmetric), ..)))),
            Glop: Measure.Seconds(() => plain = Plain(form)))).ToList();
        var difference = structured.Zip(plain, (a, b) => new[] { a.U - b.U, a.V - b.V, a.L - b.L }.Max(d => Math.Abs(d!.Value))).Max();
        return (file, Measure.Median(times.Select(t => t.Structured)), Measure.Median(times.Select(t => t.Glop)), difference);
    }

    private static RowBound[] Plain(MinForm form)
    {
        var matrix = SplitMatrix.Of(form, Split.Symmetric);
        return [.. Enumerable.Range(0, form.N).Select(i => new RowBound(-Minimum(i, -1, null), -Minimum(i, -1, 0), Minimum(i, 1, 1), null))];

        double Minimum(int i, int sign, int? xi)
        {
            var model = LinearModel.Over(form);
            var row = matrix.Row(i);
            for (var k = 0; k < row.Length; k++)
                model.SetCost(row.Columns[k], sign * row.Values[k]);
            model.SetBounds(i, xi ?? 0, xi ?? 1);
            return GlopLp.Bound(model, null, CancellationToken.None);
        }
    }
}
