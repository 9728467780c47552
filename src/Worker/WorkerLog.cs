using Microsoft.Extensions.Logging;

namespace Quadrille.Worker;

internal static partial class WorkerLog
{
    [LoggerMessage(201, LogLevel.Information, "Worker {Worker} serves the database {DatabaseId} with {Slots} slots")]
    public static partial void Serving(this ILogger logger, string worker, Guid databaseId, int slots);

    [LoggerMessage(202, LogLevel.Warning, "Worker {Worker} hears no coordinator. Solves go on, and their results are kept until one answers")]
    public static partial void NoCoordinator(this ILogger logger, string worker);

    [LoggerMessage(203, LogLevel.Debug, "A message could not be sent: {Error}")]
    public static partial void SendFailed(this ILogger logger, string error);
}
