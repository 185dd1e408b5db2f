using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Runtime.Hosting;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Silo;

/// <summary>
/// A cluster of one inside the calling process, with no socket. Job state stays in memory: the command that is run again
/// submits the job again, and the store holds all that was finished.
/// </summary>
internal static class EmbeddedSilo
{
    private static Waiting? _anticipated;

    /// <summary>Begins the start, which takes about a second, before the store and the resources are known.</summary>
    public static void Anticipate() => _anticipated = new();

    public static Task<HostedGrains> StartAsync(IArtifactStore store, SiloResources resources)
    {
        var silo = Interlocked.Exchange(ref _anticipated, null) ?? new();
        silo.Means.SetResult((store, resources));

        // The first job would otherwise wait for the catalogue's types to load, while a core is idle now.
        _ = Task.Run(typeof(Step).Assembly.GetTypes);
        return silo.Starting;
    }

    private static Task<HostedGrains> HostAsync(Task<(IArtifactStore Store, SiloResources Resources)> means) =>
        HostedGrains.StartAsync(builder => builder.UseOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .WithoutSockets()
            .ConfigureServices(services =>
                services.AddGrainStorage(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, (_, _) => new HeldGrainState()))
            .UseInMemoryReminderService()
            .AddEngine(() => means.Result.Store, () => means.Result.Resources)
            // No message can be lost here, and a laptop that slept has not failed.
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7))
            // There is no other silo to drain for, and an interrupted command should end at once.
            .Configure<GrainCollectionOptions>(options => options.DeactivationTimeout = TimeSpan.FromMilliseconds(200))));

    private sealed class Waiting
    {
        public Waiting() => Starting = Task.Run(() => HostAsync(Means.Task));

        public TaskCompletionSource<(IArtifactStore, SiloResources)> Means { get; } = new();

        public Task<HostedGrains> Starting { get; }
    }
}
