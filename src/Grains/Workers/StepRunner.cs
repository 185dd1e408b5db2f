using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Workers;

/// <summary>
/// Runs steps on this silo, skipping those whose result exists, and accounts for each in logs, metrics and traces.
/// </summary>
internal sealed partial class StepRunner(
    Catalogue catalogue, Artifacts artifacts, ComputeThreads threads, ILogger<StepRunner> logger)
{
    public const string TelemetryName = "ScClust";

    private static readonly ActivitySource Traces = new(TelemetryName);

    private static readonly Histogram<double> Durations =
        new Meter(TelemetryName).CreateHistogram<double>("scclust.step.duration", "s", "Time per step, by kind and outcome");

    public int Threads => threads.Count;

    /// <summary>Queues a step. It is dropped, and reported as pending, if nobody wants it any more when its turn comes.</summary>
    public Task<StepOutcome> RunAsync(Order order, Func<bool> wanted)
    {
        var caller = Activity.Current?.Context ?? default;
        return threads.RunAsync(() =>
        {
            if (!wanted()) return new(StepState.Pending);
            using var trace = Traces.StartActivity(order.Kind, ActivityKind.Internal, caller);
            var (key, start) = (order.Key(), Stopwatch.GetTimestamp());
            var outcome = Run(order, key) with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
            trace?.SetTag("outcome", outcome.State.ToString());
            Durations.Record(outcome.Seconds, new("kind", order.Kind), new("outcome", outcome.State.ToString()));
            if (outcome.State == StepState.Computed) LogComputed(order.Kind, key, outcome.Seconds);
            return outcome;
        });
    }

    private StepOutcome Run(Order order, ArtifactKey key)
    {
        try
        {
            if (artifacts.Contains(key)) return new(StepState.Reused);
            catalogue.Read<Step>(order).Execute(new(artifacts, key, catalogue.Additions));
            return new(StepState.Computed);
        }
        catch (Exception refusal) when (Faults.IsRefusal(refusal))
        {
            return new(StepState.Refused, Cause: refusal.Message);
        }
        catch (DamagedArtifactException damage)
        {
            LogDamage(damage.Key, damage.Cause);
            return new(StepState.InputDamaged, Cause: damage.Cause, DamagedKey: damage.Key.ToString());
        }
        catch (Exception error)
        {
            LogFailure(order.Kind, key, error);
            return new(StepState.Failed, Cause: Faults.Describe(error));
        }
    }

    [LoggerMessage(LogLevel.Information, "Computed {Kind} {Key} in {Seconds:0.000} s")]
    private partial void LogComputed(string kind, ArtifactKey key, double seconds);

    [LoggerMessage(LogLevel.Warning, "Artifact {Key} {Cause}")]
    private partial void LogDamage(ArtifactKey key, string cause);

    [LoggerMessage(LogLevel.Warning, "Step {Kind} {Key} failed")]
    private partial void LogFailure(string kind, ArtifactKey key, Exception error);
}
