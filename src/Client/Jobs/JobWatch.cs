using ScClust.Client.Display;
using ScClust.Formats;
using ScClust.Grains.Jobs;
using ScClust.Grains.Results;
using ScClust.Grains.Store;

namespace ScClust.Client.Jobs;

/// <summary>Follows a submitted job.</summary>
internal static class JobWatch
{
    public static async Task<JobStatus> UntilEndAsync(
        this Engine engine, string job, ProgressView progress, CancellationToken cancellation)
    {
        while (true)
        {
            var status = await engine.StatusAsync(job, progress.Interval, cancellation);
            foreach (var stage in status.Stages)
                progress.Show(stage.Name, (double)stage.Done / Math.Max(1, stage.Steps), stage.Seconds, stage.Ended);
            if (status.State != JobState.Running) return status;
        }
    }

    /// <summary>The result of a job that has ended, or else its cause as an exception.</summary>
    public static Artifact<Outcome> Result(this JobStatus status) => status.State switch
    {
        JobState.Done => new(ArtifactKey.Parse(status.ResultKey)),
        JobState.Refused => throw new InputException(status.Cause),
        JobState.Unknown => throw new JobFailedException("The job was deleted."),
        _ => throw new JobFailedException(status.Cause),
    };
}
