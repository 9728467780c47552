namespace Quadrille.Coordinator.Sweeps;

/// <summary>A rough model of what an instance's row bounds cost, by which they are cut into ranges worth a message each.</summary>
internal sealed record RowCost(int Rows, double LpSeconds, double IntegerSeconds)
{
    private const double SecondsPerRange = 0.1;
    private const int MaxRanges = 256;

    public static RowCost None { get; } = new(0, 0, 0);

    /// <summary>The splits that keep a QAP's rows products, whose extremes need a sort and no assignment problem.</summary>
    private Split[] ProductSplits { get; init; } = [];

    private double ProductSeconds => 3e-8 * Math.Sqrt(Rows);

    public static RowCost Of(Problem problem)
    {
        var n = problem.VariableCount;
        var size = n + problem.Constraints.Sum(row => (double)row.Variables.Length);
        var sorting = 5e-8 * (problem.Pairs.Count / (n + 1.0));
        return problem.Structure switch
        {
            Structure.Assignment { Size: var side } => new RowCost(n, 2e-9 * side * n, 2e-9 * side * n)
            {
                ProductSplits = problem.Qap is null ? [] : problem.Qap.HasSymmetricFactor ? [Split.Given, Split.Symmetric] : [Split.Given],
            },
            Structure.Knapsack knapsack => new RowCost(n, sorting, Math.Min(0.05, 2e-9 * knapsack.Capacity * n)),
            Structure.General => new RowCost(n, 1e-3 + (4e-6 * size), 0.03 + (1e-4 * size)),
            _ => new RowCost(n, sorting, sorting),
        };
    }

    /// <summary>The time limit of a bounds task. Rows that it does not reach keep weaker bounds.</summary>
    public static TimeSpan TimeLimit(int rows) => TimeSpan.FromSeconds(Math.Clamp(10.0 * rows, 60, 600));

    public double Seconds(Relaxation relaxation, Split split) => Rows * relaxation switch
    {
        Relaxation.Box => 0,
        _ when ProductSplits.Contains(split) => ProductSeconds,
        Relaxation.Lp => LpSeconds,
        _ => IntegerSeconds,
    };

    public IEnumerable<RowRange> Ranges(Relaxation relaxation, Split split)
    {
        var count = (int)Math.Clamp(Math.Ceiling(Seconds(relaxation, split) / SecondsPerRange), 1, Math.Clamp(Rows, 1, MaxRanges));
        return Enumerable.Range(0, count).Select(k => new RowRange((int)((long)Rows * k / count), (int)((long)Rows * (k + 1) / count)));
    }
}
