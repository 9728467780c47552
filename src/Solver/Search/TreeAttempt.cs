namespace Quadrille.Solver.Search;

/// <summary>An <see cref="Attempt"/> by our own search. It starts from what a checkpoint has kept of the same engine.</summary>
internal sealed class TreeAttempt : Attempt
{
    /// <summary>A smaller share of the tree is lost in the rounding of the open shares' sum.</summary>
    private const double LeastShare = 1e-13;

    private readonly SolveMonitor _monitor;
    private readonly BranchAndBound _search;
    private readonly double _floor;
    private readonly double _firstShare;
    private bool _isStageOwned;

    public TreeAttempt(SolveMonitor monitor, BranchAndBound search)
    {
        _monitor = monitor;
        _search = search;
        var start = monitor.Stage?.StartOf(search.Engine) ?? new Frontier(search.Engine, [Subtree.Whole]);
        _floor = start.Floor;
        search.Load(start.Open, _floor);
        _firstShare = OpenShare();
    }

    public override double Work => _search.Work;

    public override double WorkLeft => OpenShare() is var open && _firstShare - open > LeastShare
        ? Work * open / (_firstShare - open)
        : double.PositiveInfinity;

    public override double Bound
    {
        get
        {
            var least = _floor;
            foreach (var subtree in _search.Open())
                least = Math.Min(least, subtree.Bound);
            return least;
        }
    }

    public override void Advance(double work, int threads)
    {
        _search.Load(_search.Open(), _floor);
        _search.Search(new Budget(Work: work, Threads: threads));
    }

    public override void Lead() => _monitor.Stage?.Follow(_search, new Frontier(_search.Engine, _search.Open(), _floor));

    public override void Finish()
    {
        if (_monitor.Stage is not { } stage)
        {
            _search.Load(_search.Open(), _floor);
            _search.Search(new Budget());
            return;
        }
        Lead();
        _isStageOwned = true;
        stage.Run(_search);
    }

    public override void Dispose()
    {
        if (!_isStageOwned)
            _search.Dispose();
    }

    private double OpenShare()
    {
        var share = 0.0;
        foreach (var subtree in _search.Open())
            share += subtree.Bound > _monitor.Cutoff ? 0 : subtree.Share;
        return share;
    }
}
