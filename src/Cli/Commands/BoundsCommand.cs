using Quadrille.Solver;
using Quadrille.Solver.Form;
using Quadrille.Solver.Paper.Rows;

namespace Quadrille.Cli.Commands;

internal static class BoundsCommand
{
    public static Command Create()
    {
        var command = new Command("bounds", "Print the row bounds u, v, l and m of one instance, and the LP bounds of PL1 and PL2.");
        var instance = new InstanceOptions(command);
        var settings = new SettingOptions(command, "relaxation", "split");
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        command.Add(json);
        command.SetAction(parsed => Run(settings.Read(parsed), instance.Read(parsed), parsed.GetValue(json)));
        return command;
    }

    private static void Run(SolveSettings settings, Instance instance, bool asJson)
    {
        var form = new MinForm(instance.Problem);
        var (_, tilts, computed) = RowBounds.ComputeAll(form, settings);
        var rows = RowBounds.ToUnits(form, computed);
        var (pl1, pl2) = (LpBound(Method.RPl1), LpBound(Method.RPl2));
        if (pl2.Status == SolveStatus.Infeasible || pl2.Note is not null)
            Terminal.Say($"{instance.Name}: {pl2.Note ?? "the problem is infeasible."}");
        if (asJson)
        {
            JsonOutput.Write(Console.OpenStandardOutput(),
            [
                ("instance", instance.Name), ("instance_id", ProblemCodec.Id(instance.Problem)), ("sense", instance.Problem.Sense.ToWord()),
                ("relaxation", settings.Relaxation.ToWord()), ("split", settings.Split.ToWord()),
                ("u", rows.Select(row => row.U)), ("v", rows.Select(row => row.V)), ("l", rows.Select(row => row.L)), ("m", rows.Select(row => row.M)),
                ("r_pl1", pl1.RootBound), ("r_pl2", pl2.RootBound),
            ]);
            return;
        }
        Console.Write(Table.Of(
            rows.Index(),
            (" i", row => Display.Count(row.Index + 1)),
            ("variable", row => instance.Problem.VariableName(row.Index)),
            (" u", row => Display.Exact(row.Item.U)),
            (" v", row => Display.Exact(row.Item.V)),
            (" l", row => Display.Exact(row.Item.L)),
            (" m", row => Display.Exact(row.Item.M))).ToText());
        Console.Write($"\nr-pl1  {Display.Exact(pl1.RootBound)}\nr-pl2  {Display.Exact(pl2.RootBound)}\n");

        SolveResult LpBound(Method method)
        {
            using var monitor = new SolveMonitor(form, settings with { Method = method });
            return Methods.Run(monitor, new SharedBounds(rows, tilts.Pack()));
        }
    }
}
