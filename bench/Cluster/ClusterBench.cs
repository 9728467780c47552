using MassTransit;
using Microsoft.Extensions.Logging.Abstractions;
using Quadrille.Cli.Hosting;

namespace Quadrille.Bench;

/// <summary>A coordinator process and a worker process with a slot for each core, on RabbitMQ and PostgreSQL.</summary>
internal static class ClusterBench
{
    private const string Span = "SELECT extract(epoch FROM max(finished_at) - min(finished_at - seconds * interval '1 second'))::float FROM results";

    private static int Slots => Environment.ProcessorCount;

    public static async Task BusyAsync()
    {
        await using var bench = await BenchDatabase.CreateAsync();
        await bench.SubmitAsync($"instances:\n- generate: {{ family: maxcut, n: 70 }}\ngrid: {{ method: pl2, time-limit: 1, seed: 1..{30 * Slots} }}");
        bench.StartCoordinator();
        bench.Start("worker");
        await bench.FinishAsync();
        var (solving, span) = (await bench.ValueAsync("SELECT sum(seconds) FROM results"), await bench.ValueAsync(Span));
        Console.WriteLine($"{30 * Slots} runs of one second on {Slots} slots took {Display.Rounded(span)} s from the first start to the last result.");
        Console.WriteLine($"The slots were solving {Display.Percent(solving / (Slots * span))} of that time.");
    }

    public static async Task ThroughputAsync()
    {
        const int Count = 30_000;
        var rounds = new List<(double Bare, double Runs)>();
        for (var round = 0; round < 3; round++)
            rounds.Add((await RoundTripsPerSecondAsync(Count), Count / (await TrivialSweepAsync(Count)).Seconds));
        Console.Write(Table.Of(
            rounds, (" bare round trips/s", r => Display.Rounded(r.Bare)), (" trivial runs/s", r => Display.Rounded(r.Runs)), (" ratio", r => Display.Rounded(r.Runs / r.Bare))).ToText());
    }

    /// <summary>Trivial runs a second, against another version of the command.</summary>
    public static async Task VersusAsync(string command)
    {
        const int Count = 30_000;
        var rounds = new List<(double Other, double Own)>();
        for (var round = 0; round < 3; round++)
            rounds.Add((Count / (await TrivialSweepAsync(Count, command)).Seconds, Count / (await TrivialSweepAsync(Count)).Seconds));
        Console.Write(Table.Of(
            rounds, (" its runs/s", r => Display.Rounded(r.Other)), (" ours", r => Display.Rounded(r.Own)), (" ratio", r => Display.Rounded(r.Own / r.Other))).ToText());
    }

    public static async Task ScaleAsync()
    {
        var (small, large) = (await TrivialSweepAsync(10_000), await TrivialSweepAsync(100_000));
        (string What, double Small, double Large)[] rows =
        [
            ("ms per run, submitting", small.SubmitSeconds / 10, large.SubmitSeconds / 100),
            ("ms per run, running", small.Seconds / 10, large.Seconds / 100),
            ("coordinator's peak MiB", small.PeakBytes >> 20, large.PeakBytes >> 20),
        ];
        Console.Write(Table.Of(
            rows, ("", r => r.What), (" 10,000 runs", r => Display.Rounded(r.Small)), (" 100,000 runs", r => Display.Rounded(r.Large)), (" ratio", r => Display.Rounded(r.Large / r.Small))).ToText());
    }

    /// <summary>Real runs on five variables, each solved in a child process, checked by the coordinator and stored with its trace.</summary>
    private static async Task<(double SubmitSeconds, double Seconds, long PeakBytes)> TrivialSweepAsync(int runs, string? otherVersion = null)
    {
        await using var bench = await BenchDatabase.CreateAsync(otherVersion);
        var submitting = Stopwatch.StartNew();
        await bench.SubmitAsync($"instances:\n- generate: {{ family: qubo, n: 5, seed: 1..10 }}\ngrid: {{ method: auto, time-limit: 1..{runs / 10} }}");
        submitting.Stop();
        var coordinator = bench.StartCoordinator();
        bench.Start("worker");
        await bench.FinishAsync();
        return (submitting.Elapsed.TotalSeconds, await bench.ValueAsync(Span), Measure.PeakBytes(coordinator));
    }

    /// <summary>An empty durable message to one queue and its answer to another, with 64 under way, after a warm-up.</summary>
    private static async Task<double> RoundTripsPerSecondAsync(int count)
    {
        const int UnderWay = 64;
        const int WarmUp = 3000;
        await using var bus = await MessageBus.StartAsync(Measure.Server("QUADRILLE_BROKER"), NullLoggerFactory.Instance, CancellationToken.None);
        using var room = new SemaphoreSlim(UnderWay);
        var pongs = await QueueAsync(endpoint => endpoint.Handler<Pong>(_ => Task.FromResult(room.Release())));
        var pings = await QueueAsync(endpoint => endpoint.Handler<Ping>(_ => pongs.Send(new Pong())));
        await SendAsync(WarmUp);
        var clock = Stopwatch.StartNew();
        await SendAsync(count);
        return count / clock.Elapsed.TotalSeconds;

        async Task SendAsync(int messages)
        {
            for (var sent = 0; sent < messages + UnderWay; sent++)
            {
                await room.WaitAsync();
                _ = sent < messages ? pings.Send(new Ping()) : null;
            }
            room.Release(UnderWay);
        }

        async Task<ISendEndpoint> QueueAsync(Action<IReceiveEndpointConfigurator> consume)
        {
            var ready = await bus.Bus.ConnectReceiveEndpoint($"quadrille-bench-{Guid.NewGuid():N}", endpoint =>
            {
                (endpoint.PrefetchCount, endpoint.ConfigureConsumeTopology, ((IRabbitMqReceiveEndpointConfigurator)endpoint).AutoDelete) = (UnderWay, false, true);
                consume(endpoint);
            }).Ready;
            return await bus.Bus.GetSendEndpoint(ready.InputAddress);
        }
    }
}

internal sealed record Ping;

internal sealed record Pong;
