using System.Globalization;

namespace Quadrille.Bench;

/// <summary>What the benchmarks share: the instances, the clock, and other processes.</summary>
internal static class Measure
{
    /// <summary>The quadrille command in QUADRILLE_COMMAND, such as an installed one, or else the one built with the benchmarks.</summary>
    public static string Quadrille { get; } =
        Environment.GetEnvironmentVariable("QUADRILLE_COMMAND") ?? Path.Combine(AppContext.BaseDirectory, "quadrille");

    public static string Instance(string path)
    {
        var folder = Environment.GetEnvironmentVariable("QUADRILLE_INSTANCES") ?? "../shared/instances";
        if (!Directory.Exists(folder))
            Skip("the public instances are absent. Set QUADRILLE_INSTANCES to their folder.");
        return Path.Combine(folder, path);
    }

    public static string Server(string variable)
    {
        var address = Environment.GetEnvironmentVariable(variable);
        if (address is null)
            Skip($"{variable} names no server. Start private ones with scripts/servers.");
        return address!;
    }

    public static double Seconds(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    public static double Median(IEnumerable<double> values) => values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    /// <summary>The geometric mean with a shift of 1 s, so that the shortest times do not decide it.</summary>
    public static double ShiftedMean(IEnumerable<double> seconds) => Math.Exp(seconds.Average(time => Math.Log(1 + time))) - 1;

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static Process Start(string program, params string[] arguments) => Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;

    /// <summary>Runs the quadrille command to its end, and returns what it printed.</summary>
    public static string Output(params string[] arguments) => OutputOf(Quadrille, arguments);

    public static string OutputOf(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }

    /// <summary>Runs a program to its end, and returns its time and its peak memory, which is sampled.</summary>
    public static (double Seconds, long PeakBytes) Run(string program, params string[] arguments)
    {
        var started = Stopwatch.GetTimestamp();
        using var process = Start(program, arguments);
        var draining = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        var peak = 0L;
        do
            peak = Math.Max(peak, PeakBytes(process));
        while (!process.WaitForExit(10));
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        draining.Wait();
        return process.ExitCode == 0 ? (seconds, peak) : throw new InvalidOperationException($"{program} exited with the code {process.ExitCode}.");
    }

    public static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private static void Skip(string reason)
    {
        Console.WriteLine($"Skipped: {reason}");
        Environment.Exit(0);
    }
}
