using Quadrille.Solver.Backends;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Engines.Linearization;

/// <summary>
/// SCIP as an <see cref="Attempt"/>. It cannot return and carry on later, so it runs on a thread of its own, and waits in its
/// callback between two slices. The caller waits while it works, so the two take one core between them.
/// </summary>
/// <param name="monitor">The problem's monitor.</param>
/// <param name="solve">Runs SCIP under a watch.</param>
/// <param name="closeGap">Finishes the proof if SCIP could not.</param>
internal sealed class ScipAttempt(SolveMonitor monitor, Action<MipWatch> solve, Action closeGap) : Attempt
{
    /// <summary>Loading SCIP and its presolve.</summary>
    private const double FixedWork = 100;

    private readonly CancellationTokenSource _abandon = CancellationTokenSource.CreateLinkedTokenSource(monitor.Token);
    private readonly SemaphoreSlim _mayWork = new(0);
    private readonly SemaphoreSlim _hasPaused = new(0);
    private Task? _solving;
    private MipStanding _standing = new(0, double.NegativeInfinity, null);
    private double _earlierWork = FixedWork;
    private double _pauseAt = double.PositiveInfinity;

    /// <summary>Whether SCIP has done all that it can.</summary>
    public bool IsOver { get; set; }

    public override double Work => _solving is null && _standing.Work == 0 ? 0 : _earlierWork + _standing.Work;

    public override double WorkLeft => !IsOver && _standing.ShareDone is > 0 and var done ? Work * (1 - done) / done : double.PositiveInfinity;

    public override double Bound => _standing.Bound;

    public override void Advance(double work, int threads)
    {
        if (IsOver)
            return;
        _pauseAt = Work + work;
        if (_solving is null)
            _solving = Task.Factory.StartNew(SolveAndReturn, TaskCreationOptions.LongRunning);
        else
            _mayWork.Release();
        _hasPaused.Wait();
        if (IsOver)
            _solving.GetAwaiter().GetResult();
    }

    public override void Lead()
    {
        if (!IsOver)
            monitor.Stage?.Follow(null, null);
    }

    public override void Finish()
    {
        Lead();
        if (_solving is not null)
            Advance(double.PositiveInfinity, threads: 1);
        else if (!IsOver)
            solve(new MipWatch(Note, _abandon.Token));
        closeGap();
    }

    public override void Dispose()
    {
        _abandon.Cancel();
        if (_solving is not null)
            Advance(double.PositiveInfinity, threads: 1);
        _abandon.Dispose();
        _mayWork.Dispose();
        _hasPaused.Dispose();
    }

    private void SolveAndReturn()
    {
        try
        {
            solve(new MipWatch(Note, _abandon.Token));
        }
        finally
        {
            IsOver = true;
            _hasPaused.Release();
        }
    }

    private void Note(MipStanding standing)
    {
        // A model that is solved again counts from 0.
        if (standing.Work < _standing.Work)
            _earlierWork += _standing.Work;
        _standing = standing;
        monitor.Interlude?.Invoke();
        if (Work < _pauseAt)
            return;
        _hasPaused.Release();
        _mayWork.Wait();
    }
}
