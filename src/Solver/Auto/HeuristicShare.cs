using System.Diagnostics;
using Quadrille.Solver.Heuristics;
using Quadrille.Solver.Search;

namespace Quadrille.Solver.Auto;

/// <summary>
/// The heuristic's part of an exact search. It gets some moves whenever the search has doubled. Under a time limit, a run that will
/// end with no proof is worth mostly its solution, so then it also gets a share of the time. Any thread may call.
/// </summary>
internal sealed class HeuristicShare(SolveMonitor monitor, LocalSearch heuristic)
{
    /// <summary>The share of the time limit that it gets in all.</summary>
    private const double Share = 0.35;

    /// <summary>From this share of the limit on, it keeps pace with the search for as long as it is finding better solutions.</summary>
    private const double Begin = 0.25;

    /// <summary>At this share of the limit it gets the rest of its time, which the end of the run must not cut off.</summary>
    private const double Settle = 0.65;

    /// <summary>After its first run, it does no more than this share of the search's work by way of <see cref="Improve"/>.</summary>
    private const double MostOfSearch = 0.15;

    /// <summary>A proof is in sight if its estimate is at most this many times the time that is left.</summary>
    private const double Hope = 3;

    /// <summary>From this share of the limit on, a search that would need that many times what is left only raises its bound.</summary>
    private const double Resign = 0.5;
    private const double NoHope = 30;

    private readonly Lock _lock = new();
    private readonly Runner _runner = new(monitor, heuristic);
    private readonly Stopwatch _spent = new();
    private readonly TimeSpan _began = monitor.Root.Elapsed;
    private TimeSpan _nextLook;

    /// <summary>A long search is worth a better solution to prune with.</summary>
    public void Improve(double workOfSearch)
    {
        lock (_lock)
        {
            if (heuristic.WorkOfMove * (heuristic.Moves - heuristic.ShortRun) > MostOfSearch * workOfSearch)
                return;
            _spent.Start();
            _runner.Advance(Math.Clamp(heuristic.Moves / 2, heuristic.ShortRun / 2, 50 * heuristic.ShortRun));
            _spent.Stop();
        }
    }

    /// <summary>Takes the time that is due to it.</summary>
    public void CatchUp(Attempt leader)
    {
        var root = monitor.Root;
        if (root.Settings.TimeLimit - _began is not { } limit || root.Elapsed - _began < Begin * limit || root.Elapsed < _nextLook || !_lock.TryEnter())
            return;
        try
        {
            var elapsed = root.Elapsed - _began;
            var searched = elapsed - _spent.Elapsed;
            var shortfall = searched.TotalSeconds * leader.WorkLeft / leader.Work / (limit - elapsed).TotalSeconds;
            var isInSight = shortfall <= Hope;
            monitor.WantsBoundOnly |= elapsed >= Resign * limit && shortfall > NoHope;
            var isLate = elapsed >= Settle * limit;
            _spent.Start();
            while (!isInSight && !monitor.ShouldStop && _spent.Elapsed < Share * (isLate ? limit : elapsed) && (isLate || !_runner.HasLostPatience))
                _runner.Advance(_runner.Stretch);
            _spent.Stop();
            _nextLook = root.Elapsed + (limit / 100);
        }
        finally
        {
            _lock.Exit();
        }
    }
}
