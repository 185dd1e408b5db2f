using ScClust.Grains.Steps;

namespace ScClust.Grains.Workers;

/// <summary>A grain that runs steps.</summary>
[Alias("scclust.IWorkerGrain")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts the step unless it is under way, and waits a few seconds for its end. A step may outlast any time-out, so callers
    /// repeat the call while it answers <see cref="StepState.Pending"/>.
    /// </summary>
    [Alias("Run"), ResponseTimeout("00:00:15")]
    Task<StepOutcome> RunAsync(Order order);
}

/// <summary>Owns one block of cells on one silo, and is named after both: a block moves by getting a new owner.</summary>
[Alias("scclust.IChunkGrain")]
internal interface IChunkGrain : IWorkerGrain;

/// <summary>Owns one subsample replicate.</summary>
[Alias("scclust.IReplicateGrain")]
internal interface IReplicateGrain : IWorkerGrain;

/// <summary>Owns one reduction of a block of the label matrix.</summary>
[Alias("scclust.ICoClusteringGrain")]
internal interface ICoClusteringGrain : IWorkerGrain;

/// <summary>Owns one merge of partial results.</summary>
[Alias("scclust.IGatherGrain")]
internal interface IGatherGrain : IWorkerGrain;
