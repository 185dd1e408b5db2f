using ScClust.Formats;

namespace ScClust.Silo.Cluster;

/// <summary>
/// A setting of a silo: a flag, a key of appsettings.json, and the variable SCCLUST_ plus that key with __ for the colon.
/// </summary>
/// <param name="Name">The flag.</param>
/// <param name="Key">The key.</param>
/// <param name="Placeholder">Stands for the value in the help; null for a switch.</param>
/// <param name="Description">For the help.</param>
internal sealed record SiloFlag(string Name, string Key, string? Placeholder, string Description)
{
    public static readonly SiloFlag
        Deployment =
            new("--deployment", "Silo:Deployment", "NAME", $"The cluster to join; {AzureStorage.Variable} names its storage"),
        Address = new("--address", "Silo:Address", "IP", "The address to listen on and to advertise; by default loopback"),
        Port = new("--port", "Silo:Port", "P", "The port for other silos; by default 11111"),
        GatewayPort = new("--gateway-port", "Silo:GatewayPort", "P", "The port for clients; by default 30000"),
        HealthPort = new("--health-port", "Silo:HealthPort", "P", "Serve /healthz and /readyz on this port"),
        DashboardPort =
            new("--dashboard-port", "Silo:DashboardPort", "P", "Serve the Orleans dashboard on this port of loopback"),
        Tls = new("--tls", "Tls", "DIR", "The folder with ca.crt, tls.crt and tls.key"),
        Insecure = new("--insecure", "Silo:Insecure", null, "Listen beyond loopback without TLS"),
        Threads = new("--threads", "Silo:Threads", "N", "Compute threads; by default the CPUs allotted"),
        Memory = new("--memory", "Silo:Memory", "SIZE", "The most memory for data, such as 4G; by default what the machine has");

    public static SiloFlag[] All =>
        [Deployment, Address, Port, GatewayPort, HealthPort, DashboardPort, Tls, Insecure, Threads, Memory];

    /// <summary>The settings that a command line gives, by key. Unlike .NET's own provider it refuses a misspelt flag.</summary>
    public static Dictionary<string, string?> Parse(string[] arguments)
    {
        var settings = new Dictionary<string, string?>();
        for (var rest = new Queue<string>(arguments); rest.TryDequeue(out var argument);)
        {
            var parts = argument.Split('=', 2);
            var flag = Array.Find(All, flag => flag.Name == parts[0])
                ?? throw new InputException(
                    $"There is no option {parts[0]}. A silo takes {string.Join(", ", All.Select(flag => flag.Name))}.");
            settings[flag.Key] = parts is [_, var value] ? value
                : flag.Placeholder is null ? "true"
                : rest.TryDequeue(out var next) ? next
                : throw new InputException($"{flag.Name} needs a value.");
        }
        return settings;
    }
}
