using System.Text.Json.Serialization;
using Quadrille.Reports.Statistics;

namespace Quadrille.Reports.Analysis;

/// <summary>How a configuration fared against the baseline, on the instances that both have ended runs of.</summary>
internal sealed record Comparison(int Wins, int Losses, int Ties, double? PValue);

/// <summary>The runs that share the values of the settings that a report groups by, and their statistics.</summary>
internal sealed class Configuration
{
    private readonly double _shift;

    public Configuration(string name, IReadOnlyDictionary<string, object?> settings, List<RunFacts> ended, int missing, double shift)
    {
        (Name, Settings, Ended, Runs, _shift) = (name, settings, ended, ended.Count + missing, shift);
        ByInstance = ended.GroupBy(run => run.Instance).Select(runs => (runs.Key, Time: Mean(runs, run => run.ChargedSeconds), IsSolved: runs.All(run => run.IsSolved)))
            .Where(instance => instance.Time is not null).ToDictionary(instance => instance.Key, instance => (instance.Time!.Value, instance.IsSolved));
        var bySeed = ended.GroupBy(run => run.Seed).Select(runs => Mean(runs, run => run.ChargedSeconds)).ToList();
        (Seeds, SeedMinSeconds, SeedMaxSeconds) = (bySeed.Count, bySeed.Min(), bySeed.Max());
    }

    public string Name { get; }

    public IReadOnlyDictionary<string, object?> Settings { get; }

    public int Runs { get; }

    public int Finished => Ended.Count;

    public int Solved => Ended.Count(run => run.IsSolved);

    public int Failed => Ended.Count(run => run.IsFailed);

    /// <summary>The shifted geometric mean of the time, with unsolved runs at their limit.</summary>
    public double? Seconds => Mean(Ended, run => run.ChargedSeconds);

    public double? SecondsWithBounds => Mean(Ended, run => run.ChargedSeconds + run.BoundsSeconds);

    /// <summary>The same mean of the time that the runs really took.</summary>
    public double? SecondsUsed => Mean(Ended, run => run.Seconds);

    public int Seeds { get; }

    /// <summary>The least of <see cref="Seconds"/> taken seed by seed.</summary>
    public double? SeedMinSeconds { get; }

    public double? SeedMaxSeconds { get; }

    public double? Gap => Ended.Average(run => run.Gap);

    public double? RootGap => Ended.Average(run => run.RootGap);

    public double? Iterations => Ended.Average(run => run.Seconds is null ? null : (double?)run.Iterations);

    public double? Nodes => Ended.Average(run => run.Seconds is null ? null : (double?)run.Nodes);

    public double? PrimalIntegral => Ended.Average(run => run.PrimalIntegral);

    public Comparison? VersusBaseline { get; private set; }

    [JsonIgnore]
    public List<RunFacts> Ended { get; }

    /// <summary>For each instance, the mean time over its runs, and whether all were solved. Seeds are repeats, not more instances.</summary>
    [JsonIgnore]
    public Dictionary<InstanceFacts, (double Seconds, bool IsSolved)> ByInstance { get; }

    public void CompareWith(Configuration baseline)
    {
        var differences = ByInstance.Where(own => baseline.ByInstance.ContainsKey(own.Key))
            .Select(own => Math.Log((own.Value.Seconds + _shift) / (baseline.ByInstance[own.Key].Seconds + _shift))).ToList();
        VersusBaseline = new Comparison(differences.Count(d => d < 0), differences.Count(d => d > 0), differences.Count(d => d == 0), Wilcoxon.PValue(differences));
    }

    private double? Mean(IEnumerable<RunFacts> runs, Func<RunFacts, double?> time) =>
        Averages.ShiftedGeometricMean(runs.Select(time).Where(seconds => seconds.HasValue).Select(seconds => seconds!.Value), _shift);
}
