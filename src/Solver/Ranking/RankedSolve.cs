using Quadrille.Problems.Formats;

namespace Quadrille.Solver.Ranking;

/// <summary>
/// The k best solutions, by the partition of Murty and Lawler. A solved <see cref="Region"/> is split around its optimum, the one with
/// the least value first, until none is left below the k-th best. Each is a problem of its own for the method, which need find only one
/// optimum of it, so no symmetry or dominance can hide a solution. A region's solve ends as soon as its bound reaches the k-th best.
/// </summary>
/// <param name="monitor">The monitor of the whole, which has the pool.</param>
/// <param name="solve">Runs the method, and is told whether that is on the whole problem.</param>
internal sealed class RankedSolve(SolveMonitor monitor, Action<SolveMonitor, bool> solve)
{
    private const string Mark = "region ";
    private const double MostMagnitudeToDeter = 1e10;

    private readonly MinForm _form = monitor.Form;
    private readonly SolutionPool _pool = monitor.Pool!;
    private readonly PriorityQueue<(Region Region, int[] Optimum), double> _solved = new();

    /// <summary>Without them, a solution that a search has lost cannot come back by another way.</summary>
    public bool UsesNeighbours { get; init; } = true;

    private bool HasFixedCount => _pool.Distinguishing == _form.N
        && (_form.Structure is Structure.Assignment || (_form.Structure is Structure.Cardinality count && count.Min == count.Max)
            || _form.Groups.All.TrueForAll(group => group.NeedsOne));

    /// <summary>A QAP's two matrices allow no further rows, so its terms are written out.</summary>
    private Problem Explicit => field ??= _form.Qap is null ? _form.Problem : WritableModel.Of(_form.Problem).ToProblem();

    /// <summary>Only where it leaves all sums exact.</summary>
    private double? Deterrent => _form is { Structure: Structure.Assignment, IsExact: true, Magnitude: < MostMagnitudeToDeter }
        ? Math.Ceiling(_form.ToUnits(_form.Magnitude)) + 1
        : null;

    public void Run()
    {
        if (_form.Problem.Origin?.UnlistedInteger is { } name)
            monitor.Remark ??= $"solutions that differ only in the unbounded integer '{name}' count as one. Give it bounds to list them too.";
        var isProved = SolveWhole();
        if (UsesNeighbours)
            new Neighbours(monitor).Fill();
        try
        {
            if (isProved && RankOthers())
                monitor.CloseList();
        }
        catch (LimitException error)
        {
            monitor.Stop(StopReason.TooLarge, $"the other solutions are not proved: {error.Message}");
        }
    }

    /// <summary>Returns whether its optimum is proved.</summary>
    private bool SolveWhole()
    {
        if (Recall(Region.Whole))
        {
            monitor.RaiseBound(monitor.PrunedBound);
            return true;
        }
        var result = Solve(_form, Region.Whole, onNews: part =>
        {
            monitor.Algorithm = part.Algorithm ?? monitor.Algorithm;
            monitor.RaiseBound(part.Bound);
        });
        monitor.RootBound = result.RootBound is { } root ? _form.Certain(_form.FromOriginal(root), _form.Rounding) : monitor.RootBound;
        monitor.BoundsSeconds = result.BoundsSeconds;
        return Conclude(Region.Whole, result, isBeyond: false);
    }

    /// <summary>Returns whether the list is complete.</summary>
    private bool RankOthers()
    {
        var hasFixedCount = HasFixedCount;
        while (_solved.TryDequeue(out var next, out var value))
        {
            var parts = next.Region.Without(_form.Point(next.Optimum), _pool.Distinguishing, hasFixedCount);
            foreach (var part in parts.TakeWhile(_ => value < _pool.Threshold))
            {
                if (monitor.ShouldStop || !(Recall(part) || Search(part)))
                    return false;
            }
        }
        return true;
    }

    /// <summary>Returns whether a solve that this one carries on has left a bound on the region that settles it.</summary>
    private bool Recall(Region region)
    {
        if (monitor.Stages?.Noted(Mark + region.Key) is not { } bound)
            return false;
        var best = _pool.BestIn(region);
        if (_form.Sign * best?.Objective <= bound)
            _solved.Enqueue((region, [.. best!.Solution]), bound);
        return _form.Sign * best?.Objective <= bound || bound >= _pool.Threshold;
    }

    /// <summary>Returns whether the region's optimum is in the pool now, or is proved not to belong there.</summary>
    private bool Search(Region region)
    {
        var form = new MinForm(region.Of(Explicit, Deterrent));
        var isBeyond = false;
        var result = Solve(form, region, onNews: part =>
        {
            if (!double.IsFinite(part.Bound) || form.Sign * form.BoundToOriginal(part.Bound) < _pool.Threshold)
                return;
            isBeyond = true;
            part.Stop(StopReason.Finished);
        });
        return Conclude(region, result, isBeyond);
    }

    /// <summary>A region that is neither proved nor beyond the threshold ends the whole, for the same reason.</summary>
    private bool Conclude(Region region, SolveResult result, bool isBeyond)
    {
        if (!isBeyond && result.Status is not (SolveStatus.Optimal or SolveStatus.Infeasible))
        {
            if (!monitor.ShouldStop)
                monitor.Stop(result.StopReason, result.Note);
            return false;
        }
        var best = _pool.BestIn(region);
        var bound = _form.Sign * best?.Objective ?? _pool.Threshold;
        if (best is not null)
            _solved.Enqueue((region, [.. best.Solution]), bound);
        monitor.Stages?.StartOver(keeping: Mark);
        monitor.Stages?.Note(Mark + region.Key, bound);
        return true;
    }

    private SolveResult Solve(MinForm form, Region region, Action<SolveMonitor> onNews)
    {
        var isWhole = region == Region.Whole;
        var settings = monitor.Settings with { TimeLimit = monitor.Remaining, MemoryLimit = null, Solutions = 1, Start = null };
        settings = isWhole ? settings : settings with { Target = null, GapLimit = 0 };
        var news = new News(monitor, onNews);
        using var part = news.Part = new SolveMonitor(form, settings, news, monitor, monitor.Token)
        {
            BoundOfWhole = isWhole ? bound => bound : null,
        };
        part.Journal = isWhole ? monitor.Journal : new Journal();
        if (_pool.BestIn(region) is { } known)
            part.Offer([.. known.Solution]);
        if (isWhole)
            part.RaiseBound(monitor.Bound);
        if (!part.ShouldStop)
            solve(part, isWhole);
        news.Report(default);
        monitor.AddIterations(part.Iterations);
        return part.Snapshot();
    }

    private sealed class News(SolveMonitor whole, Action<SolveMonitor> onNews) : IProgress<TracePoint>
    {
        private int[]? _passedOn;

        public SolveMonitor? Part { get; set; }

        public void Report(TracePoint value)
        {
            if (Part is null)
                return;
            if (Part.Best is { } best && Interlocked.Exchange(ref _passedOn, best) != best)
                whole.Offer(best);
            onNews(Part);
        }
    }
}
