using System.CommandLine;
using ScClust.Formats;
using ScClust.Silo;
using ScClust.Silo.Cluster;

namespace ScClust.Client.Options;

/// <summary>Where and with what a job runs. None of these changes its result.</summary>
internal static class EngineFlags
{
    public static readonly Option<int> Threads = Flag.Whole("--threads", "Compute threads", Environment.ProcessorCount, 1, 1024);

    public static readonly Option<long?> Memory = Flag.Parsed(
        "--memory", "SIZE", "The most memory for data, such as 4G; by default what the machine has", MemorySize.Expected,
        text => MemorySize.Parse(text) is { } bytes ? (true, bytes) : (false, (long?)null));

    public static readonly Option<string?> Store =
        Flag.Text("--store", "PATH", "The folder for intermediate results; by default DIR/store");

    public static readonly Option<string?> Deployment = Flag.Text(
        "--deployment", "NAME", $"The cluster of silos to use; {AzureStorage.Variable} names its storage");

    public static readonly Option<string?> Tls = Flag.Text(
        "--tls", "DIR", $"The folder with ca.crt, tls.crt and tls.key for that cluster; by default {MutualTls.Variable}");

    public static readonly Option<bool> Detach =
        Flag.Switch("--detach", "Submit to the deployment, print the job's id and return");

    public static Option[] All => [Threads, Memory, Store, Deployment, Tls, Detach];

    /// <summary>Refuses options that would have no effect.</summary>
    public static void Check(ParseResult parsed)
    {
        var remote = parsed.GetValue(Deployment) is not null;
        Option[] idle = remote ? [Store] : [Tls, Detach];
        if (idle.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException(remote
                ? $"{given.Name} is for runs on this machine, and a deployment has its own. Leave it out."
                : $"{given.Name} is for runs on a cluster. Add --deployment NAME, or leave it out.");
    }

    public static SiloResources Resources(ParseResult parsed) =>
        SiloResources.For(parsed.GetValue(Threads), parsed.GetValue(Memory)) with { Additions = Invocation.AdditionsOf(parsed) };
}
