using ScClust.Grains.Workers;

namespace ScClust.Grains.Steps;

/// <summary>
/// The memory for steps that hold all pairs of cells, or a graph. They take turns when they do not fit side by side, so whether
/// a job can run depends on the memory alone and not on the threads. It is static because the heap is the process's.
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
        if (!Hold(bytes, wait: false))
        {
            // The step that has the memory may have lent its core while it reads, and cannot end without one.
            using var waiting = ComputeThreads.LendCore(lend: true);
            Hold(bytes, wait: true);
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

    private static bool Hold(long bytes, bool wait)
    {
        lock (Gate)
        {
            while (_held > 0 && _held + bytes > Budget)
            {
                if (!wait) return false;
                Monitor.Wait(Gate);
            }
            _held += bytes;
            return true;
        }
    }
}
