using Orleans.Concurrency;

namespace ScClust.Grains.Jobs;

/// <summary>
/// One run of a workflow. Every call is short: a client that waited on a lost silo would learn of it only by time-out.
/// </summary>
[Alias("scclust.IJobGrain")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>
    /// Stores the request and starts it, unless it is running. A job that has ended is replayed, skipping what exists.
    /// </summary>
    [Alias("Start")]
    Task StartAsync(JobRequest request);

    /// <summary>
    /// Answers when the job ends or after <paramref name="patience"/> (at most a few seconds), whichever is first.
    /// </summary>
    [Alias("Status"), AlwaysInterleave]
    Task<JobStatus> StatusAsync(TimeSpan patience);

    /// <summary>The description that came with the request; empty if there is no such job.</summary>
    [Alias("Description"), AlwaysInterleave]
    Task<string> DescriptionAsync();

    /// <summary>The keys of the job's inputs, and of the steps that it has asked for.</summary>
    [Alias("Used"), AlwaysInterleave]
    Task<string[]> UsedAsync();

    [Alias("Cancel")]
    Task CancelAsync();

    /// <summary>Cancels the job and removes its record.</summary>
    [Alias("Forget")]
    Task ForgetAsync();
}
