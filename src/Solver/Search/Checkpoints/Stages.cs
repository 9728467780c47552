namespace Quadrille.Solver.Search.Checkpoints;

/// <summary>
/// The state of a solve that can be put down and taken up. A solve that carries on goes through its pipeline from the start. That
/// is cheap, because each problem that it makes on the way, a rescaled copy or a block, finds its <see cref="Stage"/> here by its
/// hash, with the solution, the bound and the open subtrees that it had. Any thread may capture the state at any time.
/// </summary>
internal sealed class Stages
{
    private readonly Lock _lock = new();
    private readonly OrderedDictionary<string, StageState> _saved = [];
    private readonly List<Stage> _entered = [];
    private readonly Dictionary<string, double> _choices;
    private readonly List<int[]> _cuts;
    private string? _lastSearched;

    public Stages(SearchState? saved)
    {
        saved ??= SearchState.Empty;
        foreach (var stage in saved.Stages)
            _saved[stage.Problem] = stage;
        _choices = new Dictionary<string, double>(saved.Choices);
        _cuts = [.. saved.Cuts];
        _lastSearched = saved.Stages.LastOrDefault()?.Problem;
    }

    /// <summary>Gives the heuristics other random numbers than an earlier or a parallel solve of the same seed has.</summary>
    public ushort Stream { get; init; }

    /// <summary>Gives each search its budget. One that spends it suspends the solve.</summary>
    public Func<Budget> BudgetOfSearch { get; init; } = () => new Budget();

    /// <summary>The stage at which the solve is to be suspended before it searches.</summary>
    public string? Destination { get; init; }

    /// <summary>That stage, once the solve has reached it. It can then be given subtrees to search.</summary>
    public Stage? Reached { get; private set; }

    /// <summary>While it is set, every monitor says to stop, so that the pipeline unwinds with nothing cancelled.</summary>
    public bool IsSuspended { get; set; }

    /// <summary>How far the latest search has come; null if there is none.</summary>
    public TreeProgress? Progress
    {
        get
        {
            lock (_lock)
            {
                var stage = _entered.LastOrDefault()?.Capture() ?? (_lastSearched is null ? null : _saved[_lastSearched]);
                return stage?.Frontier?.Progress;
            }
        }
    }

    public int[][] Cuts
    {
        get
        {
            lock (_lock)
                return [.. _cuts];
        }
    }

    /// <summary>
    /// Gives the monitor what was known of its problem, and follows it until the stage is disposed of. A <paramref name="role"/>
    /// keeps the stage apart from the exact search of the same problem.
    /// </summary>
    public Stage Enter(SolveMonitor monitor, string role = "")
    {
        var problem = role + ProblemCodec.Id(monitor.Form.Problem);
        StageState? saved;
        lock (_lock)
            saved = _saved.GetValueOrDefault(problem);
        var stage = monitor.Stage = new Stage(this, monitor, problem, saved);
        lock (_lock)
            _entered.Add(stage);
        if (problem == Destination)
            Reached = stage;
        return stage;
    }

    public void Leave(Stage stage)
    {
        lock (_lock)
        {
            var state = _saved[stage.Problem] = stage.Capture();
            _entered.Remove(stage);
            if (state.Frontier is not null)
                _lastSearched = stage.Problem;
        }
        IsSuspended |= stage == Reached;
    }

    /// <summary>Makes a choice about a problem, or repeats the one that was made.</summary>
    public double Choose(string what, MinForm form, Func<double> choose)
    {
        var key = $"{what} {ProblemCodec.Id(form.Problem)}";
        lock (_lock)
        {
            if (_choices.TryGetValue(key, out var made))
                return made;
        }
        var choice = choose();
        lock (_lock)
            return _choices[key] = choice;
    }

    /// <summary>Keeps a fact for the solves that carry this one on.</summary>
    public void Note(string fact, double value = 1)
    {
        lock (_lock)
            _choices[fact] = value;
    }

    public double? Noted(string fact)
    {
        lock (_lock)
            return _choices.TryGetValue(fact, out var value) ? value : null;
    }

    /// <summary>Forgets the problems that have been solved, and all facts but those that start with a mark.</summary>
    public void StartOver(string keeping)
    {
        lock (_lock)
        {
            _saved.Clear();
            _cuts.Clear();
            _lastSearched = null;
            foreach (var key in _choices.Keys.Where(key => !key.StartsWith(keeping, StringComparison.Ordinal)).ToList())
                _choices.Remove(key);
        }
    }

    public void AddCut(int[] lambda)
    {
        lock (_lock)
            _cuts.Add(lambda);
    }

    public SearchState Capture()
    {
        lock (_lock)
        {
            foreach (var stage in _entered)
            {
                var state = _saved[stage.Problem] = stage.Capture();
                _lastSearched = state.Frontier is null ? _lastSearched : stage.Problem;
            }
            return new SearchState([.. _saved.Values.OrderBy(stage => stage.Problem == _lastSearched)], new(_choices), [.. _cuts]);
        }
    }
}
