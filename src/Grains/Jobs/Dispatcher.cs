using ScClust.Formats;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Grains.Workers;

namespace ScClust.Grains.Jobs;

/// <summary>Sees the steps of one replay through on their grains, with bounded retries. The first fault stops them all.</summary>
internal sealed class Dispatcher(IGrainFactory grains, CancellationToken cancellation) : IDisposable
{
    // A step that fails by itself will most likely fail again. A lost silo takes the cluster up to a minute to notice.
    private const int MaxFailures = 3, MaxLostCalls = 12;
    private const int MaxInFlight = 64;

    private readonly SemaphoreSlim _inFlight = new(MaxInFlight);
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    /// <summary>The fault that stopped the replay; the other steps merely report being cancelled.</summary>
    public Exception? Fault { get; private set; }

    public async Task<(ArtifactKey Key, StepOutcome Outcome)> RunAsync<T>(Step<T> step) where T : class
    {
        var order = Catalogue.Write(step);
        var (key, stop) = (order.Key(), _stop.Token);
        await _inFlight.WaitAsync(stop);
        try
        {
            return (key, await SeeThroughAsync(step.Worker(grains, key), order, stop));
        }
        catch (Exception fault) when (!stop.IsCancellationRequested)
        {
            Fault = fault;
            _stop.Cancel();
            throw;
        }
        finally
        {
            _inFlight.Release();
        }
    }

    // The source is not disposed: branches of a failed workflow may still look at it.
    public void Dispose() => _stop.Cancel();

    private static async Task<StepOutcome> SeeThroughAsync(IWorkerGrain worker, Order order, CancellationToken stop)
    {
        for (int failures = 0, lostCalls = 0; ;)
        {
            stop.ThrowIfCancellationRequested();
            StepOutcome outcome;
            try
            {
                outcome = await worker.RunAsync(order).WaitAsync(stop);
            }
            catch (Exception lost) when (!stop.IsCancellationRequested)
            {
                if (++lostCalls == MaxLostCalls) throw new StepFailedException(order, lostCalls, Faults.Describe(lost));
                await Task.Delay(Backoff(lostCalls), stop);
                continue;
            }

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

    private static TimeSpan Backoff(int tries) => TimeSpan.FromMilliseconds(Math.Min(100 << tries, 15_000));
}

internal sealed class StepFailedException(Order order, int tries, string cause) : Exception($"Step {order.Kind} failed {tries} times. {cause}");
