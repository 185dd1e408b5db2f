using System.Diagnostics;
using Microsoft.Extensions.Logging;
using ScClust.Formats;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Workers;

/// <summary>Runs steps on this silo, skipping those whose result exists.</summary>
internal sealed partial class StepRunner(Catalogue catalogue, Artifacts artifacts, ComputeThreads threads, ILogger<StepRunner> logger)
{
    /// <summary>Queues a step. It is dropped, and reported as pending, if nobody wants it any more when its turn comes.</summary>
    public Task<StepOutcome> RunAsync(Order order, Func<bool> wanted) =>
        threads.RunAsync(() => wanted() ? Run(order) : new(StepState.Pending));

    private StepOutcome Run(Order order)
    {
        var (key, start) = (order.Key(), Stopwatch.GetTimestamp());
        try
        {
            if (artifacts.Contains(key)) return new(StepState.Reused);
            catalogue.Read<Step>(order).Execute(new(artifacts, key));
            return new(StepState.Computed, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        catch (InputException refusal)
        {
            return new(StepState.Refused, Cause: refusal.Message);
        }
        catch (DamagedArtifactException damage)
        {
            return new(StepState.InputDamaged, Cause: damage.Cause, DamagedKey: damage.Key.ToString());
        }
        catch (Exception error)
        {
            LogFailure(order.Kind, key, error);
            return new(StepState.Failed, Cause: Faults.Describe(error));
        }
    }

    [LoggerMessage(LogLevel.Warning, "Step {Kind} {Key} failed")]
    private partial void LogFailure(string kind, ArtifactKey key, Exception error);
}
