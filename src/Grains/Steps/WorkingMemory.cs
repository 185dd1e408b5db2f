namespace ScClust.Grains.Steps;

/// <summary>
/// The memory for steps that hold all pairs of cells. They take turns when they do not fit side by side, so whether a job can
/// run depends on the memory alone and not on the threads. It is static because the heap is the process's.
/// </summary>
internal static class WorkingMemory
{
    private static readonly object Gate = new();
    private static long _held;

    /// <summary>What this process may use, less a share for the cache and everything else.</summary>
    public static long Budget => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3 * 2;

    /// <summary>Waits on a compute thread until the bytes are free, or nothing else holds any, and then does the work.</summary>
    public static T With<T>(long bytes, Func<T> work)
    {
        lock (Gate)
        {
            while (_held > 0 && _held + bytes > Budget) Monitor.Wait(Gate);
            _held += bytes;
        }
        try
        {
            return work();
        }
        finally
        {
            lock (Gate)
            {
                _held -= bytes;
                Monitor.PulseAll(Gate);
            }
        }
    }
}
