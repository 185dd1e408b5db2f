using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace ScClust.Grains.Jobs;

/// <summary>What is stored of a job. Progress is not: the artifacts are the progress.</summary>
[GenerateSerializer, Alias("scclust.JobRecord")]
internal sealed record JobRecord
{
    [Id(0)] public int FormatVersion { get; init; } = 1;

    [Id(1)] public JobRequest? Request { get; init; }

    [Id(2)] public JobStatus Status { get; init; } = new(JobState.Unknown, []);

    [Id(3)] public string[] Used { get; init; } = [];
}

/// <summary>
/// Keeps a job's request and outcome and drives its workflow. If its silo dies, a reminder wakes it on another.
/// </summary>
[GrainType("job")]
internal sealed partial class JobGrain([PersistentState("job")] IPersistentState<JobRecord> stored, ILogger<JobGrain> logger)
    : Grain, IJobGrain, IRemindable, IDisposable
{
    private const string ReminderName = "resume";
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromMinutes(1), MaxPatience = TimeSpan.FromSeconds(5);

    private CancellationTokenSource _cancellation = new();
    private JobRun? _run;
    private Task _driving = Task.CompletedTask;
    private bool _leaving;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (stored.State.Status.State == JobState.Running) _driving = DriveAsync();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _leaving = true;
        _cancellation.Cancel();
        return Task.CompletedTask;
    }

    public async Task StartAsync(JobRequest request)
    {
        if (!_driving.IsCompleted) return;

        // The reminder comes first: one without a job removes itself, whereas a job without one could sleep for ever.
        await this.RegisterOrUpdateReminder(ReminderName, ReminderPeriod, ReminderPeriod);
        await stored.ReplaceAsync(
            new() { Request = request, Status = new(JobState.Running, []), Used = [.. Used().Union(request.Inputs())] }, this);
        _driving = DriveAsync();
    }

    public async Task<JobStatus> StatusAsync(TimeSpan patience)
    {
        await _driving.WaitUpToAsync(TimeSpan.FromTicks(Math.Clamp(patience.Ticks, 0, MaxPatience.Ticks)));
        return _driving.IsCompleted ? stored.State.Status : new(JobState.Running, _run!.Stages);
    }

    public Task<string> DescriptionAsync() => Task.FromResult(stored.State.Request?.Description ?? "");

    public Task<string[]> UsedAsync() => Task.FromResult(Used());

    public async Task ForgetAsync()
    {
        await CancelAsync();
        await stored.ClearStateAsync();
        (stored.State, _run) = (new(), null);
    }

    public Task CancelAsync()
    {
        _cancellation.Cancel();
        return _driving;
    }

    // Activation has resumed the job by now, if it is to run.
    public Task ReceiveReminder(string reminderName, TickStatus status) =>
        _driving.IsCompleted ? DropReminderAsync() : Task.CompletedTask;

    public void Dispose() => _cancellation.Dispose();

    private async Task DriveAsync()
    {
        (_cancellation, _run) = (new(), ActivatorUtilities.CreateInstance<JobRun>(ServiceProvider));
        var id = this.GetPrimaryKeyString();
        LogDriving(id);
        var status = await _run.RunAsync(stored.State.Request!.Workflow, _cancellation.Token);
        if (_leaving) return;
        await stored.ReplaceAsync(stored.State with { Status = status, Used = Used() }, this);
        LogEnd(id, status.State, status.Cause);
        await DropReminderAsync();
    }

    private string[] Used() => [.. stored.State.Used.Union(_run?.Used ?? [])];

    private async Task DropReminderAsync()
    {
        if (await this.GetReminder(ReminderName) is { } reminder) await this.UnregisterReminder(reminder);
    }

    [LoggerMessage(LogLevel.Information, "Driving job {Job}")]
    private partial void LogDriving(string job);

    [LoggerMessage(LogLevel.Information, "Job {Job} ended as {Outcome}. {Cause}")]
    private partial void LogEnd(string job, JobState outcome, string cause);
}
