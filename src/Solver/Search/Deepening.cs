namespace Quadrille.Solver.Search;

/// <summary>
/// Makes a thread's bound rise. Depth-first search leaves that at the root's until the very end, and best-first search would keep
/// every open node. So a small share of the work goes to iterative deepening (Korf): a pass over the open subtrees enters only the
/// nodes up to a ceiling, and the least bound that it turns away is the subtree's new one. Each pass should take a few times the last.
/// </summary>
internal sealed class Deepening(SolveMonitor monitor)
{
    /// <summary>Its share of the work. Little of what it does serves the proof.</summary>
    private const double Share = 0.04;

    /// <summary>A search that ends within this much work is never held up.</summary>
    private const double FirstWork = 1000;

    private const double Growth = 3;

    /// <summary>The first pass aims to close this share of the gap.</summary>
    private const double FirstRise = 0.01;

    private double _spent;
    private double _dueAt = FirstWork;
    private double _rise = double.NaN;
    private double _workOfLastPass;

    public bool IsDue(double work) => work >= _dueAt || monitor.WantsBoundOnly;

    /// <summary>
    /// Raises the bounds of the subtrees in place, an exhausted one's to infinity. <paramref name="onRise"/> is called after each.
    /// </summary>
    public void Run(Walk walk, Subtree[] open, Action onRise)
    {
        var start = walk.Work;
        var end = monitor.WantsBoundOnly ? double.PositiveInfinity : start + (Share * start) - _spent;
        // A pass that would be cut short gains little, so its work is saved up.
        while (walk.Work + (Growth * _workOfLastPass) < end && Pass(walk, open, end, onRise))
        {
        }
        _spent += walk.Work - start;
        _dueAt = 1.5 * walk.Work;
    }

    /// <summary>Returns whether it came to its end, with something still open.</summary>
    private bool Pass(Walk walk, Subtree[] open, double end, Action onRise)
    {
        var least = open.Select(subtree => subtree.Bound).DefaultIfEmpty(double.PositiveInfinity).Min();
        if (least > monitor.Cutoff || !double.IsFinite(least))
            return false;
        if (!(_rise > 0))
            _rise = FirstRise * (monitor.Best is null ? Math.Abs(least) + 1 : monitor.Incumbent - least);
        var start = walk.Work;
        var ceiling = Math.Max(least, monitor.Bound) + _rise;
        for (var k = 0; k < open.Length; k++)
        {
            if (open[k].Bound > ceiling)
                continue;
            open[k] = open[k] with { Bound = walk.Probe(open[k], ceiling, end) };
            onRise();
            if (open[k].Bound > Math.Min(ceiling, monitor.Cutoff))
                continue;
            _rise /= 2;
            return false;
        }
        var growth = (walk.Work - start) / _workOfLastPass;
        _rise *= growth > 1 && double.IsFinite(growth) ? Math.Clamp(Math.Log(Growth) / Math.Log(growth), 0.5, 2) : 2;
        _workOfLastPass = walk.Work - start;
        return true;
    }
}
