using Orleans.Concurrency;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Jobs;

[GenerateSerializer, Immutable, Alias("scclust.JobEntry")]
internal sealed record JobEntry(
    [property: Id(0)] string Id, [property: Id(1)] string Owner, [property: Id(2)] string Title,
    [property: Id(3)] DateTime Submitted);

/// <summary>The jobs of a deployment. There is one such grain, so a submission and a deletion never overlap.</summary>
[Alias("scclust.IJobListGrain")]
internal interface IJobListGrain : IGrainWithStringKey
{
    /// <summary>Starts the job that the request names. Gives the reason if it is refused, and otherwise null.</summary>
    [Alias("Submit")]
    Task<string?> SubmitAsync(JobRequest request);

    /// <summary>Oldest first.</summary>
    [Alias("List"), AlwaysInterleave]
    Task<JobEntry[]> ListAsync();

    /// <summary>Removes a job and the artifacts that no other job has used. Gives their number.</summary>
    [Alias("Delete"), ResponseTimeout("00:10:00")]
    Task<int> DeleteAsync(string id);
}

internal static class JobList
{
    public static IJobListGrain Jobs(this IGrainFactory grains) => grains.GetGrain<IJobListGrain>("jobs");
}

[GenerateSerializer, Alias("scclust.JobListRecord")]
internal sealed record JobListRecord
{
    [Id(0)] public int FormatVersion { get; init; } = 1;

    [Id(1)] public JobEntry[] Jobs { get; init; } = [];
}

[GrainType("joblist")]
internal sealed class JobListGrain(
    [PersistentState("jobs")] IPersistentState<JobListRecord> stored, Catalogue catalogue, IArtifactStore store)
    : Grain, IJobListGrain
{
    private const int MostJobs = 2000, MostJobsPerOwner = 200, DeletionsAtOnce = 16;

    public async Task<string?> SubmitAsync(JobRequest request)
    {
        if (request.Problem(catalogue) is { } problem) return problem;
        var id = request.JobId();
        var others = Array.FindAll(stored.State.Jobs, job => job.Id != id);
        if (others.Length >= MostJobs || others.Count(job => job.Owner == request.Owner) >= MostJobsPerOwner)
            return $"A deployment keeps {MostJobs} jobs, {MostJobsPerOwner} for each user. "
                + "Remove some with 'scclust jobs delete'.";

        await stored.ReplaceAsync(
            stored.State with { Jobs = [.. others, new(id, request.Owner, request.Title, DateTime.UtcNow)] }, this);
        await Job(id).StartAsync(request);
        return null;
    }

    public Task<JobEntry[]> ListAsync() => Task.FromResult(stored.State.Jobs);

    // The records go last, so a deletion that is cut short can be repeated.
    public async Task<int> DeleteAsync(string id)
    {
        await Job(id).CancelAsync();
        var others = Array.FindAll(stored.State.Jobs, job => job.Id != id);
        var unshared = (await Job(id).UsedAsync()).ToHashSet();
        foreach (var other in others) unshared.ExceptWith(await Job(other.Id).UsedAsync());
        var freed = await Task.Run(() => Free(unshared));
        await Job(id).ForgetAsync();
        await stored.ReplaceAsync(stored.State with { Jobs = others }, this);
        return freed;
    }

    // A step counts as done while its main artifact exists, so those go before their parts.
    private int Free(HashSet<string> steps)
    {
        var doomed = store.List().Where(key => steps.Contains(key.Owner.ToString())).ToLookup(key => key == key.Owner);
        foreach (var keys in new[] { doomed[true], doomed[false] })
            Parallel.ForEach(keys, new() { MaxDegreeOfParallelism = DeletionsAtOnce }, store.Delete);
        return doomed.Sum(keys => keys.Count());
    }

    private IJobGrain Job(string id) => GrainFactory.GetGrain<IJobGrain>(id);
}
