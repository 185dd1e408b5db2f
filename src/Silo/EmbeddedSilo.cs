using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using ScClust.Grains.Store;

namespace ScClust.Silo;

/// <summary>
/// A cluster of one inside the calling process, with no socket. Job state stays in memory: the command that is run again
/// submits the job again, and the store holds all that was finished.
/// </summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost _host;

    private EmbeddedSilo(IHost host) => _host = host;

    public IGrainFactory Grains => _host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedSilo> StartAsync(IArtifactStore store, SiloResources resources)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, CallerOwnsSignals>();
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .WithoutSockets()
            .AddMemoryGrainStorageAsDefault(options => options.NumStorageGrains = 1)
            .UseInMemoryReminderService()
            .AddEngine(store, resources)
            // No message can be lost here, and a laptop that slept has not failed.
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7)));
        var host = builder.Build();
        await host.StartAsync();
        return new(host);
    }

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }

    /// <summary>The default lifetime would stop the silo on Ctrl+C, under the feet of the command.</summary>
    private sealed class CallerOwnsSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
