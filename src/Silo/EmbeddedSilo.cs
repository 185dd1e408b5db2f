using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using ScClust.Grains.Store;

namespace ScClust.Silo;

/// <summary>
/// A cluster of one inside the calling process, with no socket. Job state stays in memory: the command that is run again
/// submits the job again, and the store holds all that was finished.
/// </summary>
internal static class EmbeddedSilo
{
    public static Task<HostedGrains> StartAsync(IArtifactStore store, SiloResources resources) =>
        HostedGrains.StartAsync(builder => builder.UseOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .WithoutSockets()
            .AddMemoryGrainStorageAsDefault(options => options.NumStorageGrains = 1)
            .UseInMemoryReminderService()
            .AddEngine(store, resources)
            // No message can be lost here, and a laptop that slept has not failed.
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7))
            // There is no other silo to drain for, and an interrupted command should end at once.
            .Configure<GrainCollectionOptions>(options => options.DeactivationTimeout = TimeSpan.FromMilliseconds(200))));
}
