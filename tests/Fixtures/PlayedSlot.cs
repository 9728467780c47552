using Quadrille.Contracts.Messages;
using Quadrille.Solver;
using Quadrille.Solver.Auto;
using Quadrille.Solver.Form;
using Quadrille.Solver.Search;
using Quadrille.Solver.Search.Checkpoints;

namespace Quadrille.Tests.Fixtures;

/// <summary>A worker's slot whose budgets are counted in nodes, so that a small search pauses as a long one would. No heuristic helps it.</summary>
internal sealed class PlayedSlot(Problem problem, long nodes)
{
    private readonly MinForm _form = new(problem);

    public TaskOutcome Work(Assignment task)
    {
        var blank = new TaskOutcome(task.Task, task.InstanceId);
        if (task.Slice is not { } slice)
        {
            using var run = new ResumableSolve(_form, task.Settings, task.From, () => new Budget(Math.Min(nodes, task.Settings.IterationLimit ?? nodes)));
            run.Run(Solve);
            var checkpoint = run.Capture();
            return blank with { Result = checkpoint.Result, State = checkpoint.State, Tree = run.Progress };
        }
        var state = SearchState.Unpack(task.From!.State)!;
        using var part = new SubtreeSolve(_form, task.Settings, state, (ushort)task.Task.Id);
        part.Begin(task.From.Result, state);
        part.Search(Solve, TimeSpan.MaxValue, Math.Min(nodes, slice.Moves ?? nodes));
        var (result, left) = part.Capture();
        return blank with { Result = result, State = left };
    }

    private static void Solve(SolveMonitor monitor)
    {
        if (monitor.Settings.Method == Method.Auto)
            AutoMethod.Solve(monitor, new AutoOptions { UsesHeuristic = false, FirstSlice = 0 });
        else
            Methods.Run(monitor);
    }
}
