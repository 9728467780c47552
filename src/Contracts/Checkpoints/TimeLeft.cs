namespace Quadrille.Contracts;

/// <summary>The range in which a search is expected to end, in seconds from now.</summary>
internal sealed record TimeLeft(double Least, double Most)
{
    /// <summary>The estimate is taken to be right within this factor. The benchmark <c>estimate</c> shows how often it is.</summary>
    private const double Uncertainty = 3;

    /// <summary>
    /// Takes the rest of the tree to cost what the finished share did, as Kilby, Slaney, Thiébaux and Walsh's weighted backtrack
    /// estimator does. Null while nothing is finished.
    /// </summary>
    public static TimeLeft? Estimate(double? shareDone, double cpuSeconds, double cores, double? untilLimit = null)
    {
        if (shareDone is not (> 0 and var done) || cores <= 0)
            return null;
        var seconds = cpuSeconds * (1 - done) / done / cores;
        var limit = Math.Max(0, untilLimit ?? double.MaxValue);
        return new TimeLeft(Math.Min(seconds / Uncertainty, limit), Math.Min(seconds * Uncertainty, limit));
    }
}
