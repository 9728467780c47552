using System.Diagnostics.Metrics;
using Quadrille.Coordinator.Recording;
using Quadrille.Storage.Progress;

namespace Quadrille.Coordinator;

/// <summary>The coordinator's metrics. The counters are this process's own, and the gauges are the database's.</summary>
internal sealed class CoordinatorMetrics : IDisposable
{
    public const string MeterName = "Quadrille";

    private readonly Meter _meter = new(MeterName, Product.Version);
    private readonly Database _database;
    private readonly Counter<long> _leased;
    private readonly Counter<long> _recorded;
    private readonly Counter<long> _strikes;
    private readonly Counter<long> _ignored;
    private readonly Counter<long> _lapsed;
    private readonly Histogram<double> _transactions;

    public CoordinatorMetrics(Database database)
    {
        _database = database;
        _leased = _meter.CreateCounter<long>("quadrille.tasks.leased", description: "Tasks given to workers.");
        _recorded = _meter.CreateCounter<long>("quadrille.tasks.recorded", description: "Tasks whose result was recorded.");
        _strikes = _meter.CreateCounter<long>("quadrille.attempts.failed", description: "Attempts that crashed or failed the check.");
        _ignored = _meter.CreateCounter<long>("quadrille.outcomes.ignored", description: "Duplicate and late outcomes.");
        _lapsed = _meter.CreateCounter<long>("quadrille.leases.lapsed", description: "Leases of workers that went silent.");
        _transactions = _meter.CreateHistogram(
            "quadrille.transaction.duration", "s", "The time of one batch of reports in the database.",
            advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10] });
        _meter.CreateObservableGauge("quadrille.runs", () => Observe(Runs), description: "The runs of all sweeps, by state.");
        _meter.CreateObservableGauge("quadrille.slots", () => Observe(status => [new(status.Slots)]), description: "The slots of the live workers.");
    }

    public void Count(int leased, OutcomeRecorder recorder, int lapsed, TimeSpan duration)
    {
        _leased.Add(leased);
        _recorded.Add(recorder.Recorded);
        _strikes.Add(recorder.Strikes);
        _ignored.Add(recorder.Ignored);
        _lapsed.Add(lapsed);
        _transactions.Record(duration.TotalSeconds);
    }

    public void Dispose() => _meter.Dispose();

    private static Measurement<long>[] Runs(ClusterStatus status)
    {
        return [Of("queued", s => s.Queued), Of("running", s => s.Running), Of("done", s => s.Done), Of("failed", s => s.Failed), Of("cancelled", s => s.Cancelled)];

        Measurement<long> Of(string state, Func<SweepProgress, long> count) => new(status.Sweeps.Sum(count), KeyValuePair.Create<string, object?>("state", state));
    }

    private Measurement<long>[] Observe(Func<ClusterStatus, Measurement<long>[]> measure)
    {
        try
        {
            return measure(ClusterStatus.ReadAsync(_database).GetAwaiter().GetResult());
        }
        catch (Exception error) when (_database.IsTransient(error))
        {
            return [];
        }
    }
}
