using Orleans.Concurrency;
using Orleans.Placement;
using ScClust.Grains.Steps;

namespace ScClust.Grains.Workers;

/// <summary>
/// Holds the steps under way for its key, so that asking twice runs a step once. It keeps no state worth saving. The job's
/// placement hint says where it lives; the random strategy is merely one that obeys hints.
/// </summary>
internal abstract class WorkerGrain(StepRunner runner) : Grain, IWorkerGrain
{
    private static readonly TimeSpan Wait = TimeSpan.FromSeconds(5);

    // A queued step that nobody has asked about for this long belongs to a job that was cancelled or lost.
    private static readonly TimeSpan Lease = 3 * Wait;

    private readonly Dictionary<Order, Attempt> _attempts = [];

    public async Task<StepOutcome> RunAsync(Order order)
    {
        if (!_attempts.TryGetValue(order, out var attempt)) _attempts[order] = attempt = new(order, runner);
        attempt.Renew();
        await attempt.Outcome.WaitUpToAsync(Wait);
        if (!attempt.Outcome.IsCompleted) return new(StepState.Pending, Threads: runner.Threads);

        _attempts.Remove(order);
        return await attempt.Outcome with { Threads = runner.Threads };
    }

    // A stopping silo drains: steps that have begun are finished, and the others are left for another silo.
    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        foreach (var attempt in _attempts.Values) attempt.Withdraw();
        return Task.WhenAll(_attempts.Values.Select(attempt => attempt.Outcome)).WaitAsync(cancellationToken);
    }

    private sealed class Attempt
    {
        private long _wantedUntil;

        public Attempt(Order order, StepRunner runner)
        {
            Renew();
            Outcome = runner.RunAsync(order, wanted: () => Environment.TickCount64 < Volatile.Read(ref _wantedUntil));
        }

        public Task<StepOutcome> Outcome { get; }

        public void Withdraw() => Volatile.Write(ref _wantedUntil, 0);

        public void Renew() => Volatile.Write(ref _wantedUntil, Environment.TickCount64 + (long)Lease.TotalMilliseconds);
    }
}

[Reentrant, RandomPlacement, GrainType("chunk")]
internal sealed class ChunkGrain(StepRunner runner) : WorkerGrain(runner), IChunkGrain;

[Reentrant, RandomPlacement, GrainType("replicate")]
internal sealed class ReplicateGrain(StepRunner runner) : WorkerGrain(runner), IReplicateGrain;

[Reentrant, RandomPlacement, GrainType("coclustering")]
internal sealed class CoClusteringGrain(StepRunner runner) : WorkerGrain(runner), ICoClusteringGrain;

[Reentrant, RandomPlacement, GrainType("gather")]
internal sealed class GatherGrain(StepRunner runner) : WorkerGrain(runner), IGatherGrain;
