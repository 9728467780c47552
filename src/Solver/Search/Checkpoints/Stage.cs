namespace Quadrille.Solver.Search.Checkpoints;

/// <summary>One problem of a solve that keeps its state, from its first heuristic to the end of its search.</summary>
internal sealed class Stage : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Stages _stages;
    private PausableSearch? _search;

    // The frontier that the search started from. It stands for the search until that begins.
    private Frontier? _start;

    public Stage(Stages stages, SolveMonitor monitor, string problem, StageState? saved)
    {
        _stages = stages;
        Monitor = monitor;
        Problem = problem;
        if (saved is null)
            return;
        _start = saved.Frontier;
        monitor.Algorithm = saved.Algorithm;
        monitor.RootBound = saved.RootBound;
        if (saved.Best is { } best)
            monitor.Offer(best);
        monitor.RaiseBound(saved.Bound);
    }

    public SolveMonitor Monitor { get; }

    /// <summary>The hash of its problem.</summary>
    public string Problem { get; }

    /// <summary>The engine that has begun to search it, in this solve or in the one that it carries on.</summary>
    public string? Engine => _start?.Engine;

    /// <summary>Whether the choice of an engine is final. It always is for a slot that searches a part of a spread run.</summary>
    public bool IsEngineChosen => _stages.Reached == this || _stages.Noted(ChosenEngine) is not null;

    private string ChosenEngine => $"engine {Problem}";

    public void NoteEngineChosen() => _stages.Note(ChosenEngine);

    /// <summary>What an engine has to search, if it is the one that has begun.</summary>
    public Frontier? StartOf(string engine) => Engine == engine ? _start : null;

    /// <summary>Makes a search, or none, the one whose open subtrees are captured.</summary>
    public void Follow(PausableSearch? search, Frontier? start)
    {
        lock (_lock)
        {
            _search = search;
            _start = start;
        }
    }

    /// <summary>Searches what is left. At the solve's destination, the search is only kept for <see cref="SearchPart"/>.</summary>
    public void Run(PausableSearch search)
    {
        var start = StartOf(search.Engine) ?? new Frontier(search.Engine, [Subtree.Whole]);
        Load(search, start, start.Floor);
        if (_stages.Reached == this)
            return;
        using (search)
        {
            var budget = _stages.BudgetOfSearch();
            search.Search(budget);
            _stages.IsSuspended |= budget != new Budget() && !Monitor.ShouldStop && search.Open().Length > 0;
        }
    }

    /// <summary>Takes up some subtrees of a search that others share. Nothing is known here of the rest, so the bound stays.</summary>
    public void LoadPart(Frontier part) =>
        Load(_search, part with { Floor = double.PositiveInfinity }, double.NegativeInfinity);

    public void SearchPart(Budget budget) => _search?.Search(budget);

    public void EndSearch() => _search?.Dispose();

    /// <summary>The open subtrees are read first. Whatever was pruned before then lies above the cutoff that is read after.</summary>
    public StageState Capture()
    {
        Frontier? frontier;
        lock (_lock)
            frontier = _search is null ? _start : _start! with { Open = _search.Open() };
        var now = Monitor.Standing;
        if (frontier is not null)
        {
            var open = now.IsClosed ? [] : frontier.Open.Where(subtree => subtree.Bound <= now.Cutoff);
            var floor = Math.Min(frontier.Floor, now.PrunedBound);
            Subtree[] placed = [.. open.Select(subtree => subtree with { RunBound = Monitor.RunBound(subtree.Bound) })];
            frontier = new Frontier(frontier.Engine, placed, floor, Monitor.RunBound(floor));
        }
        return new StageState(Problem, now.Best, now.Incumbent, now.Bound, Monitor.RootBound, Monitor.Algorithm, frontier);
    }

    public void Dispose() => _stages.Leave(this);

    private void Load(PausableSearch? search, Frontier start, double floor)
    {
        lock (_lock)
        {
            search?.Load(start.Open, floor);
            _search = search;
            _start = start;
        }
    }
}
