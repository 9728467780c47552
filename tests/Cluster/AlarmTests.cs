namespace Quadrille.Tests.Cluster;

[Collection<WaitingClusters>]
public sealed class AlarmTests(PrivateServers servers)
{
    [Fact]
    public async Task An_alarm_of_the_broker_is_named_and_waited_out_on_the_same_connections()
    {
        await using var cluster = await servers.ClusterAsync();
        var sweep = cluster.Db.Scratch.Write("s.yaml", "instances:\n- generate: { family: qubo, n: 8, seed: 1..3 }");
        var worker = cluster.Worker();
        try
        {
            await servers.ControlAsync("ctl", "set_disk_free_limit", "9000000GB");
            var run = cluster.Start("run", sweep, "--slots", "0");
            await Wait.UntilAsync(() => run.Log.Contains("low on disk") && worker.Log.Contains("low on disk"));
            await Wait.UntilAsync(async () => (await cluster.Db.RunAsync("status")).Output.Contains("low on disk"));

            // Long enough for the watchdog to have made new ones.
            var connections = await ConnectionsAsync();
            await Task.Delay(TimeSpan.FromSeconds(18));
            Assert.Equal(connections, await ConnectionsAsync());

            await servers.ControlAsync("ctl", "set_disk_free_limit", "50MB");
            (await run.ExitAsync()).Expect(0);
            Assert.Equal(3, await cluster.Db.CountAsync("status = 'optimal' AND attempts = 1"));
        }
        finally
        {
            await servers.ControlAsync("ctl", "set_disk_free_limit", "50MB");
        }
    }

    private async Task<string[]> ConnectionsAsync() => [.. (await servers.ControlAsync("ctl", "-q", "list_connections", "name")).Split('\n').Order()];
}
