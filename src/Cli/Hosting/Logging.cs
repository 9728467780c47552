using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace Quadrille.Cli.Hosting;

/// <summary>Serilog, on standard error.</summary>
internal static class Logging
{
    private enum LogFormat { Text, Json }

    private enum Detail { Debug = LogEventLevel.Debug, Info = LogEventLevel.Information, Warning = LogEventLevel.Warning, Error = LogEventLevel.Error }

    public static Option<string> Format { get; } = new("--log-format") { HelpName = "text|json", Description = "How logs are written. Default: QUADRILLE_LOG_FORMAT, or else text." };

    public static Option<string> Level { get; } = new("--log-level") { HelpName = "LEVEL", Description = "debug, info, warning or error. Default: info for a service, and otherwise warning." };

    public static bool IsDebug(ParseResult parsed) => parsed.GetWord<Detail>(Level) == Detail.Debug;

    public static ILoggerFactory Create(ParseResult parsed, bool isService)
    {
        var level = (LogEventLevel)(parsed.GetWord<Detail>(Level) ?? (isService ? Detail.Info : Detail.Warning));
        var format = Words.Parse<LogFormat>(parsed.GetOrEnvironment(Format, "QUADRILLE_LOG_FORMAT") ?? "text", "log format");
        // In text, an exception is one line. The libraries log a whole stack trace for every attempt to reconnect.
        ITextFormatter formatter = format == LogFormat.Json
            ? new RenderedCompactJsonFormatter()
            : new MessageTemplateTextFormatter("{Timestamp:yyyy-MM-dd HH:mm:ss} {Level:u3} {Message:lj}", System.Globalization.CultureInfo.InvariantCulture);
        var libraries = level > LogEventLevel.Warning ? level : LogEventLevel.Warning;
        var logger = new LoggerConfiguration()
            .MinimumLevel.Is(libraries)
            .MinimumLevel.Override("Quadrille", level)
            // A host that cannot start throws, and that is reported in one sentence.
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .WriteTo.Sink(new TerminalSink(formatter, appendsCause: format == LogFormat.Text))
            .CreateLogger();
        return new SerilogLoggerFactory(logger, dispose: true);
    }

    private sealed class TerminalSink(ITextFormatter formatter, bool appendsCause) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter();
            formatter.Format(logEvent, line);
            Terminal.Say(line.ToString().TrimEnd() + (appendsCause && logEvent.Exception is { } error ? $" ({error.GetBaseException().Message})" : ""));
        }
    }
}
