using System.Globalization;
using System.Net;
using Microsoft.Extensions.Configuration;
using ScClust.Formats;

namespace ScClust.Silo.Cluster;

/// <summary>A silo's settings, checked. See <see cref="SiloFlag"/> for what they mean.</summary>
internal sealed record SiloSettings(
    string Deployment, IPAddress Address, int Port, int GatewayPort, int? HealthPort, int? DashboardPort, MutualTls? Tls,
    SiloResources Resources)
{
    // The store is across a network, so a silo caches all that it safely can.
    private const int CacheShare = 3;

    public static SiloSettings From(IConfiguration configuration)
    {
        string? Text(SiloFlag flag) => configuration[flag.Key] is { Length: > 0 } text ? text : null;
        InputException Wrong(SiloFlag flag, string expected) =>
            new($"{flag.Name} ({flag.Key}) cannot be '{Text(flag)}'. Give {expected}.");
        int? Whole(SiloFlag flag, int most) => Text(flag) is not { } text ? null
            : int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= 1 && value <= most ? value
            : throw Wrong(flag, $"a whole number from 1 to {most}");

        var deployment = Text(SiloFlag.Deployment)
            ?? throw new InputException("A silo needs the name of its cluster. Add --deployment NAME.");
        if (!IPAddress.TryParse(Text(SiloFlag.Address) ?? "127.0.0.1", out var address) || address.Equals(IPAddress.Any)
            || address.Equals(IPAddress.IPv6Any))
            throw Wrong(SiloFlag.Address, "the one IP address at which other silos and clients reach this machine");
        if (!bool.TryParse(Text(SiloFlag.Insecure) ?? "false", out var insecure)) throw Wrong(SiloFlag.Insecure, "true or false");
        if (!IPAddress.IsLoopback(address) && Text(SiloFlag.Tls) is null && !insecure)
            throw new InputException(
                $"Without TLS, anyone who can reach {address} could run jobs and read results. Add --tls DIR, "
                + "or --insecure on a network that you trust.");

        long? memory = Text(SiloFlag.Memory) is { } size
            ? MemorySize.Parse(size) ?? throw Wrong(SiloFlag.Memory, MemorySize.Expected)
            : null;
        var cache = (memory ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes) / CacheShare;
        var settings = new SiloSettings(
            deployment, address, Whole(SiloFlag.Port, IPEndPoint.MaxPort) ?? 11111,
            Whole(SiloFlag.GatewayPort, IPEndPoint.MaxPort) ?? 30000,
            Whole(SiloFlag.HealthPort, IPEndPoint.MaxPort), Whole(SiloFlag.DashboardPort, IPEndPoint.MaxPort),
            Text(SiloFlag.Tls) is { } folder ? MutualTls.Load(folder) : null,
            new(Whole(SiloFlag.Threads, 1024) ?? Environment.ProcessorCount, cache, memory));
        int?[] ports = [settings.Port, settings.GatewayPort, settings.HealthPort, settings.DashboardPort];
        return ports.OfType<int>().CountBy(port => port).FirstOrDefault(port => port.Value > 1) is { Key: > 0 and var shared }
            ? throw new InputException($"Port {shared} is given twice. Give each purpose a port of its own.")
            : settings;
    }
}
