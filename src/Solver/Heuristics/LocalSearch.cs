using Quadrille.Problems.Generators;

namespace Quadrille.Solver.Heuristics;

/// <summary>A search that offers its good points to the monitor. It can be paused and taken up again, and repeats exactly with its seed.</summary>
internal abstract class LocalSearch(SolveMonitor monitor, int stream)
{
    /// <summary>If it has looked at this many flips and met no feasible point, a <see cref="Dive"/> looks for one.</summary>
    private const long FlipsBeforeDive = 20_000_000;

    /// <summary>The share of a row's size by which its running sum may drift.</summary>
    private const double Drift = 1e-13;

    private const int ManyGroups = 100;

    private readonly long _diveAt = stream == 0 ? FlipsBeforeDive / Math.Max(1, monitor.Form.N) : -1;

    protected SolveMonitor Monitor { get; } = monitor;

    protected SplitMix64 Random { get; } =
        new(((ulong)(monitor.Stages?.Stream ?? 0) << 48) + ((ulong)monitor.Settings.Seed << 16) + (ulong)stream);

    /// <summary>The moves made so far.</summary>
    public long Moves { get; protected set; }

    /// <summary>The moves that make one short search, which usually finds the optimum of a small problem.</summary>
    public abstract long ShortRun { get; }

    /// <summary>As an <see cref="Search.Attempt"/> counts it, for a search whose short run may take as long as a proof; otherwise 0.</summary>
    public double WorkOfMove { get; protected init; }

    public abstract string Name { get; }

    /// <summary>
    /// <paramref name="stream"/> tells apart the searches of one seed that run on several threads. If the user has given a start, the first
    /// begins at the best solution.
    /// </summary>
    public static LocalSearch For(SolveMonitor monitor, int stream = 0)
    {
        var start = stream == 0 && monitor.Root.Settings.Start is not null ? monitor.Best : null;
        var search = Fitting(monitor, stream);
        if (start is not null)
            search.MoveTo(monitor.Form.Point(start));
        return search;
    }

    /// <summary>Goes to a feasible point.</summary>
    public abstract void MoveTo(bool[] point);

    private static LocalSearch Fitting(SolveMonitor monitor, int stream) => monitor.Form switch
    {
        { Qap.Size: > 1 } => new RobustTabu(monitor, stream),
        { Structure: Structure.None } form when form.N > 300 || (form.N > 100 && form.PairCount < 10 * form.N) => new Annealing(monitor, stream),
        { Structure: Structure.None } => new FlipTabu(monitor, stream),
        { Structure: Structure.Knapsack or Structure.Cardinality } => new SwapTabu(monitor, stream),
        var form when Network.Of(form) is { } network => new CycleAnnealing(monitor, stream, network),
        // With many labels to agree on, a search that may leave groups empty crosses borders that no shift does.
        { Groups: { CoversMost: true, All.Count: > ManyGroups } groups } when !groups.IsImplied.Contains(false) =>
            new Alternation(monitor, stream, new GroupTabu(monitor, stream), new PenaltyTabu(monitor, stream)),
        { Groups.CoversMost: true } => new GroupTabu(monitor, stream),
        _ => new PenaltyTabu(monitor, stream),
    };

    /// <summary>Makes that many more moves, or fewer if the monitor says to stop.</summary>
    public void Run(long moves)
    {
        for (var end = Moves + moves; Moves < end && !Monitor.ShouldStop; Moves++)
        {
            Move();
            if (Moves == _diveAt)
                DiveIfLost();
        }
        Flush();
    }

    protected abstract void Move();

    /// <summary>Offers a best point that was held back.</summary>
    protected virtual void Flush()
    {
    }

    /// <summary>By how much a sum that is kept up flip by flip may pass the side of a row that is met.</summary>
    protected double SlackOfRunningSum(int r)
    {
        var constraints = Monitor.Form.Constraints;
        return constraints.IsInteger[r] ? 0 : constraints.Slack(r) + (Drift * constraints.Rows[r].Coefficients.Sum(Math.Abs));
    }

    private void DiveIfLost()
    {
        Flush();
        if (Monitor.Best is null && Monitor.Form.Structure is Structure.General)
            Dive.Run(Monitor);
    }
}
