using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using ScClust.Grains.Workers;

namespace ScClust.Silo.Cluster;

internal static class Telemetry
{
    /// <summary>Logs as JSON lines; metrics and traces only if OpenTelemetry's own variable names a collector.</summary>
    public static void AddTelemetry(this WebApplicationBuilder builder, string deployment)
    {
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter("ScClust", LogLevel.Information)
            .AddConfiguration(builder.Configuration.GetSection("Logging"))
            .AddJsonConsole(options => (options.TimestampFormat, options.UseUtcTimestamp) = ("O", true));
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT"))) return;

        // The exporter reads its settings from the configuration.
        builder.Configuration.AddInMemoryCollection(new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable()
            .Where(setting => setting.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("scclust-silo", serviceNamespace: deployment))
            .WithMetrics(
                metrics => metrics.AddMeter(StepRunner.TelemetryName, "Microsoft.Orleans", "System.Runtime").AddOtlpExporter())
            .WithTracing(traces => traces.AddSource(StepRunner.TelemetryName, "Microsoft.Orleans.Application").AddOtlpExporter());
    }
}
