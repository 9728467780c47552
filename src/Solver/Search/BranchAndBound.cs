namespace Quadrille.Solver.Search;

/// <summary>
/// The search that every native bound runs in: a stack of subtrees, and a <see cref="Walk"/> through one of them for each thread.
/// A thread that sees another idle gives away its shallowest open child. The monitor's bound is valid at all times.
/// <paramref name="atMilestone"/> is called each time the first thread's count of nodes has doubled.
/// </summary>
internal sealed class BranchAndBound(string engine, SolveMonitor monitor, Func<NodeSolver> makeSolver, Action? atMilestone = null)
    : PausableSearch(engine)
{
    private readonly object _gate = new();
    private readonly List<Subtree> _pool = [];
    private readonly Walk?[] _walks = new Walk?[monitor.Settings.Threads];

    // For each thread, what it still has to search, and a bound on that. Stale ones cover more, and so are still valid.
    private readonly Subtree[][] _held = new Subtree[monitor.Settings.Threads][];
    private readonly double[] _heldBounds = new double[monitor.Settings.Threads];
    private double _floor;
    private int _idle;
    private volatile int _wanted;
    private volatile bool _isOver;

    public Budget Budget { get; private set; } = new();

    public double Work => _walks.Sum(walk => walk?.Work ?? 0);

    public bool ShouldStop => _isOver || monitor.ShouldStop;

    public bool HasIdleThread => _wanted > 0;

    /// <summary>False for a part of a spread search, whose bound is the coordinator's to raise.</summary>
    public bool KnowsAll => !double.IsNegativeInfinity(_floor);

    private int ThreadCount => Budget.Threads ?? _walks.Length;

    public override void Load(Subtree[] open, double floor)
    {
        lock (_gate)
        {
            _pool.Clear();
            _pool.AddRange(open);
            Array.Fill(_held, []);
            Array.Fill(_heldBounds, double.PositiveInfinity);
            _floor = floor;
            _idle = 0;
            _wanted = 0;
            _isOver = false;
        }
    }

    public override void Search(Budget budget)
    {
        Budget = budget;
        Threads.Run(ThreadCount, RunThread);
    }

    public override Subtree[] Open()
    {
        lock (_gate)
            return [.. _pool, .. _held.SelectMany(subtrees => subtrees)];
    }

    public override void Dispose() => Array.ForEach(_walks, walk => walk?.Dispose());

    /// <summary>Notes what a thread has left, and offers the other threads a subtree that it has given up.</summary>
    public void Hold(int thread, Subtree[] open, Subtree? given = null)
    {
        lock (_gate)
        {
            _held[thread] = open;
            if (given is null)
                return;
            _pool.Add(given);
            _wanted = _idle - _pool.Count;
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Notes a bound on what a thread has left, and raises the monitor's.</summary>
    public void Report(int thread, double bound)
    {
        lock (_gate)
        {
            _heldBounds[thread] = bound;
            var least = Math.Min(_floor, _heldBounds.Min());
            foreach (var subtree in _pool)
                least = Math.Min(least, subtree.Bound);
            monitor.RaiseBound(Math.Min(least, monitor.PrunedBound));
        }
    }

    /// <summary>Ends the search on every thread.</summary>
    public void Pause()
    {
        lock (_gate)
        {
            _isOver = true;
            Monitor.PulseAll(_gate);
        }
    }

    private void RunThread(int thread)
    {
        try
        {
            _walks[thread]?.StartBudget();
            while (Take(thread) is { } subtree)
            {
                _walks[thread] ??= new Walk(this, monitor, makeSolver(), thread, thread == 0 ? atMilestone : null);
                _walks[thread]!.Search(subtree);
                if (_walks[thread]!.WantsToDeepen)
                    Deepen(thread);
            }
        }
        finally
        {
            Pause();
        }
    }

    /// <summary>The thread holds the pool with its own subtrees while it raises their bounds, and then hands all back.</summary>
    private void Deepen(int thread)
    {
        Subtree[] open;
        lock (_gate)
        {
            open = [.. _pool, .. _held[thread]];
            _pool.Clear();
            Publish();
        }
        _walks[thread]!.Deepen(open, Publish);
        lock (_gate)
        {
            _pool.AddRange(open.Where(subtree => !double.IsPositiveInfinity(subtree.Bound)));
            _held[thread] = [];
            _wanted = _idle - _pool.Count;
            Monitor.PulseAll(_gate);
        }

        void Publish()
        {
            Hold(thread, Array.FindAll(open, subtree => !double.IsPositiveInfinity(subtree.Bound)));
            Report(thread, open.Select(subtree => subtree.Bound).DefaultIfEmpty(double.PositiveInfinity).Min());
        }
    }

    private Subtree? Take(int thread)
    {
        lock (_gate)
        {
            if (ShouldStop)
                return null;
            Report(thread, double.PositiveInfinity);
            for (_idle++; _pool.Count == 0; Monitor.Wait(_gate))
            {
                _wanted = _idle;
                if (_idle == ThreadCount || _isOver)
                    return null;
            }
            var subtree = _pool[^1];
            _pool.RemoveAt(_pool.Count - 1);
            _wanted = --_idle - _pool.Count;
            _held[thread] = [subtree];
            _heldBounds[thread] = subtree.Bound;
            return subtree;
        }
    }
}
