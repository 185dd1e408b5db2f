using System.Diagnostics;
using ScClust.Grains.Workers;

namespace ScClust.Grains.Jobs;

/// <summary>Counts the steps of one stage of a job.</summary>
internal sealed class Stage(string name)
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private StageStatus _counts = new(name);

    public StageStatus Status => _counts with { Seconds = _clock.Elapsed.TotalSeconds, Ended = !_clock.IsRunning };

    public void Expect() => _counts = _counts with { Steps = _counts.Steps + 1 };

    public void Count(StepOutcome outcome) => _counts = _counts with
    {
        Done = _counts.Done + 1,
        Reused = _counts.Reused + (outcome.State == StepState.Reused ? 1 : 0),
        ComputeSeconds = _counts.ComputeSeconds + outcome.Seconds,
    };

    public void End() => _clock.Stop();
}
