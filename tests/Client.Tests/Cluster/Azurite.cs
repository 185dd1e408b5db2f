using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace ScClust.Client.Tests.Cluster;

/// <summary>The storage emulator on loopback, with an account of its own, behind relays that can be cut.</summary>
internal sealed class Azurite : IDisposable
{
    private static readonly HashSet<int> Taken = [];

    private readonly Child _process;
    private readonly Relay _blobs = new(FreePort()), _tables = new(FreePort());

    private Azurite(string node, string script) => _process = new(node,
        [
            script, "--disableTelemetry", "--skipApiVersionCheck", "--inMemoryPersistence", "--silent",
            "--blobHost", "127.0.0.1", "--queueHost", "127.0.0.1", "--tableHost", "127.0.0.1",
            "--blobPort", $"{_blobs.Target}", "--tablePort", $"{_tables.Target}", "--queuePort", $"{FreePort()}",
        ], $"AZURITE_ACCOUNTS=tests:{Key}");

    public string Key { get; } = Convert.ToHexStringLower(RandomNumberGenerator.GetBytes(32));

    public string Connection => $"DefaultEndpointsProtocol=http;AccountName=tests;AccountKey={Key};"
        + $"BlobEndpoint=http://127.0.0.1:{_blobs.Port}/tests;TableEndpoint=http://127.0.0.1:{_tables.Port}/tests";

    public static async Task<Azurite> StartAsync()
    {
        var script = Path.Combine(Repository.Root, "deploy", "azurite", "node_modules", "azurite", "dist", "src", "azurite.js");
        var node = Child.Find("node");
        Repository.Require(File.Exists(script), "needs Azurite: npm ci --prefix deploy/azurite");
        var azurite = new Azurite(node, script);
        await azurite._process.UntilAsync(
            () => azurite._process.Lines.Count(line => line.Contains("successfully listening")) == 3);
        return azurite;
    }

    /// <summary>A port below the range of outgoing connections, so that it stays free while a silo restarts.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = RandomNumberGenerator.GetInt32(20_000, 30_000);
            using var probe = new TcpListener(IPAddress.Loopback, port);
            try
            {
                probe.Start();
                lock (Taken) if (Taken.Add(port)) return port;
            }
            catch (SocketException)
            {
            }
        }
    }

    /// <summary>Breaks all connections, and every new one, for a while.</summary>
    public async Task GoAwayAsync(TimeSpan time)
    {
        _blobs.Cut = _tables.Cut = true;
        await Task.Delay(time);
        _blobs.Cut = _tables.Cut = false;
    }

    public void Dispose()
    {
        _blobs.Dispose();
        _tables.Dispose();
        _process.Dispose();
    }

    private sealed class Relay : IDisposable
    {
        private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
        private readonly ConcurrentDictionary<TcpClient, bool> _open = [];

        public Relay(int target)
        {
            Target = target;
            _listener.Start();
            _ = Task.Run(async () =>
            {
                while (true) _ = PassAsync(await _listener.AcceptTcpClientAsync());
            });
        }

        public int Target { get; }

        public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

        public bool Cut
        {
            get;
            set
            {
                field = value;
                foreach (var caller in value ? _open.Keys : []) caller.Dispose();
            }
        }

        public void Dispose() => _listener.Dispose();

        private async Task PassAsync(TcpClient accepted)
        {
            using TcpClient caller = accepted, server = new() { NoDelay = true };
            caller.NoDelay = _open[caller] = true;
            if (!Cut)
            {
                await server.ConnectAsync(IPAddress.Loopback, Target);
                await Task.WhenAny(
                    caller.GetStream().CopyToAsync(server.GetStream()), server.GetStream().CopyToAsync(caller.GetStream()));
            }
            _open.TryRemove(caller, out _);
        }
    }
}
