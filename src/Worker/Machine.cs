using System.Globalization;
using System.Runtime.InteropServices;

namespace Quadrille.Worker;

/// <summary>The cores and memory that this process was granted. .NET itself reads the cgroup limits and the processor affinity.</summary>
internal static class Machine
{
    public static int Cores => GrantedCores(Environment.ProcessorCount, Environment.GetEnvironmentVariable);

    public static string CpuModel =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim() : null)
        ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
        ?? RuntimeInformation.ProcessArchitecture.ToString();

    /// <summary>More slots than cores is the user's word that there are that many.</summary>
    public static WorkerInfo Describe(int slots)
    {
        var host = string.Concat(Environment.MachineName.Take(60).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        var memory = GrantedMemory(ContainerMemory.Limit, Cores, Environment.GetEnvironmentVariable);
        return new WorkerInfo($"{host}-{Environment.ProcessId}-{Guid.NewGuid().ToString("N")[..6]}", Product.Version, slots, Math.Max(slots, Cores), memory, CpuModel);
    }

    /// <summary>Slurm does not always confine a job to what it granted.</summary>
    public static int GrantedCores(int visible, Func<string, string?> environment) =>
        (int)Math.Min(visible, Number(environment("SLURM_CPUS_PER_TASK")) ?? Number(environment("SLURM_CPUS_ON_NODE")) ?? visible);

    public static long GrantedMemory(long visible, int cores, Func<string, string?> environment) =>
        Math.Min(visible, (Number(environment("SLURM_MEM_PER_NODE")) ?? cores * Number(environment("SLURM_MEM_PER_CPU"))) << 20 ?? visible);

    private static long? Number(string? text) => long.TryParse(text, CultureInfo.InvariantCulture, out var value) && value > 0 ? value : null;
}
