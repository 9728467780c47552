namespace Quadrille.Worker;

/// <summary>In a container, .NET keeps its heap to three quarters of the memory limit, and reports that as all there is.</summary>
internal static class ContainerMemory
{
    private const double Mebibyte = 1 << 20;

    /// <summary>The memory of the container or the machine, unless the user has given the heap a limit of its own.</summary>
    public static long Limit { get; } = ReadLimit();

    /// <summary>Lets the heap of this process use the whole limit.</summary>
    public static void Claim()
    {
        if (Limit <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            return;
        AppContext.SetData("GCHeapHardLimit", (ulong)Limit);
        GC.RefreshMemoryLimit();
    }

    private static long ReadLimit()
    {
        var memory = GC.GetGCMemoryInfo();
        if (memory.TotalAvailableMemoryBytes >= memory.HighMemoryLoadThresholdBytes || HasOwnHeapLimit())
            return memory.TotalAvailableMemoryBytes;
        // The threshold is a known percentage of the true limit, which the runtime has read from the cgroup.
        var percent = (long)GC.GetConfigurationVariables()["GCHighMemPercent"];
        return (long)(Math.Round(memory.HighMemoryLoadThresholdBytes * 100.0 / percent / Mebibyte) * Mebibyte);
    }

    private static bool HasOwnHeapLimit() =>
        Environment.GetEnvironmentVariables().Keys.Cast<string>().Any(name => name.Contains("GCHeapHardLimit", StringComparison.Ordinal));
}
