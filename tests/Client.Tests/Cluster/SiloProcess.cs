using System.Net;
using System.Text.Json.Nodes;

namespace ScClust.Client.Tests.Cluster;

/// <summary>The three ports of a silo, which its successor takes over.</summary>
internal sealed record SiloPorts(int Silo, int Gateway, int Health)
{
    public static SiloPorts Free() => new(Azurite.FreePort(), Azurite.FreePort(), Azurite.FreePort());
}

/// <summary>A real silo, as its logs and probes show it.</summary>
internal sealed record SiloProcess(Child Process, SiloPorts Ports)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>The fields of each log line so far.</summary>
    private IEnumerable<JsonNode> Events(string word) =>
        Process.Lines.Where(line => line.Contains(word)).Select(line => JsonNode.Parse(line)!["State"]!);

    /// <summary>The keys of the steps of one kind that it has computed.</summary>
    public string[] Computed(string kind = "cluster-replicates") =>
        [.. Events($"Computed {kind}/").Select(fields => (string)fields["Key"]!)];

    public bool Drove(string job) => Events($"Driving job {job}").Any();

    /// <summary>The status of a GET, or null if nothing listens.</summary>
    public static async Task<HttpStatusCode?> GetAsync(int port, string path)
    {
        try
        {
            using var response = await Http.GetAsync($"http://127.0.0.1:{port}{path}");
            return response.StatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    public async Task UntilReadyAsync()
    {
        for (var tries = 0; await GetAsync(Ports.Health, "/readyz") != HttpStatusCode.OK; tries++, await Task.Delay(100))
            Assert.True(!Process.HasExited && tries < 1800,
                Process.HasExited ? $"{await Process.EndAsync()}" : "The silo did not get ready.");
    }
}
