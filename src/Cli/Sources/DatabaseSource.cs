using Quadrille.Coordinator.Sweeps;
using Quadrille.Reports.Exports;
using Quadrille.Storage;
using Quadrille.Storage.Progress;
using Quadrille.Storage.Queue;

namespace Quadrille.Cli.Sources;

/// <summary>The sweeps of a database. Disposing it closes the database.</summary>
internal sealed class DatabaseSource(Database database) : ISweepSource
{
    private const int FailuresShown = 10;

    public string Name => database.Name;

    public DateTime Now => database.Now;

    /// <summary>Deals with what the sweep already has, and warns of what the user may not expect.</summary>
    public static async Task<SweepSubmission> BeginAsync(
        Database database, SweepPlan plan, SubmissionOptions options, Action<string> warn, CancellationToken token)
    {
        var submission = await SweepSubmission.BeginAsync(database, plan, options, token);
        foreach (var warning in Receipt.WarningsOf(submission))
            warn(warning);
        return submission;
    }

    public static async Task<Receipt> StoreAsync(SweepSubmission submission, CancellationToken token) =>
        Receipt.Of(submission, await submission.StoreAsync(token));

    public async Task<Receipt> SubmitAsync(SweepPlan plan, SubmissionOptions options, Action<string> warn, CancellationToken token) =>
        await StoreAsync(await BeginAsync(database, plan, options, warn, token), token);

    public Task<ClusterStatus> StatusAsync(string? sweep, CancellationToken token) => ClusterStatus.ReadAsync(database, sweep);

    public async Task<List<Failure>> FailuresAsync(string sweep, CancellationToken token)
    {
        await RequireAsync(sweep);
        return await ClusterStatus.FailuresAsync(database, sweep, DateTime.UnixEpoch, FailuresShown);
    }

    public async Task<Changed> CancelAsync(string sweep, string? where, CancellationToken token)
    {
        if (where is null)
            return new Changed(await database.CancelSweepAsync(sweep));
        var ids = await database.ChooseRunsAsync(sweep, where, token);
        return new Changed(await database.CancelRunsAsync(sweep, ids)) { Chosen = ids.Length };
    }

    public async Task<Changed> RetryAsync(string sweep, string? where, CancellationToken token)
    {
        if (where is null)
            return new Changed(await database.RetrySweepAsync(sweep));
        var ids = await database.ChooseRunsAsync(sweep, where, token);
        var (queued, wereDone) = await Repetition.RetryAsync(database, sweep, ids);
        return new Changed(queued) { Chosen = ids.Length, WereDone = wereDone };
    }

    public Task<ReportDocuments> ReportAsync(ReportRequest request, CancellationToken token) => request.WriteAsync(database);

    public async Task ExportAsync(string sweep, string? where, string ending, Stream output, CancellationToken token)
    {
        await RequireAsync(sweep);
        await SweepExport.WriteAsync(database, sweep, ending, output, token, where);
    }

    public async Task ReadSolutionsAsync(string sweep, string? where, Action<ExportedSolution> take, CancellationToken token)
    {
        await RequireAsync(sweep);
        await ExportedSolution.ReadAsync(database, sweep, where, take, token);
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();

    private async Task RequireAsync(string sweep) => await database.ReadAsync(db => db.FindSweepAsync(sweep));
}
