namespace Quadrille.Solver.Search;

/// <summary>When a search should pause.</summary>
/// <param name="Steps">After so many nodes of one thread, or moves of the heuristic.</param>
/// <param name="IsSpent">Once this says so. It is asked every few milliseconds, and between two nodes.</param>
/// <param name="Work">After so much work of one thread, as an <see cref="Attempt"/> counts it.</param>
/// <param name="Threads">The threads that it may use until then, if not all.</param>
internal sealed record Budget(long? Steps = null, Func<bool>? IsSpent = null, double? Work = null, int? Threads = null);

/// <summary>A search that can be put down and taken up: it works for a budget, and says at any time what is still open.</summary>
internal abstract class PausableSearch(string engine) : IDisposable
{
    public string Engine { get; } = engine;

    /// <summary>
    /// Searches to the end or to the monitor's limits. In a solve that keeps its state, it starts from what was saved, and may
    /// be paused. The search is disposed of when it is no longer needed.
    /// </summary>
    public void Run(SolveMonitor monitor)
    {
        if (monitor.Stage is { } stage)
        {
            stage.Run(this);
            return;
        }
        using (this)
        {
            Load([Subtree.Whole], double.PositiveInfinity);
            Search(new Budget());
        }
    }

    /// <summary>Sets what is to be searched. No solution outside it is below the <paramref name="floor"/>.</summary>
    public abstract void Load(Subtree[] open, double floor);

    /// <summary>Returns when nothing is open, the budget is spent, or the monitor says to stop.</summary>
    public abstract void Search(Budget budget);

    /// <summary>Subtrees that cover all that is not yet searched. Any thread may ask, and may get a moment's work to do again.</summary>
    public abstract Subtree[] Open();

    public abstract void Dispose();
}
