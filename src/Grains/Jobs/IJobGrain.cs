using Orleans.Concurrency;
using ScClust.Grains.Steps;

namespace ScClust.Grains.Jobs;

/// <summary>One run of a workflow. Every call is short: a client that waited on a lost silo would learn of it only by time-out.</summary>
[Alias("scclust.IJobGrain")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Stores the request and starts it, unless it is running. A job that has ended is replayed, skipping what exists.</summary>
    [Alias("Submit")]
    Task SubmitAsync(Order workflow);

    /// <summary>Answers when the job ends or after <paramref name="patience"/> (at most a few seconds), whichever is first.</summary>
    [Alias("Status"), AlwaysInterleave]
    Task<JobStatus> StatusAsync(TimeSpan patience);

    [Alias("Cancel")]
    Task CancelAsync();
}
