namespace Quadrille.Solver.Presolve;

/// <summary>A solve of a <see cref="Surrogate"/>, whose solutions and bounds go to the original's monitor as they come.</summary>
internal sealed class SurrogateSolve : IProgress<TracePoint>, IDisposable
{
    private readonly SolveMonitor _original;
    private readonly Surrogate _surrogate;
    private int[]? _passedOn;

    public SurrogateSolve(SolveMonitor original, Surrogate surrogate)
    {
        _original = original;
        _surrogate = surrogate;
        var settings = original.Settings with { TimeLimit = original.Remaining, Target = null, GapLimit = 0, MemoryLimit = null, Start = null };
        Monitor = new SolveMonitor(surrogate.Form, settings, this, original, original.Token) { BoundOfWhole = CarryBack };
        if (original.Best is { } best)
            Monitor.Offer(surrogate.OwnPoint(best));
    }

    public SolveMonitor Monitor { get; }

    public bool IsPromising => _surrogate.IsPromising(Monitor.Best);

    public void Report(TracePoint value)
    {
        _original.Algorithm = Monitor.Algorithm ?? _original.Algorithm;
        if (Monitor.Best is { } best && Interlocked.Exchange(ref _passedOn, best) != best)
            _original.Offer(_surrogate.OriginalPoint(best));
        _original.RaiseBound(CarryBack(Monitor.Bound));
    }

    /// <summary>
    /// Passes on how the solve ended. The original is left open if the surrogate's proof is not one of it. Returns the bound that the
    /// proof gives the points that it stands for; null if there is no proof.
    /// </summary>
    public double? Finish()
    {
        Report(default);
        if (Monitor.RootBound is { } root)
            _original.RootBound = CarryBack(root);
        if (!Monitor.IsClosed)
        {
            if (Monitor.Ending is var (reason, note))
                _original.Stop(reason, note);
            return null;
        }
        var bound = ToOriginal(Monitor.Bound);
        // Measured from the solution, the bound is free of the rounding in large sums.
        if (Monitor.Best is { } best)
        {
            var gap = _surrogate.OriginalGap(best, _surrogate.ToUnits(Monitor.Incumbent - Monitor.Bound));
            bound = Math.Max(bound, _original.Form.Evaluate(_surrogate.OriginalPoint(best))!.Value - gap);
        }
        _original.RaiseBound(Math.Min(bound, _surrogate.Ceiling));
        return bound;
    }

    public void Dispose() => Monitor.Dispose();

    private double CarryBack(double bound) => Math.Min(ToOriginal(bound), _surrogate.Ceiling);

    private double ToOriginal(double bound) => double.IsFinite(bound) ? _surrogate.OriginalBound(_surrogate.ToUnits(bound)) : bound;
}
