using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Dashboard;

namespace ScClust.Silo.Cluster;

/// <summary>The probes, and the dashboard. Each has a port of its own, and nothing listens unless one is given.</summary>
internal static class WebEndpoints
{
    public static void AddWebEndpoints(this WebApplicationBuilder builder, SiloSettings settings)
    {
        builder.Services.AddRouting();
        if (settings is { HealthPort: null, DashboardPort: null })
        {
            builder.Services.AddSingleton<IServer, NoServer>();
            return;
        }
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            if (settings.HealthPort is { } health) kestrel.Listen(settings.Address, health);
            if (settings.DashboardPort is { } dashboard) kestrel.Listen(IPAddress.Loopback, dashboard);
        });
    }

    public static void MapWebEndpoints(this WebApplication host, SiloSettings settings)
    {
        var silo = host.Services.GetRequiredService<ISiloStatusOracle>();
        bool? Probe(PathString path) => path.Value switch
        {
            "/healthz" => silo.CurrentStatus != SiloStatus.Dead,
            "/readyz" => silo.CurrentStatus == SiloStatus.Active && !host.Lifetime.ApplicationStopping.IsCancellationRequested,
            _ => null,
        };

        // The dashboard has no login, so the port that a request came in on decides, not anything that it says.
        host.MapWhen(request => request.Connection.LocalPort != settings.DashboardPort, probes => probes.Run(request =>
        {
            request.Response.StatusCode = Probe(request.Request.Path) switch { true => 200, false => 503, null => 404 };
            return Task.CompletedTask;
        }));
        host.UseRouting();
        if (settings.DashboardPort is not null) host.MapOrleansDashboard();
    }

    /// <summary>Kestrel with no endpoint would open a default one.</summary>
    private sealed class NoServer : IServer
    {
        public IFeatureCollection Features { get; } = new FeatureCollection();

        public Task StartAsync<TContext>(IHttpApplication<TContext> application, CancellationToken cancellationToken)
            where TContext : notnull => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public void Dispose()
        {
        }
    }
}
