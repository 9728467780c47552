namespace Quadrille.Coordinator.Progress;

/// <summary>
/// How finely a spread run is cut. While too few slices are queued, they are short and are split when they return. After that they
/// grow, and return whole, which bounds the number that are stored.
/// </summary>
/// <param name="Width">The number of its slices that can run at once.</param>
/// <param name="CheckpointPeriod">The longest budget.</param>
internal sealed record Pace(int Width, TimeSpan CheckpointPeriod)
{
    private const int QueuedPerSlot = 3;
    private const int MostPieces = 64;

    /// <summary>The slices a second that a run may ask of a coordinator.</summary>
    private const double MostSlicesPerSecond = 100;

    /// <summary>A budget is at most this share of the estimated time left, so that no slot is alone with much at the end.</summary>
    private const double ShareOfTimeLeft = 1.0 / 6;

    public double LongestBudget => Math.Max(ShortestBudget(Width), CheckpointPeriod.TotalSeconds);

    public double Budget(RunProgress run, int slices, bool isShortOfWork)
    {
        var shortest = ShortestBudget(Math.Min(slices, Width));
        var growing = Math.Min(run.Result.Seconds / 2, SecondsOf(run, 1 - run.Row.ShareDone) / Width * ShareOfTimeLeft);
        var budget = isShortOfWork ? shortest : Math.Clamp(growing, shortest, LongestBudget);
        return Math.Min(budget, run.SecondsToLimit ?? budget);
    }

    /// <summary>How many slices to make of what one has left. None should be much shorter than a budget.</summary>
    public int Pieces(RunProgress run, int queued, Frontier left)
    {
        var lacking = (QueuedPerSlot * Width) - queued;
        var worthwhile = SecondsOf(run, left.Progress?.OpenShare) / ShortestBudget(Width);
        return lacking <= 0 ? 1 : (int)Math.Clamp(Math.Min(lacking + 1, worthwhile), 2, MostPieces);
    }

    private static double ShortestBudget(int running) => Math.Max(1, running / MostSlicesPerSecond);

    /// <summary>The processor time that a share of the tree is likely to take.</summary>
    private static double SecondsOf(RunProgress run, double? share) =>
        share is { } part && run.Row.ShareDone is > 0 and var done ? run.Result.CpuSeconds * part / done : double.PositiveInfinity;
}
