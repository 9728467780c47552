namespace Quadrille.Solver.Engines.Knapsack;

/// <summary>What is left to decide at a node. Each of its items fits by itself.</summary>
internal readonly ref struct FreeItems(ReadOnlySpan<int> items, double[] linear, long room, int most)
{
    public ReadOnlySpan<int> Items { get; } = items;

    /// <summary>For each of the problem's items, its own profit and that of its pairs with the items taken.</summary>
    public double[] Linear { get; } = linear;

    public long Room { get; } = room;

    /// <summary>No more items than this fit together.</summary>
    public int Most { get; } = most;
}
