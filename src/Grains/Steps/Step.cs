using ScClust.Grains.Store;
using ScClust.Grains.Workers;

namespace ScClust.Grains.Steps;

/// <summary>
/// A piece of work whose result depends on its fields alone: load, call Numerics, return. It runs on a compute thread.
/// </summary>
internal abstract record Step
{
    public abstract void Execute(StepContext context);

    /// <summary>The grain that runs this step, whose result will have the given key, on the given silo.</summary>
    public abstract IWorkerGrain Worker(IGrainFactory grains, ArtifactKey key, SiloAddress silo);

    /// <summary>The block of cells near which the step had best run, if any.</summary>
    public virtual ArtifactKey? HomeBlock() => null;
}

/// <summary>A step and the type of its result. Derive from one of the four kinds below, which say where it runs.</summary>
internal abstract record Step<TResult> : Step where TResult : class
{
    // The result is published after the parts, so a step whose result exists is whole.
    public sealed override void Execute(StepContext context) => context.SaveResult(Run(context));

    protected abstract TResult Run(StepContext context);
}

/// <summary>Work on one block of cells, run by the grain that owns the block so that it finds the block cached.</summary>
internal abstract record ChunkStep<TResult> : Step<TResult> where TResult : class
{
    public sealed override IWorkerGrain Worker(IGrainFactory grains, ArtifactKey key, SiloAddress silo) =>
        grains.GetGrain<IChunkGrain>($"{Home()}@{silo.ToParsableString()}");

    public sealed override ArtifactKey HomeBlock() => Home();

    /// <summary>The block.</summary>
    protected abstract ArtifactKey Home();
}

/// <summary>The clustering of one subsample, or any other share of work on inputs that all silos hold alike.</summary>
internal abstract record ReplicateStep<TResult> : Step<TResult> where TResult : class
{
    public sealed override IWorkerGrain Worker(IGrainFactory grains, ArtifactKey key, SiloAddress silo) =>
        grains.GetGrain<IReplicateGrain>(key.ToString());
}

/// <summary>The reduction of a block of the label matrix.</summary>
internal abstract record CoClusteringStep<TResult> : Step<TResult> where TResult : class
{
    public sealed override IWorkerGrain Worker(IGrainFactory grains, ArtifactKey key, SiloAddress silo) =>
        grains.GetGrain<ICoClusteringGrain>(key.ToString());
}

/// <summary>Work that brings the chunks' partial results together, in chunk order.</summary>
internal abstract record GatherStep<TResult> : Step<TResult> where TResult : class
{
    public sealed override IWorkerGrain Worker(IGrainFactory grains, ArtifactKey key, SiloAddress silo) =>
        grains.GetGrain<IGatherGrain>(key.ToString());
}
