using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Dashboard;
using Orleans.Serialization;
using Orleans.Storage;

namespace ScClust.Silo.Cluster;

/// <summary>A member of a deployment: membership and reminders in Azure tables, job state and artifacts in blobs.</summary>
internal static class ClusterSilo
{
    // How long a stopping silo waits for the steps that it has begun. Kubernetes' grace period must be longer.
    private static readonly TimeSpan Drain = TimeSpan.FromMinutes(4);

    /// <summary>Runs until it is told to stop, by the token or by a signal.</summary>
    /// <param name="flags">Settings that override the environment and appsettings.json.</param>
    /// <param name="stop">Starts the draining.</param>
    public static async Task RunAsync(Dictionary<string, string?> flags, CancellationToken stop)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { Args = [] });
        builder.Configuration.AddJsonFile("appsettings.json", optional: true).AddEnvironmentVariables("SCCLUST_")
            .AddInMemoryCollection(flags);
        var settings = SiloSettings.From(builder.Configuration);
        var storage = new AzureStorage(settings.Deployment, Environment.GetEnvironmentVariable(AzureStorage.Variable));
        settings.Resources.LimitProcess();
        await storage.CreateDeploymentAsync(stop);

        builder.AddTelemetry(settings.Deployment);
        builder.AddWebEndpoints(settings);
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = Drain + TimeSpan.FromSeconds(30));
        builder.UseOrleans(silo => Configure(silo, settings, storage, builder.Configuration));
        await using var host = builder.Build();
        host.MapWebEndpoints(settings);
        await host.RunAsync(stop);
    }

    private static void Configure(
        ISiloBuilder silo, SiloSettings settings, AzureStorage storage, ConfigurationManager configuration)
    {
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = settings.Deployment)
            .Configure<EndpointOptions>(options =>
            {
                (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) =
                    (settings.Address, settings.Port, settings.GatewayPort);
                options.SiloListeningEndpoint = new IPEndPoint(settings.Address, settings.Port);
                options.GatewayListeningEndpoint = new IPEndPoint(settings.Address, settings.GatewayPort);
            })
            .Configure<ClusterMembershipOptions>(configuration.GetSection("Membership").Bind)
            .Configure<GrainCollectionOptions>(options => options.DeactivationTimeout = Drain)
            .UseAzureStorageClustering(options => options.TableServiceClient = storage.Tables)
            .UseAzureTableReminderService(options => options.TableServiceClient = storage.Tables)
            .AddAzureBlobGrainStorageAsDefault(builder => builder.Configure<Serializer>((options, serializer) =>
            {
                (options.BlobServiceClient, options.ContainerName) = (storage.Blobs, storage.JobsContainer);

                // The default JSON would store CLR type names, which a later version could not change.
                options.GrainStorageSerializer = new OrleansGrainStorageSerializer(serializer);
            }))
            .AddActivityPropagation()
            .AddEngine(new BlobArtifactStore(storage.ArtifactsContainer), settings.Resources);
        if (settings.Tls is { } tls) silo.UseTls(tls.ForSilo);
        if (settings.DashboardPort is not null) silo.AddDashboard();
    }
}
