using Orleans.Runtime.Placement;
using ScClust.Formats;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Grains.Workers;

namespace ScClust.Grains.Jobs;

/// <summary>Sees the steps of one replay through on their grains, with bounded retries. The first fault stops them all.</summary>
/// <param name="grains">The cluster.</param>
/// <param name="slots">Where and when steps run.</param>
/// <param name="used">Collects the key of every step.</param>
/// <param name="cancellation">Stops the replay.</param>
internal sealed class Dispatcher(IGrainFactory grains, SiloSlots slots, HashSet<string> used, CancellationToken cancellation)
    : IDisposable
{
    // A step that fails by itself will most likely fail again. A lost silo takes the cluster up to a minute to notice.
    private const int MaxFailures = 3, MaxLostCalls = 12;

    private readonly Dictionary<ArtifactKey, Task<StepOutcome>> _asked = [];
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    /// <summary>The fault that stopped the replay; the other steps merely report being cancelled.</summary>
    public Exception? Fault { get; private set; }

    public async Task<(ArtifactKey Key, StepOutcome Outcome)> RunAsync<T>(Step<T> step) where T : class
    {
        var order = Catalogue.Write(step);
        var (key, stop) = (order.Key(), _stop.Token);
        if (_asked.TryGetValue(key, out var earlier)) return (key, await earlier with { State = StepState.Reused, Seconds = 0 });
        used.Add(key.ToString());
        try
        {
            return (key, await (_asked[key] = SeeThroughAsync(step, order, key, stop)));
        }
        catch (Exception fault) when (!stop.IsCancellationRequested && fault is not DamagedArtifactException)
        {
            // After damage the other steps go on, so that each can find what else the next replay must mend.
            Fault = fault;
            _stop.Cancel();
            throw;
        }
    }

    // The source is not disposed: branches of a failed workflow may still look at it.
    public void Dispose() => _stop.Cancel();

    private async Task<StepOutcome> SeeThroughAsync(Step step, Order order, ArtifactKey key, CancellationToken stop)
    {
        for (int failures = 0, lostCalls = 0; ;)
        {
            stop.ThrowIfCancellationRequested();
            var silo = await slots.AcquireAsync(step.HomeBlock()).WaitAsync(stop);
            StepOutcome outcome;
            try
            {
                outcome = await RunOnAsync(silo, step.Worker(grains, key, silo), order, stop);
            }
            catch (Exception lost) when (!stop.IsCancellationRequested)
            {
                slots.Release(silo, lost: true);
                if (++lostCalls == MaxLostCalls) throw new StepFailedException(order, lostCalls, Faults.Describe(lost));
                await Task.Delay(Backoff(lostCalls), stop);
                continue;
            }

            slots.Release(silo, lost: false);
            switch (outcome.State)
            {
                case StepState.Computed or StepState.Reused:
                    return outcome;
                case StepState.Refused:
                    throw new InputException(outcome.Cause);
                case StepState.InputDamaged:
                    throw new DamagedArtifactException(ArtifactKey.Parse(outcome.DamagedKey), outcome.Cause);
                case StepState.Failed:
                    if (++failures == MaxFailures) throw new StepFailedException(order, failures, outcome.Cause);
                    await Task.Delay(Backoff(failures), stop);
                    break;
            }
        }
    }

    private async Task<StepOutcome> RunOnAsync(SiloAddress silo, IWorkerGrain worker, Order order, CancellationToken stop)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        while (true)
        {
            var outcome = await worker.RunAsync(order).WaitAsync(stop);
            slots.Heard(silo, outcome.Threads);
            if (outcome.State != StepState.Pending) return outcome;
        }
    }

    private static TimeSpan Backoff(int tries) => TimeSpan.FromMilliseconds(Math.Min(100 << tries, 15_000));
}

internal sealed class StepFailedException(Order order, int tries, string cause)
    : Exception($"Step {order.Kind} failed {tries} times. {cause}");
