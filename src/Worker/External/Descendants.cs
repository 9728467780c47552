using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Quadrille.Worker.Child;

namespace Quadrille.Worker.External;

/// <summary>
/// Every process that this one has started since now, directly or not. This one becomes their subreaper, so that even a daemon that
/// leaves its parent and its session stays among them. It needs Linux, and a process that starts nothing else meanwhile.
/// </summary>
internal sealed partial class Descendants
{
    private const int SetChildSubreaper = 36;
    private const int OfChildren = -1;
    private const int NoHang = 1;
    private const double TicksPerSecond = 100;

    /// <summary>A process that waits on a dead disk outlives any signal.</summary>
    private static readonly TimeSpan KillPatience = TimeSpan.FromSeconds(5);

    // Those that were there before need not be read.
    private readonly HashSet<int> _earlier = [.. ProcessIds()];
    private readonly double _cpuBefore = ReapedCpuSeconds();

    public Descendants() => _ = prctl(SetChildSubreaper, 1, 0, 0, 0);

    /// <summary>The one that .NET waits for itself.</summary>
    public int First { get; set; }

    /// <summary>Their resident memory, and all the processor time that they have used.</summary>
    /// <param name="limit">Beyond this, the pages that they share are counted once, which takes longer.</param>
    public (long Bytes, double CpuSeconds) Measure(long? limit)
    {
        var alive = Alive();
        var bytes = alive.Sum(process => process.Bytes);
        if (bytes > limit && alive.Count > 1)
            bytes = alive.Sum(process => ProportionalBytes(process.Id) ?? process.Bytes);
        return (bytes, ReapedCpuSeconds() - _cpuBefore + alive.Sum(process => process.CpuSeconds));
    }

    public void AskToEnd() => Alive().ForEach(process => ProcessControl.AskToEnd(process.Id));

    /// <summary>Returns when none is left. One that forks meanwhile is caught in the next round.</summary>
    public void Kill()
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < KillPatience && Alive() is { Count: > 0 } alive; Thread.Sleep(1))
            alive.ForEach(process => ProcessControl.Kill(process.Id));
    }

    private static IEnumerable<int> ProcessIds() => Directory.EnumerateDirectories("/proc")
        .Select(folder => int.TryParse(Path.GetFileName(folder.AsSpan()), CultureInfo.InvariantCulture, out var id) ? id : 0)
        .Where(id => id > 0);

    private static string? ReadOrNull(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>The fields of /proc/ID/stat, counted from after the name, which may hold anything.</summary>
    private static Status? StatusOf(int id)
    {
        if (ReadOrNull($"/proc/{id}/stat") is not { Length: > 0 } text)
            return null;
        var fields = text[(text.LastIndexOf(')') + 2)..].Split(' ');
        long At(int field) => long.Parse(fields[field], CultureInfo.InvariantCulture);
        return new Status(
            id, Parent: (int)At(1), At(21) * Environment.SystemPageSize, (At(11) + At(12) + At(13) + At(14)) / TicksPerSecond);
    }

    private static long? ProportionalBytes(int id) =>
        ReadOrNull($"/proc/{id}/smaps_rollup")?.Split('\n')
            .FirstOrDefault(line => line.StartsWith("Pss:", StringComparison.Ordinal)) is { } line
            ? long.Parse(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1], CultureInfo.InvariantCulture) << 10
            : null;

    /// <summary>struct rusage starts with the user and the system time, each as seconds and microseconds.</summary>
    private static double ReapedCpuSeconds()
    {
        var usage = new long[18];
        _ = getrusage(OfChildren, usage);
        return usage[0] + usage[2] + ((usage[1] + usage[3]) / 1e6);
    }

    /// <summary>The orphans that have ended are reaped on the way.</summary>
    private List<Status> Alive()
    {
        lock (_earlier)
        {
            var ids = ProcessIds().ToList();
            _earlier.IntersectWith(ids);
            var children = ids.Where(id => !_earlier.Contains(id)).Select(StatusOf).OfType<Status>().ToLookup(process => process.Parent);
            var found = children[Environment.ProcessId].Where(child => child.Id == First || waitpid(child.Id, 0, NoHang) != child.Id)
                .ToList();
            for (var k = 0; k < found.Count; k++)
                found.AddRange(children[found[k].Id]);
            return found;
        }
    }

    [LibraryImport("libc")] private static partial int prctl(int option, nint second, nint third, nint fourth, nint fifth);
    [LibraryImport("libc")] private static partial int waitpid(int id, nint status, int options);
    [LibraryImport("libc")] private static partial int getrusage(int who, [Out] long[] usage);

    private sealed record Status(int Id, int Parent, long Bytes, double CpuSeconds);
}
