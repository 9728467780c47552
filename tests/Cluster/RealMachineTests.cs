using System.Text;
using System.Text.RegularExpressions;

namespace Quadrille.Tests.Cluster;

/// <summary>Old C libraries, containers, full disks and Slurm.</summary>
public sealed class RealMachineTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void No_native_library_needs_a_newer_glibc_than_Rocky_8_s()
    {
        var libraries = Directory.GetDirectories(Path.Combine(AppContext.BaseDirectory, "runtimes"), "linux-x64")
            .SelectMany(folder => Directory.GetFiles(folder, "*.so*", SearchOption.AllDirectories)).ToList();
        Assert.Contains(libraries, library => library.Contains("sqlite"));
        Assert.DoesNotContain(libraries, library =>
            Regex.Matches(Encoding.Latin1.GetString(File.ReadAllBytes(library)), @"GLIBC_2\.(\d+)").Any(need => Repository.Number(need.Groups[1].Value) > 28));
    }

    [Theory]
    [InlineData("8GiB", 0, "1/1 done")]
    [InlineData("9GiB", 2, "there is 8.00 GiB")]
    public async Task A_container_s_whole_memory_can_be_asked_for(string limit, int code, string said)
    {
        _scratch.Write("s.yaml", $"instances:\n- generate: {{ family: qubo, n: 5 }}\ngrid: {{ memory-limit: {limit} }}");
        var container = new Dictionary<string, string> { ["DOTNET_GCTotalPhysicalMemory"] = $"0x{8L << 30:x}" };
        using var run = new Spawned(Spawned.Quadrille, ["run", "s.yaml"], _scratch.Folder, container);
        Assert.Contains(said, (await run.ExitAsync()).Expect(code).Error);
    }

    [Fact]
    public async Task A_full_disk_is_named_and_waited_out()
    {
        _scratch.Write("s.yaml", "instances:\n- generate: { family: qubo, n: 50 }\ngrid: { method: heuristic, time-limit: 1s, seed: 1..8 }");
        const string Script = """
            mkdir disk && mount -t tmpfs -o size=16m tmpfs disk
            export QUADRILLE_DB=disk/q.db
            "$0" run s.yaml --slots 1 >/dev/null 2>log &
            until grep -qs ' done' log; do sleep 0.1; done
            cat /dev/zero >disk/filler
            until grep -q 'cannot be written' log; do sleep 0.1; done
            "$0" status
            rm disk/filler
            wait $! && cat log >&2
            """;
        var exit = await UnsharedAsync("sh", "-c", Script, Spawned.Quadrille);
        Assert.All([exit.Output, exit.Error], text => Assert.Contains("cannot be written: its disk is full", text));
        Assert.DoesNotContain("No coordinator", exit.Output);
        Assert.Contains("8/8 done", exit.Error);
    }

    [Fact]
    public async Task The_Slurm_script_uses_unequal_nodes_and_carries_a_run_through_requeues()
    {
        var output = (await UnsharedAsync("--net", "--uts", Repository.File("tests/Cluster/private-slurm"), Spawned.Quadrille)).Output;
        Assert.Contains("Every worker has failed", output);
        Assert.Contains("memory: a=4000 b=2000", output);
        Assert.Contains("restarts: 2", output);
        var kept = Regex.Matches(output, @"kept: (\S+)").Select(match => Repository.Number(match.Groups[1].Value)).ToList();
        Assert.True(kept is [> 3, _] && kept[1] > kept[0], output);
    }

    /// <summary>Runs a command with mounts and processes of its own, which end with it.</summary>
    private async Task<Exit> UnsharedAsync(params string[] arguments)
    {
        NamedServers.SkipUnless(Environment.GetEnvironmentVariable("QUADRILLE_TEST_OWN_SERVERS") is not null, "This needs namespaces. Run scripts/test.");
        using (var probe = new Spawned("unshare", ["--mount", "--net", "true"], _scratch.Folder))
            Assert.SkipUnless((await probe.ExitAsync()).Code == 0, "This needs root, to make namespaces.");
        using var process = new Spawned("unshare", ["--pid", "--fork", "--kill-child", "--mount-proc", .. arguments], _scratch.Folder);
        return (await process.ExitAsync(seconds: 600)).Expect(0);
    }
}
