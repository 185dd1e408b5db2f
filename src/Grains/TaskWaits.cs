namespace ScClust.Grains;

internal static class TaskWaits
{
    /// <summary>Waits until the task ends in any way or the time is up, and throws in neither case.</summary>
    public static async Task WaitUpToAsync(this Task task, TimeSpan limit)
    {
        using var timer = new CancellationTokenSource();
        await Task.WhenAny(task, Task.Delay(limit, timer.Token));
        timer.Cancel();
    }
}
