using Quadrille.Worker;

namespace Quadrille.Tests.Worker;

public sealed class MachineTests
{
    [Theory]
    [InlineData("", 64, 256_000)]
    [InlineData("SLURM_CPUS_ON_NODE=16 SLURM_MEM_PER_NODE=8000", 16, 8000)]
    [InlineData("SLURM_CPUS_ON_NODE=16 SLURM_CPUS_PER_TASK=4 SLURM_MEM_PER_CPU=1000", 4, 4000)]
    [InlineData("SLURM_CPUS_PER_TASK=128 SLURM_MEM_PER_NODE=0", 64, 256_000)]
    public void Slurm_s_grant_lowers_the_cores_and_the_memory(string variables, int cores, long mebibytes)
    {
        var environment = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        Assert.Equal(cores, Machine.GrantedCores(64, environment.GetValueOrDefault));
        Assert.Equal(mebibytes << 20, Machine.GrantedMemory(256_000L << 20, cores, environment.GetValueOrDefault));
    }
}
