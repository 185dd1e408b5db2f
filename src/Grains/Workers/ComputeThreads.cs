using System.Collections.Concurrent;

namespace ScClust.Grains.Workers;

/// <summary>A silo's own threads for arithmetic, first come first served. On the thread pool it would starve calls and probes.</summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly BlockingCollection<Action> _queue = [];
    private volatile bool _stopped;

    public ComputeThreads(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        for (var i = 0; i < count; i++) new Thread(Serve) { IsBackground = true, Name = $"compute {i}" }.Start();
    }

    public Task<T> RunAsync<T>(Func<T> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(() =>
        {
            try
            {
                ObjectDisposedException.ThrowIf(_stopped, this);
                done.SetResult(work());
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        });
        return done.Task;
    }

    /// <summary>Drops the work that has not begun. Work in hand runs on, which is harmless: it can only publish what is due.</summary>
    public void Dispose()
    {
        _stopped = true;
        _queue.CompleteAdding();
    }

    private void Serve()
    {
        foreach (var work in _queue.GetConsumingEnumerable()) work();
    }
}
