using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Quadrille.Tests.Fixtures;

/// <summary>Passes connections on to a server on loopback, and can hold them up and cut them.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<TcpClient> _ends = new();
    private volatile bool _isHeld;

    public Relay(string url)
    {
        _listener.Start();
        Url = new UriBuilder(url) { Port = ((IPEndPoint)_listener.LocalEndpoint).Port }.ToString();
        _ = AcceptAsync(new Uri(url).Port);
    }

    public string Url { get; }

    public void Hold() => _isHeld = true;

    public void Cut()
    {
        while (_ends.TryDequeue(out var end))
            end.Dispose();
        _isHeld = false;
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task AcceptAsync(int port)
    {
        while (true)
        {
            var client = await _listener.AcceptTcpClientAsync();
            var server = new TcpClient("127.0.0.1", port);
            _ends.Enqueue(client);
            _ends.Enqueue(server);
            _ = PassAsync(client.GetStream(), server.GetStream());
            _ = PassAsync(server.GetStream(), client.GetStream());
        }
    }

    private async Task PassAsync(NetworkStream from, NetworkStream to)
    {
        await using var closing = to;
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer) is > 0 and var count)
        {
            while (_isHeld)
                await Task.Delay(10);
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
