using Microsoft.Extensions.Logging;

namespace Quadrille.Coordinator;

internal static partial class CoordinatorLog
{
    [LoggerMessage(101, LogLevel.Information, "Worker {Worker} joined with {Slots} slots, version {Version}")]
    public static partial void WorkerJoined(this ILogger logger, string worker, int slots, string version);

    [LoggerMessage(102, LogLevel.Information, "Worker {Worker} left, and handed back {Tasks} tasks")]
    public static partial void WorkerLeft(this ILogger logger, string worker, int tasks);

    [LoggerMessage(103, LogLevel.Debug, "{Kind} task {Run} of sweep {SweepId} was done by {Worker}")]
    public static partial void TaskDone(this ILogger logger, TaskKind kind, long run, long sweepId, string worker);

    [LoggerMessage(104, LogLevel.Warning, "Attempt {Strike} at task {Run} of sweep {SweepId} failed on {Worker}: {Error}")]
    public static partial void AttemptFailed(this ILogger logger, int strike, long run, long sweepId, string worker, string error);

    [LoggerMessage(105, LogLevel.Warning, "{Tasks} tasks are queued again, because their workers went silent")]
    public static partial void LeasesLapsed(this ILogger logger, int tasks);

    [LoggerMessage(106, LogLevel.Warning, "The database {Database} is unavailable, and results wait for it: {Error}")]
    public static partial void DatabaseUnavailable(this ILogger logger, string database, string error);

    [LoggerMessage(107, LogLevel.Error, "A message from {Worker} was malformed or could not be recorded, and was dropped")]
    public static partial void MessageDropped(this ILogger logger, Exception? error, string? worker);

    [LoggerMessage(108, LogLevel.Debug, "A message could not be sent: {Error}")]
    public static partial void SendFailed(this ILogger logger, string error);

    [LoggerMessage(109, LogLevel.Warning, "Run {Run} met its time limit with only {Percent}% of a core. Is the machine of {Worker} overloaded?")]
    public static partial void RunStarved(this ILogger logger, long run, double percent, string worker);
}
