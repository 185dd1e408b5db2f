using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Grains.Workers;

namespace ScClust.Grains.Jobs;

/// <summary>Takes a workflow to its end, replaying it whenever a stored artifact turns out to be damaged.</summary>
internal sealed class JobRun(
    IGrainFactory grains, Catalogue catalogue, Artifacts artifacts, IClusterMembershipService members, ComputeThreads threads)
{
    // What replays do not bring back was made by no step: it is an input. One replay is too few to tell, as steps left
    // over from the last one may still report the old damage.
    private const int MaxRepairs = 3;

    private List<Stage> _stages = [];

    public StageStatus[] Stages => [.. _stages.Select(stage => stage.Status)];

    /// <summary>The keys of the steps asked for so far.</summary>
    public HashSet<string> Used { get; } = [];

    public async Task<JobStatus> RunAsync(Order order, CancellationToken cancellation)
    {
        var damaged = new List<ArtifactKey>();
        while (true)
        {
            using var dispatcher = new Dispatcher(grains, new(ActiveSilos, threads.Count), Used, cancellation);
            try
            {
                var result =
                    await catalogue.Read<Workflow>(order).RunAsync(new(dispatcher, artifacts, catalogue.Additions, _stages = []));
                return new(JobState.Done, Stages, result.ToString());
            }
            catch (Exception error)
            {
                if (cancellation.IsCancellationRequested) return new(JobState.Cancelled, Stages, Cause: "The job was cancelled.");
                var fault = dispatcher.Fault ?? error;

                if (fault is DamagedArtifactException damage && damaged.Count(key => key == damage.Key) < MaxRepairs)
                {
                    damaged.Add(damage.Key);
                    continue;
                }
                return fault switch
                {
                    DamagedArtifactException =>
                        new(JobState.InputLost, Stages, Cause: $"{fault.Message} Run the command again to supply it."),
                    _ when Faults.IsRefusal(fault) => new(JobState.Refused, Stages, Cause: fault.Message),
                    StepFailedException => new(JobState.Failed, Stages, Cause: fault.Message),
                    _ => new(JobState.Failed, Stages, Cause: Faults.Describe(fault)),
                };
            }
        }
    }

    private SiloAddress[] ActiveSilos() =>
        [.. members.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress)];
}
