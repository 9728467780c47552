using System.Diagnostics;
using Quadrille.Cli.Hosting;
using Quadrille.Problems.Checking;
using Quadrille.Solver;
using Quadrille.Solver.Form;
using Quadrille.Worker.Child;

namespace Quadrille.Cli.Commands;

/// <summary>Solves one file in this process. It starts no bus and no database.</summary>
internal static class SolveCommand
{
    /// <summary>A back end that has not stopped this long after a limit or Ctrl+C is left behind, and the best so far is printed.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    public static Command Create()
    {
        var command = new Command("solve", "Solve one instance.");
        var instance = new InstanceOptions(command);
        var settings = new SettingOptions(command);
        var solution = new Option<string>("--solution") { HelpName = "OUT", Description = "Write the best solution to this file." };
        var json = new Option<bool>("--json") { Description = "Print the result as one JSON object." };
        command.Add(solution);
        command.Add(json);
        command.SetAction(parsed => Run(settings.Read(parsed), instance.Read(parsed), parsed.GetValue(solution), parsed.GetValue(json)));
        return command;
    }

    private static int Run(SolveSettings settings, Instance instance, string? solutionPath, bool asJson)
    {
        using var solutionFile = solutionPath is null ? null : new OutputFile(solutionPath);
        var output = ProcessControl.ReserveStandardOutput();
        using var interruption = new Interruption();
        using var monitor = new SolveMonitor(new MinForm(instance.Problem), settings, interruption: interruption.Token);
        var solving = Task.Factory.StartNew(() => Methods.Run(monitor), TaskCreationOptions.LongRunning);
        var result = Await(solving, monitor);

        var flaw = result.Solution is { } ones ? SolutionChecker.Refute(instance.Problem, ones, result.Objective!.Value) : null;
        if (flaw is not null)
            throw new InvalidOperationException($"The solver's answer failed the check: {flaw}.");
        var printed = new SolveOutput(instance, monitor.Settings, result, result.Solution is null ? null : true);
        (asJson ? printed.WriteJson : (Action<Stream>)printed.WriteText)(output);
        if (result.Note is { } note)
            Terminal.Say($"{instance.Name}: {note}");
        if (result.Solution is { } best)
            solutionFile?.WriteText(text => SolutionFile.Write(text, instance.Problem, best, result.Objective!.Value));
        else if (solutionFile is not null)
            Terminal.Say($"There is no solution, so {solutionPath} was not written.");

        var code = result.StopReason == StopReason.Interrupted ? ExitCode.Interrupted : ExitCode.Answered;
        if (!solving.IsCompleted)
            ProcessControl.ExitNow(code);
        return code;
    }

    private static SolveResult Await(Task<SolveResult> solving, SolveMonitor monitor)
    {
        var stopping = new Stopwatch();
        while (Task.WaitAny([solving], 100) < 0 && stopping.Elapsed < Grace)
        {
            if (monitor.ShouldStop)
                stopping.Start();
            if (Terminal.IsLive && monitor.Snapshot() is var now)
                Terminal.Show($"{now.Seconds:0.0} s  objective {Display.Exact(now.Objective)}  bound {Display.Exact(now.Bound)}  gap {Display.Percent(now.Gap)}  nodes {now.Nodes}");
        }
        Terminal.Show("");
        return solving.IsCompleted ? solving.GetAwaiter().GetResult() : monitor.Snapshot();
    }
}
