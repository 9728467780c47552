using Quadrille.Cli.Hosting;
using Quadrille.Cli.Sources;
using Quadrille.Coordinator;
using Quadrille.Coordinator.Sweeps;
using Quadrille.Reports.Analysis;
using Quadrille.Storage;
using Quadrille.Storage.Progress;
using Quadrille.Worker;

namespace Quadrille.Cli.Commands;

internal static class RunCommand
{
    /// <summary>The Python module draws its own bar, from a line of JSON for each look at the sweep, and asks for no report.</summary>
    private static readonly Option<bool> ForPython = new("--internal-progress") { Hidden = true };

    public static Command Create()
    {
        var command = new Command("run", "Run a sweep to its end, and compare its configurations. Run it again to carry on after an interruption.")
        {
            ServerOptions.Db, ServerOptions.Broker, ServerOptions.Slots, ServerOptions.Lease, ServerOptions.CheckpointEvery, Logging.Level, Logging.Format,
            ForPython,
        };
        command.AcceptSweepFile();
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var (broker, slots, lease) = (parsed.GetBroker(), parsed.GetSlots(min: 0) ?? Machine.Cores, parsed.GetLease());
        var checkpointPeriod = parsed.GetCheckpointPeriod();
        using var logging = Logging.Create(parsed, isService: false);
        var solvers = new SolverOptions(parsed);
        if (SubmitCommand.ReadPlan(parsed, solvers) is not { } plan)
            return ExitCode.Answered;
        if (broker is null)
            RequireLocalRoom(plan, slots, solvers);
        var local = new WorkerOptions(slots, Node.ChildCommand) { Solvers = solvers.Installed };

        using var interruption = new Interruption();
        var token = interruption.Token;
        try
        {
            await using var bus = await MessageBus.StartAsync(broker, logging, token);
            await using var database = await parsed.OpenDatabaseAsync(create: true, token);
            // The sweep is stored once the coordinator stands, so that --fresh drops nothing for a run that cannot start.
            SweepSubmission? submission = null;
            var storing = SubmitCommand.GetOptions(parsed, solvers, prune: true);
            var options = new CoordinatorOptions(lease, OnlySweep: broker is null ? plan.Name : null)
            {
                CheckpointPeriod = checkpointPeriod,
                Prepare = async stop => submission = await DatabaseSource.BeginAsync(database, plan, storing, Terminal.Say, stop),
            };
            var sweep = await Node.RunAsync(bus, database, options, local, logging, async (_, stop) =>
            {
                var receipt = await DatabaseSource.StoreAsync(submission!, stop);
                Terminal.Say(receipt.Describe(database.Name));
                return await new SweepWatch(database, plan.Name, showsJson: parsed.GetValue(ForPython)).FollowAsync(stop);
            }, token);
            return await ConcludeAsync(database, sweep, showsReport: !parsed.GetValue(ForPython));
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            Terminal.Say($"Interrupted. The results and the checkpoints are kept, and the same command{(parsed.GetValue(SubmitCommand.Fresh) ? " without --fresh" : "")} carries on.");
            return ExitCode.Interrupted;
        }
    }

    /// <summary>Without a broker no other worker can come, so a run that does not fit here would wait for ever.</summary>
    private static void RequireLocalRoom(SweepPlan plan, int slots, SolverOptions solvers)
    {
        foreach (var name in plan.Demands)
            solvers.Require(name);
        if (slots == 0)
            throw new UsageException("With --slots 0 the runs need other workers, which need a --broker.");
        var machine = Machine.Describe(slots);
        if (plan.Settings.Max(settings => settings.Threads) is var threads && threads > machine.Cores)
            throw new UsageException($"The sweep asks for {threads} threads, and there are {machine.Cores} cores. Lower threads, or share the cores with --slots {threads}.");
        if (plan.Settings.Max(settings => settings.MemoryLimit) is { } memory && memory > machine.MemoryBytes)
            throw new UsageException($"The sweep's memory-limit is {Display.Bytes(memory)}, and there is {Display.Bytes(machine.MemoryBytes)} of memory. Lower it.");
    }

    private static async Task<int> ConcludeAsync(Database database, SweepProgress sweep, bool showsReport)
    {
        var report = await SweepReport.ReadAsync(database, sweep.Sweep, new ReportOptions());
        if (showsReport)
            Console.Write(TextReport.Write(report, Terminal.OutputWidth));
        else
            TellCaveats(report);
        var isWhole = sweep.Done + sweep.DroppedRuns == sweep.Runs;
        var dropped = sweep.DroppedRuns > 0 ? $", but for the {sweep.DroppedRuns} that the file or its race no longer asks for" : "";
        if (!isWhole)
            Terminal.Say($"{sweep.Failed} failed and {sweep.Cancelled} were cancelled. 'quadrille retry {sweep.Sweep}' queues them again{dropped}.");
        return isWhole && report.Contradictions.Count == 0 ? ExitCode.Answered : ExitCode.Failed;
    }

    private static void TellCaveats(SweepReport report)
    {
        if (report.Contradictions.Count > 0)
            Terminal.Say("Some results contradict each other, or a known value. The sweep's report lists them.");
        foreach (var warning in report.Warnings)
            Terminal.Say(warning);
    }
}
