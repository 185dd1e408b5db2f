using System.CommandLine;
using ScClust.Client.Options;
using ScClust.Silo.Cluster;

namespace ScClust.Client.Commands;

internal static class SiloCommand
{
    public static Command Create()
    {
        var command = new DocumentedCommand(
            "silo", "Run a member of a cluster until it is stopped. It logs JSON lines to standard output.",
            "scclust silo --deployment lab",
            "scclust silo --deployment lab --address 10.0.0.4 --tls certificates/silo --health-port 8080");
        var options = SiloFlag.All.ToDictionary(flag => flag.Key, Option (flag) => flag.Placeholder is null
            ? Flag.Switch(flag.Name, flag.Description)
            : Flag.Text(flag.Name, flag.Placeholder, flag.Description));
        command.AddRange(options.Values);

        // Only flags that were given may override the environment.
        command.SetAction((parsed, stop) => ClusterSilo.RunAsync(
            options.Where(option => parsed.GetResult(option.Value) is { Implicit: false })
                .ToDictionary(
                    option => option.Key, option => parsed.GetResult(option.Value)!.GetValueOrDefault<object>().ToString()),
            stop));
        return command;
    }
}
