using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Quadrille.Solver.Search;

/// <summary>
/// One thread's depth-first way through subtrees. To enter one it solves the nodes on its path, for their reductions and warm
/// starts, but keeps those that it shares with the last. A path means the same to every walk: what a node fixes or forbids by its
/// bound cuts off only solutions that are no improvement, and what it leaves to its siblings by symmetry depends on the path alone.
/// </summary>
internal sealed class Walk(BranchAndBound search, SolveMonitor monitor, NodeSolver solver, int thread, Action? atMilestone) : IDisposable
{
    private const int MillisecondsBetweenReports = 16;
    private const double LeastWorkBetweenMilestones = 30;

    private static readonly TimeSpan HoldPeriod = TimeSpan.FromMilliseconds(250);

    private readonly List<Branches> _children = [];
    private readonly List<Decision> _path = [];
    private readonly int _reportPeriod = Math.Max(1, MillisecondsBetweenReports * solver.NodesPerMillisecond);
    private readonly Deepening _deepening = new(monitor);
    private Subtree _subtree = Subtree.Whole;

    // The depth down to which the solver's nodes are those of the path.
    private int _solved = -1;
    private long _nodes;
    private long _reported;
    private long _budgetStart;
    private double _workAtBudgetStart;
    private long _milestone = Math.Max(4, MillisecondsBetweenReports * solver.NodesPerMillisecond);
    private double _milestoneWork;
    private long _lastHeld;

    public double Work => solver.Work ?? (double)_nodes / Math.Max(1, solver.NodesPerMillisecond);

    /// <summary>Whether it has put its subtree down for <see cref="Deepen"/>.</summary>
    public bool WantsToDeepen { get; private set; }

    private int Top => _subtree.Path.Length;

    public void StartBudget()
    {
        _budgetStart = _nodes;
        _workAtBudgetStart = Work;
    }

    [MethodImpl(Lanes.Hot)]
    public void Search(Subtree subtree)
    {
        _subtree = subtree;
        _lastHeld = Stopwatch.GetTimestamp();
        var top = Top;
        var depth = subtree.Bound <= monitor.Cutoff && Descend() ? top : -1;
        if (depth < 0 && monitor.ShouldStop)
        {
            CountNodes();
            return;
        }

        var period = ReportPeriod();
        Report(depth);
        while (depth >= top && !search.ShouldStop && !WantsToDeepen)
        {
            if (_children[depth].LeastBound > monitor.Cutoff)
            {
                depth--;
                continue;
            }
            if (Step(depth, _children[depth].Take().Decision))
                depth++;
            if (search.HasIdleThread)
                GiveAway(depth);
            if (_nodes - _reported < period)
                continue;
            Report(depth);
            WantsToDeepen = search.KnowsAll && _deepening.IsDue(Work);
        }
        CountNodes();
        search.Hold(thread, Open(depth));
        search.Report(thread, LeastBound(depth));
    }

    public void Deepen(Subtree[] open, Action onRise)
    {
        WantsToDeepen = false;
        _deepening.Run(this, open, onRise);
        CountNodes();
    }

    /// <summary>Searches a subtree's nodes up to a ceiling, until its work reaches an end. Returns a bound on what is left of it.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Probe(Subtree subtree, double ceiling, double end)
    {
        _subtree = subtree;
        if (search.ShouldStop)
            return subtree.Bound;
        if (subtree.Bound > monitor.Cutoff || !Descend())
            return monitor.ShouldStop ? subtree.Bound : double.PositiveInfinity;
        var period = ReportPeriod();
        var turnedAway = double.PositiveInfinity;
        var depth = Top;
        for (var hasTime = true; depth >= Top;)
        {
            var least = _children[depth].LeastBound;
            if (least > Math.Min(ceiling, monitor.Cutoff) || !hasTime || search.ShouldStop)
            {
                turnedAway = Math.Min(turnedAway, least);
                depth--;
                continue;
            }
            if (Step(depth, _children[depth].Take().Decision))
                depth++;
            if (_nodes - _reported < period)
                continue;
            CountNodes();
            LookUp();
            hasTime = Work < end;
        }
        return Math.Max(subtree.Bound, turnedAway);
    }

    public void Dispose() => (solver as IDisposable)?.Dispose();

    /// <summary>Solves the subtree's root. Returns false if a node on the way has nothing below it, or the monitor says to stop.</summary>
    private bool Descend()
    {
        var path = _subtree.Path;
        var depth = Math.Min(_solved, path.Length - 1);
        if (depth < 0)
            SolveRoot();
        var kept = 0;
        while (kept < depth && _path[kept] == path[kept])
            kept++;
        for (depth = kept; depth < path.Length; depth++)
        {
            if (monitor.ShouldStop || _children[depth].Total == 0 || !Step(depth, path[depth]))
                return false;
        }
        return true;
    }

    private void SolveRoot()
    {
        solver.Reset();
        var bound = Solve(0);
        bound = Math.Min(Math.Min(bound, monitor.PrunedBound), monitor.Incumbent);
        if (Top == 0 && !(monitor.RootBound > bound))
            monitor.RootBound = bound;
    }

    [MethodImpl(Lanes.Hot)]
    private bool Step(int depth, Decision decision)
    {
        _solved = depth;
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
        if (_children.Count == depth)
            _children.Add(new Branches());
        _children[depth].Clear();
        _solved = depth;
        _nodes++;
        return solver.Solve(depth, _children[depth]);
    }

    private void GiveAway(int depth)
    {
        var cutoff = monitor.Cutoff;
        var level = Top;
        while (level < depth && _children[level].LeastBound > cutoff)
            level++;
        if (level == depth)
            return;
        var open = Open(depth);
        var next = Array.FindLast(open, subtree => subtree.Path.Length == level + 1)!;
        _children[level].Skip();
        search.Hold(thread, Array.FindAll(open, subtree => !ReferenceEquals(subtree, next)), next);
    }

    /// <summary>The children that are not yet searched, in the order of a stack.</summary>
    private Subtree[] Open(int depth)
    {
        var open = new List<Subtree>();
        var share = _subtree.Share;
        for (var level = Top; level <= depth; level++)
        {
            var children = _children[level];
            var shares = children.Shares(monitor.Cutoff);
            for (var k = 0; k < children.Count; k++)
            {
                var (decision, bound) = children[k];
                open.Add(new Subtree([.. _path.Take(level), decision], Math.Max(bound, _subtree.Bound), share * shares[k]));
            }
            if (level < depth)
                share *= shares[children.Current];
        }
        return [.. open];
    }

    private double LeastBound(int depth)
    {
        var bound = double.PositiveInfinity;
        for (var level = Top; level <= depth; level++)
            bound = Math.Min(bound, _children[level].LeastBound);
        return Math.Max(bound, _subtree.Bound);
    }

    private long ReportPeriod()
    {
        var budget = search.Budget.Steps ?? (long?)(search.Budget.Work * solver.NodesPerMillisecond) ?? long.MaxValue;
        return Math.Clamp(budget, 1, _reportPeriod);
    }

    private void CountNodes()
    {
        monitor.AddNodes(_nodes - _reported);
        _reported = _nodes;
    }

    private void Report(int depth)
    {
        CountNodes();
        search.Report(thread, LeastBound(depth));
        var isMilestone = _nodes >= _milestone && Work >= _milestoneWork && atMilestone is not null;
        if (isMilestone || Stopwatch.GetElapsedTime(_lastHeld) > HoldPeriod)
        {
            search.Hold(thread, Open(depth));
            _lastHeld = Stopwatch.GetTimestamp();
        }
        if (isMilestone)
        {
            _milestone = 2 * _nodes;
            _milestoneWork = Work + LeastWorkBetweenMilestones;
            atMilestone!();
        }
        LookUp();
    }

    /// <summary>Lets others use its time, and pauses the search once the budget is spent.</summary>
    private void LookUp()
    {
        monitor.Interlude?.Invoke();
        var budget = search.Budget;
        if (_nodes - _budgetStart >= budget.Steps || Work - _workAtBudgetStart >= budget.Work || budget.IsSpent?.Invoke() == true)
            search.Pause();
    }
}
