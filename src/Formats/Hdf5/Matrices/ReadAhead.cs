using System.Collections.Concurrent;

namespace ScClust.Formats.Hdf5.Matrices;

/// <summary>Runs jobs ahead of the caller, who takes results and faults in order and runs jobs too rather than wait.</summary>
internal static class ReadAhead
{
    // The caller cannot keep up with more.
    private const int MostThreads = 6, JobsPerThread = 3;

    public static IEnumerable<T> InOrder<T>(IEnumerable<Func<T>> jobs, int threads) =>
        threads > 1 ? Overlapped(jobs, Math.Min(threads, MostThreads)) : jobs.Select(job => job());

    private static IEnumerable<T> Overlapped<T>(IEnumerable<Func<T>> jobs, int threads)
    {
        using var unclaimed = new BlockingCollection<Task<T>>();
        using var coming = jobs.GetEnumerator();
        var pending = new Queue<Task<T>>();
        Task[] helpers = [.. Enumerable.Range(1, threads - 1).Select(_ => new Task(Help, TaskCreationOptions.LongRunning))];
        foreach (var helper in helpers) helper.Start(TaskScheduler.Default);
        try
        {
            while (true)
            {
                while (pending.Count < JobsPerThread * threads && coming.MoveNext())
                {
                    var job = new Task<T>(coming.Current);
                    pending.Enqueue(job);
                    unclaimed.Add(job);
                }
                if (!pending.TryDequeue(out var next)) yield break;
                while (!next.IsCompleted && unclaimed.TryTake(out var job)) job.RunSynchronously(TaskScheduler.Default);
                yield return next.GetAwaiter().GetResult();
            }
        }
        finally
        {
            // The few jobs that are left run out before the caller closes the file.
            unclaimed.CompleteAdding();
            Task.WaitAll(helpers);
        }

        void Help()
        {
            foreach (var job in unclaimed.GetConsumingEnumerable()) job.RunSynchronously(TaskScheduler.Default);
        }
    }
}
