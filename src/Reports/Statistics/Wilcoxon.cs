namespace Quadrille.Reports.Statistics;

/// <summary>Wilcoxon's signed-rank test, two-sided. Zero differences are dropped, and equal ones share their mean rank.</summary>
internal static class Wilcoxon
{
    private const int MaxExact = 200;

    /// <summary>The chance of differences at least this one-sided if neither side were better; null if all are zero.</summary>
    public static double? PValue(IEnumerable<double> differences)
    {
        var sorted = differences.Where(difference => difference != 0).OrderBy(Math.Abs).ToArray();
        if (sorted.Length == 0)
            return null;
        // Ranks are doubled, which makes the mean rank of a tie an integer.
        var ranks = new long[sorted.Length];
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            while (end < sorted.Length && Math.Abs(sorted[end]) <= Math.Abs(sorted[first]) * (1 + 1e-12))
                end++;
            Array.Fill(ranks, first + 1 + end, first, end - first);
        }
        var positive = ranks.Where((_, k) => sorted[k] > 0).Sum();
        var smaller = Math.Min(positive, ranks.Sum() - positive);
        return Math.Min(1, 2 * (sorted.Length <= MaxExact ? ExactTail(ranks, smaller) : NormalTail(ranks, smaller)));
    }

    /// <summary>Over all choices of signs, the share whose positive ranks sum to at most the limit.</summary>
    private static double ExactTail(long[] ranks, long limit)
    {
        var chance = new double[limit + 1];
        chance[0] = 1;
        foreach (var rank in ranks)
        {
            for (var sum = limit; sum >= 0; sum--)
                chance[sum] = (chance[sum] + (sum >= rank ? chance[sum - rank] : 0)) / 2;
        }
        return chance.Sum();
    }

    private static double NormalTail(long[] ranks, long limit) =>
        MathNet.Numerics.Distributions.Normal.CDF(ranks.Sum() / 2.0, Math.Sqrt(ranks.Sum(rank => (double)rank * rank) / 4), limit);
}
