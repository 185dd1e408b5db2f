namespace ScClust.Grains.Jobs;

internal enum JobState
{
    /// <summary>No such job was submitted.</summary>
    Unknown = 0,
    Running = 1,
    Done = 2,

    /// <summary>The data or the options are at fault.</summary>
    Refused = 3,

    /// <summary>An uploaded input is damaged, and only a client can supply it again.</summary>
    InputLost = 4,
    Failed = 5,
    Cancelled = 6,
}

/// <param name="State">Where the job stands.</param>
/// <param name="Stages">The stages begun so far, in order.</param>
/// <param name="ResultKey">The result's artifact, once done.</param>
/// <param name="Cause">Why the job ended without a result.</param>
[GenerateSerializer, Immutable, Alias("scclust.JobStatus")]
internal sealed record JobStatus(
    [property: Id(0)] JobState State,
    [property: Id(1)] StageStatus[] Stages,
    [property: Id(2)] string ResultKey = "",
    [property: Id(3)] string Cause = "");

/// <param name="Name">What the user sees.</param>
/// <param name="Steps">Steps asked for so far; a stage may add more.</param>
/// <param name="Done">Steps finished, the reused ones among them.</param>
/// <param name="Reused">Steps whose result was in the store already.</param>
/// <param name="Seconds">Time since the stage began, or until it ended. Stages may overlap.</param>
/// <param name="ComputeSeconds">Time on compute threads, summed over the steps.</param>
/// <param name="Ended">Whether the workflow has left the stage.</param>
[GenerateSerializer, Immutable, Alias("scclust.StageStatus")]
internal sealed record StageStatus(
    [property: Id(0)] string Name,
    [property: Id(1)] int Steps = 0,
    [property: Id(2)] int Done = 0,
    [property: Id(3)] int Reused = 0,
    [property: Id(4)] double Seconds = 0,
    [property: Id(5)] double ComputeSeconds = 0,
    [property: Id(6)] bool Ended = false);
