using ScClust.Grains.Store;

namespace ScClust.Grains.Jobs;

/// <summary>
/// A method's recipe. It is replayed from the top after any interruption, so it must ask for the same steps each time. It runs on
/// the job grain's scheduler: it decides, and leaves all arithmetic to steps.
/// </summary>
internal abstract record Workflow
{
    /// <summary>Gives the key of the result.</summary>
    public abstract Task<ArtifactKey> RunAsync(JobContext job);
}
