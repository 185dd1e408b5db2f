namespace ScClust.Grains.Workers;

internal enum StepState
{
    /// <summary>Queued or running: ask again.</summary>
    Pending = 0,
    Computed = 1,

    /// <summary>The result was in the store already.</summary>
    Reused = 2,

    /// <summary>The data or the options are at fault, so trying again is pointless.</summary>
    Refused = 3,

    /// <summary>An input was damaged and must be made again first.</summary>
    InputDamaged = 4,
    Failed = 5,
}

/// <summary>
/// How a step ended. Faults travel as values, since an exception that a peer cannot decode arrives as a bare time-out.
/// </summary>
[GenerateSerializer, Immutable, Alias("scclust.StepOutcome")]
internal sealed record StepOutcome(
    [property: Id(0)] StepState State,
    [property: Id(1)] double Seconds = 0,
    [property: Id(2)] string Cause = "",
    [property: Id(3)] string DamagedKey = "",
    [property: Id(4)] int Threads = 1);
