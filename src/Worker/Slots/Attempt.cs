using System.Diagnostics;
using Quadrille.Worker.Child;

namespace Quadrille.Worker;

/// <summary>
/// One task in one child process. The solver gets the limits itself. If it passes them all the same,
/// <see cref="Watch"/> kills the process, and the best solution and bound that it had reported are kept.
/// </summary>
internal sealed class Attempt(Job job, ChildProcess child)
{
    private static readonly TimeSpan TimeGrace = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan MemoryGrace = TimeSpan.FromSeconds(0.5);

    /// <summary>For starting a process and unpacking an instance, which a time limit does not count.</summary>
    private static readonly TimeSpan LoadAllowance = TimeSpan.FromSeconds(30);

    private readonly Lock _lock = new();
    private readonly long _started = Stopwatch.GetTimestamp();
    private TimeSpan _solveStart = child.Holds(job.Assignment.InstanceId) ? TimeSpan.Zero : LoadAllowance;
    private TimeSpan? _overMemorySince;
    private (TimeSpan Cpu, long Memory) _seen;
    private TimeSpan? _cpuBefore;
    private SolveResult? _last;
    private StopReason? _killedFor;
    private bool _isOver;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>Whether the process is fit for another task.</summary>
    public bool LeavesChildFit { get; private set; }

    /// <summary>Runs the task on the calling thread.</summary>
    public TaskOutcome Run()
    {
        var task = job.Assignment;
        child.Send(job);
        var reply = child.Receive();
        for (; reply is { IsFinal: false, Result: { } progress }; reply = child.Receive())
        {
            lock (_lock)
            {
                if (_last is null)
                    (_solveStart, _cpuBefore) = (Elapsed - TimeSpan.FromSeconds(progress.Seconds), child.CpuTime - TimeSpan.FromSeconds(progress.CpuSeconds));
                _last = progress;
            }
        }
        lock (_lock)
            _isOver = true;

        LeavesChildFit = reply is { Error: null } && _killedFor is null;
        var outcome = new TaskOutcome(task.Task, task.InstanceId);
        return reply switch
        {
            { Error: null } => outcome with { Result = reply.Result, Bounds = reply.Bounds },
            { Error: var error } => outcome with { Result = Salvage(reply.Result, StopReason.Crashed), Error = error },
            null when _killedFor is null => outcome with { Result = Salvage(_last, StopReason.Crashed), Error = child.Obituary() },
            null when task.Rows is not null => outcome with { Error = "The row bounds passed their time limit, and their process was killed." },
            null => outcome with { Result = Salvage(_last, _killedFor.Value) },
        };
    }

    /// <summary>Called every so often from another thread.</summary>
    public void Watch()
    {
        lock (_lock)
        {
            if (_isOver || _killedFor is not null)
                return;
            var settings = job.Assignment.Settings;
            if (settings.MemoryLimit is { } limit && Elapsed > MemoryGrace / 2)
                _overMemorySince = (_seen.Memory = child.Memory) > limit ? _overMemorySince ?? Elapsed : null;
            _killedFor = job.IsWithdrawn ? StopReason.Interrupted
                : Elapsed - _solveStart > settings.TimeLimit + TimeGrace ? StopReason.TimeLimit
                : Elapsed - _overMemorySince > MemoryGrace ? StopReason.MemoryLimit
                : null;
            if (_killedFor is null)
                return;
            _seen = (child.CpuTime, child.Memory);
            child.Kill();
        }
    }

    private SolveResult? Salvage(SolveResult? reported, StopReason reason)
    {
        if (job.Assignment.Rows is not null)
            return null;
        var result = reported ?? new SolveResult();
        // A proof stands, whatever became of the process afterwards.
        var isProved = result.Status is SolveStatus.Optimal or SolveStatus.Infeasible && reason != StopReason.Crashed;
        return result with
        {
            StopReason = isProved ? StopReason.Finished : reason,
            Seconds = (_last is null ? Elapsed : Elapsed - _solveStart).TotalSeconds,
            CpuSeconds = Math.Max(result.CpuSeconds, (_seen.Cpu - _cpuBefore)?.TotalSeconds ?? 0),
            PeakMemoryBytes = Math.Max(result.PeakMemoryBytes, _seen.Memory),
            Note = reason == StopReason.Crashed || isProved ? null : $"The solver did not stop at its {reason.ToWord()}, and was killed.",
        };
    }
}
