using Azure.Data.Tables;
using ScClust.Silo.Cluster;

namespace ScClust.Client.Tests.Cluster;

/// <summary>
/// Silo processes on loopback with mutual TLS, and their storage. Tests take turns with it, and each asks for the silos it needs.
/// </summary>
public sealed class Deployment : IDisposable
{
    public const string Name = "tests";

    // Failures are noticed in seconds rather than in a minute. A silo evicted by mistake is one more fault to survive.
    private static readonly string[] Impatient =
    [
        "SCCLUST_MEMBERSHIP__PROBETIMEOUT=00:00:02", "SCCLUST_MEMBERSHIP__MINPROBETIMEOUT=00:00:02",
        "SCCLUST_MEMBERSHIP__MAXPROBETIMEOUT=00:00:03", "SCCLUST_MEMBERSHIP__NUMMISSEDPROBESLIMIT=2",
        "SCCLUST_MEMBERSHIP__TABLEREFRESHTIMEOUT=00:00:05", "SCCLUST_MEMBERSHIP__IAMALIVETABLEPUBLISHTIMEOUT=00:00:03",
    ];

    private readonly ScratchFolder _scratch = new();
    private readonly List<SiloProcess> _all = [];
    private readonly Dictionary<int, SiloPorts> _ports = [];
    private Azurite? _azurite;

    internal Azurite Azurite => _azurite!;

    internal AzureStorage Storage => new(Name, Azurite.Connection);

    /// <summary>Every silo that has run.</summary>
    internal SiloProcess[] All => [.. _all];

    internal SiloProcess[] Living => [.. _all.Where(silo => !silo.Process.HasExited)];

    internal string[] ClientFlags => ["--deployment", Name, "--tls", Certificates("user")];

    internal string Certificates(string holder) => _scratch[$"certificates/{holder}"];

    internal static async Task MakeCertificatesAsync(string folder)
    {
        Child.Find("openssl");
        (await Child.RunAsync(Child.Find("sh"), Path.Combine(Repository.Root, "deploy", "make-certificates"), folder,
            "user")).Succeeded();
    }

    /// <summary>Starts silos, or stops them in good order, until there are so many.</summary>
    internal async Task WithSilosAsync(int count)
    {
        if (_azurite is null)
        {
            await MakeCertificatesAsync(_scratch["certificates"]);
            _azurite = await Azurite.StartAsync();
            Environment.SetEnvironmentVariable(AzureStorage.Variable, _azurite.Connection);
        }
        foreach (var spare in Living.Skip(count)) await StopAsync(spare);
        var started = Enumerable.Range(0, count - Living.Length).Select(_ => Start()).ToArray();
        await Task.WhenAll(started.Select(silo => silo.UntilReadyAsync()));
    }

    /// <summary>Starts the only silo of another deployment on the same storage.</summary>
    internal async Task<Child> StartApartAsync(string name)
    {
        var silo = Start(name, SiloPorts.Free());
        try
        {
            await silo.UntilReadyAsync();
            return silo.Process;
        }
        catch
        {
            silo.Process.Dispose();
            throw;
        }
    }

    internal static async Task StopAsync(SiloProcess silo)
    {
        silo.Process.Signal("TERM");
        (await silo.Process.EndAsync()).Succeeded();
    }

    internal bool IsDeclaredDead(SiloProcess silo) => Storage.Tables.GetTableClient("OrleansSiloInstances").Query<TableEntity>()
        .Where(row => row.GetString("Port") == $"{silo.Ports.Silo}").All(row => row.GetString("Status") == "Dead");

    internal Task<Reply> RunAsync(params string[] arguments) => Scclust.RunAsync([.. arguments, .. ClientFlags]);

    public void Dispose()
    {
        foreach (var silo in _all) silo.Process.Dispose();
        _azurite?.Dispose();
        _scratch.Dispose();
    }

    private SiloProcess Start()
    {
        var ports = Enumerable.Range(0, int.MaxValue)
            .Select(slot => _ports.TryGetValue(slot, out var known) ? known : _ports[slot] = SiloPorts.Free())
            .First(ports => Living.All(silo => silo.Ports != ports));
        _all.Add(Start(Name, ports));
        return _all[^1];
    }

    private SiloProcess Start(string name, SiloPorts ports)
    {
        string[] command =
        [
            "silo", "--deployment", name, "--tls", Certificates("silo"), "--threads", "1", "--port", $"{ports.Silo}",
            "--gateway-port", $"{ports.Gateway}", "--health-port", $"{ports.Health}",
        ];
        return new(Scclust.Start(command, Impatient), ports);
    }
}

[CollectionDefinition(nameof(Deployment), DisableParallelization = true)]
public sealed class SharedDeployment : ICollectionFixture<Deployment>;
