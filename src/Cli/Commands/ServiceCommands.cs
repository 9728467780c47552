using Microsoft.Extensions.Logging;
using Quadrille.Cli.Hosting;
using Quadrille.Coordinator;
using Quadrille.Worker;

namespace Quadrille.Cli.Commands;

internal static partial class ServiceCommands
{
    private const string DefaultAddress = "http://127.0.0.1:8642";

    private static readonly Option<string> Listen = new("--listen") { HelpName = "URL", Description = $"Where to serve HTTP. Default: {DefaultAddress}." };

    public static Command Coordinator()
    {
        var slots = new Option<string>("--slots") { HelpName = "N", Description = "How many tasks this process runs itself. Default: 0, or its cores without a broker." };
        var command = new Command("coordinator", "Serve every sweep of a database until stopped, with health checks and metrics.")
        {
            ServerOptions.Db, ServerOptions.Broker, Listen, slots, ServerOptions.Lease, Logging.Level, Logging.Format,
        };
        command.SetAction((parsed, _) => CoordinateAsync(parsed, parsed.GetWhole(slots, 0, 4096) ?? (parsed.GetBroker() is null ? Machine.Cores : 0)));
        return command;
    }

    private static async Task<int> CoordinateAsync(ParseResult parsed, int slots)
    {
        var (address, options) = (Address(parsed), new CoordinatorOptions(parsed.GetLease()));
        using var logging = Logging.Create(parsed, isService: true);
        using var interruption = new Interruption();
        await using var bus = await MessageBus.StartAsync(parsed.GetBroker(), logging, interruption.Token);
        await using var database = await parsed.OpenDatabaseAsync(create: true, interruption.Token);
        return await Node.RunAsync(bus, database, options, slots, logging, async (coordinator, stop) =>
        {
            await using var web = await WebHost.StartAsync(address, coordinator.IsHealthyAsync, logging, stop);
            var (logger, url) = (logging.CreateLogger("Quadrille"), web.Urls.First());
            Serving(logger, database.Name, url);
            await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return interruption.ServiceExitCode;
        }, interruption.Token);
    }

    private static Uri Address(ParseResult parsed) =>
        Uri.TryCreate(parsed.GetValue(Listen) ?? DefaultAddress, UriKind.Absolute, out var url) && url is { Scheme: "http", PathAndQuery: "/" }
            ? url
            : throw new UsageException($"--listen takes a URL such as {DefaultAddress}. For HTTPS, put a proxy in front of it.");

    [LoggerMessage(301, LogLevel.Information, "Serving {Database} at {Url}")]
    private static partial void Serving(ILogger logger, string database, string url);
}
