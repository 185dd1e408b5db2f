using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace ScClust.Silo.Cluster;

/// <summary>A command's connection to a deployment.</summary>
internal static class ClusterClient
{
    private const int MostAttempts = 3;

    public static async Task<HostedGrains> ConnectAsync(AzureStorage storage, MutualTls? tls, CancellationToken cancellation)
    {
        var attempts = 0;
        try
        {
            return await HostedGrains.StartAsync(builder => builder.UseOrleansClient(client =>
            {
                client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = storage.Deployment)
                    .UseAzureStorageClustering(options => options.TableServiceClient = storage.Tables)
                    // A call through a lost silo ends only by time-out, so that is short, and callers try again.
                    .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(8))
                    .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(3))
                    .UseConnectionRetryFilter(async (_, stop) =>
                    {
                        await Task.Delay(TimeSpan.FromSeconds(1), stop);
                        return ++attempts < MostAttempts;
                    });
                if (tls is not null) client.UseTls(tls.ForClient);
            }), cancellation);
        }
        catch (OrleansException error)
        {
            throw new IOException(
                $"No silo of deployment '{storage.Deployment}' accepted the connection. Check the name, "
                + "that its silos run and can be reached, and "
                + (tls is null
                    ? "whether they need --tls."
                    : "that they use TLS and your certificate comes from their authority."), error);
        }
    }
}
