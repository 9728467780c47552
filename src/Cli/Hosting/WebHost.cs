using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using Quadrille.Coordinator;

namespace Quadrille.Cli.Hosting;

/// <summary>The HTTP side of a service: health checks and metrics.</summary>
internal static class WebHost
{
    public static async Task<WebApplication> StartAsync(Uri listen, Func<Task<bool>> isReady, ILoggerFactory logging, CancellationToken token)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(listen.GetLeftPart(UriPartial.Authority));
        builder.Services.AddSingleton(logging).AddSingleton<IHostLifetime, SignalsLeftAlone>().AddRouting();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(CoordinatorMetrics.MeterName, "System.Runtime").AddPrometheusExporter());
        var app = builder.Build();
        app.MapGet("/health/live", () => Results.Text("live"));
        app.MapGet("/health/ready", async () => await isReady() ? Results.Text("ready") : Results.Text("The database or the broker does not answer.", statusCode: 503));
        app.MapPrometheusScrapingEndpoint();
        await app.StartAsync(token);
        return app;
    }

    /// <summary>The command handles Ctrl+C and SIGTERM itself.</summary>
    private sealed class SignalsLeftAlone : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
