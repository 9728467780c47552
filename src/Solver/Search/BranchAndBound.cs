using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Search;

/// <summary>
/// The depth-first search that every native bound runs in. It keeps the global bound valid at all times, honours the monitor's
/// limits, and shares work: a thread that sees another idle gives away its shallowest open child as a <see cref="Subtree"/>.
/// </summary>
internal sealed class BranchAndBound
{
    private const int MillisecondsBetweenReports = 16;

    private readonly SolveMonitor _monitor;
    private readonly Action? _atMilestone;
    private readonly object _gate = new();
    private readonly List<Subtree> _pool = [];

    // For each thread, a bound on all that it still has to search. A stale one is lower, and so still valid.
    private readonly double[] _threadBounds;
    private volatile int _wanted;
    private int _idle;
    private volatile bool _isAbandoned;

    private BranchAndBound(SolveMonitor monitor, Subtree start, Action? atMilestone)
    {
        (_monitor, _atMilestone) = (monitor, atMilestone);
        _threadBounds = [.. Enumerable.Repeat(double.PositiveInfinity, monitor.Settings.Threads)];
        _pool.Add(start);
    }

    /// <summary>
    /// Searches the subtree, and raises the monitor's bound to what holds within it.
    /// <paramref name="atMilestone"/> is called each time the first thread's count of nodes has doubled.
    /// </summary>
    public static void Run(SolveMonitor monitor, Func<NodeSolver> makeSolver, Subtree? start = null, Action? atMilestone = null)
    {
        var search = new BranchAndBound(monitor, start ?? Subtree.Whole, atMilestone);
        Threads.Run(monitor.Settings.Threads, thread =>
        {
            var (solver, walk) = (default(NodeSolver), default(Walk));
            try
            {
                while (search.Take(thread) is { } subtree)
                    (walk ??= new Walk(search, solver = makeSolver(), thread)).Search(subtree);
            }
            finally
            {
                (solver as IDisposable)?.Dispose();
                search.Abandon();
            }
        });
    }

    private bool ShouldStop => _isAbandoned || _monitor.ShouldStop;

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
                if (_idle == _threadBounds.Length || _isAbandoned)
                    return null;
            }
            var subtree = _pool[^1];
            _pool.RemoveAt(_pool.Count - 1);
            (_wanted, _threadBounds[thread]) = (--_idle - _pool.Count, subtree.Bound);
            return subtree;
        }
    }

    private void Give(Subtree subtree)
    {
        lock (_gate)
        {
            _pool.Add(subtree);
            _wanted = _idle - _pool.Count;
            Monitor.Pulse(_gate);
        }
    }

    private void Report(int thread, double bound)
    {
        lock (_gate)
        {
            _threadBounds[thread] = bound;
            var least = _threadBounds.Min();
            foreach (var subtree in _pool)
                least = Math.Min(least, subtree.Bound);
            _monitor.RaiseBound(WithPruned(least));
        }
    }

    /// <summary>What was pruned or fixed away is known only to lie above the cutoff.</summary>
    private double WithPruned(double bound) => _monitor.Best is null ? bound : Math.Min(bound, _monitor.Form.BoundAbove(_monitor.Cutoff));

    private void Abandon()
    {
        lock (_gate)
        {
            _isAbandoned = true;
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>One thread's way through the tree.</summary>
    private sealed class Walk(BranchAndBound search, NodeSolver solver, int thread)
    {
        private readonly SolveMonitor _monitor = search._monitor;
        private readonly List<Branches> _open = [];
        private readonly List<Decision> _path = [];
        private readonly int _reportPeriod = Math.Max(1, MillisecondsBetweenReports * solver.NodesPerMillisecond);
        private long _nodes;
        private long _reported;
        private long _milestone = Math.Max(4, MillisecondsBetweenReports * solver.NodesPerMillisecond);

        [MethodImpl(Lanes.Hot)]
        public void Search(Subtree subtree)
        {
            var top = subtree.Path.Length;
            var depth = Descend(subtree) ? top : -1;
            if (depth >= 0)
                Report(top, depth);
            while (depth >= top && !search.ShouldStop)
            {
                if (_open[depth].LeastBound > _monitor.Cutoff)
                {
                    depth--;
                    continue;
                }
                var (decision, _) = _open[depth].Take();
                if (Step(depth, decision))
                    depth++;
                if (search._wanted > 0)
                    Share(top, depth);
                if (_nodes - _reported >= _reportPeriod)
                    Report(top, depth);
            }
            if (_monitor.ShouldStop && depth >= top)
                Report(top, depth);
            _monitor.AddNodes(_nodes - _reported);
            _reported = _nodes;
        }

        /// <summary>Solves the nodes on the way too, so that the subtree starts with their reductions and warm starts.</summary>
        private bool Descend(Subtree subtree)
        {
            solver.Reset();
            var bound = Solve(0);
            if (subtree.Path.Length == 0)
                _monitor.RootBound ??= Math.Min(search.WithPruned(bound), _monitor.Incumbent);
            return subtree.Path.Index().All(step => _open[step.Index].Count > 0 && Step(step.Index, step.Item));
        }

        [MethodImpl(Lanes.Hot)]
        private bool Step(int depth, Decision decision)
        {
            if (!solver.Enter(depth, decision))
                return false;
            if (_path.Count == depth)
                _path.Add(decision);
            _path[depth] = decision;
            Solve(depth + 1);
            return true;
        }

        [MethodImpl(Lanes.Hot)]
        private double Solve(int depth)
        {
            if (_open.Count == depth)
                _open.Add(new Branches());
            _open[depth].Clear();
            _nodes++;
            return solver.Solve(depth, _open[depth]);
        }

        private void Share(int top, int depth)
        {
            for (var level = top; level < depth; level++)
            {
                if (_open[level].LeastBound > _monitor.Cutoff)
                    continue;
                var (decision, bound) = _open[level].Take();
                search.Give(new Subtree([.. _path.Take(level), decision], bound));
                return;
            }
        }

        private void Report(int top, int depth)
        {
            var bound = double.PositiveInfinity;
            for (var level = top; level <= depth; level++)
                bound = Math.Min(bound, _open[level].LeastBound);
            _monitor.AddNodes(_nodes - _reported);
            _reported = _nodes;
            search.Report(thread, bound);
            if (thread > 0 || _nodes < _milestone)
                return;
            _milestone *= 2;
            search._atMilestone?.Invoke();
        }
    }
}
