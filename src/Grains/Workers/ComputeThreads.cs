using System.Collections.Concurrent;

namespace ScClust.Grains.Workers;

/// <summary>
/// A silo's own threads for arithmetic, first come first served. On the thread pool it would starve calls and probes.
/// </summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly BlockingCollection<Action> _queue = [];
    private readonly SemaphoreSlim _cores;
    private volatile bool _stopped;

    [ThreadStatic] private static SemaphoreSlim? _held;

    /// <param name="count">How many threads may compute at once.</param>
    /// <param name="spare">Further threads, which compute while others wait for the store.</param>
    public ComputeThreads(int count, int spare = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        (Count, _cores) = (count, new(count));
        for (var i = 0; i < count + spare; i++) new Thread(Serve) { IsBackground = true, Name = $"compute {i}" }.Start();
    }

    public int Count { get; }

    /// <summary>
    /// Lets another thread have this one's core until the loan is disposed. Off the compute threads it does nothing.
    /// </summary>
    public static CoreLoan LendCore(bool lend)
    {
        if (lend) _held?.Release();
        return new(lend ? _held : null);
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

    /// <summary>
    /// Drops the work that has not begun. Work in hand runs on, which is harmless: it can only publish what is due.
    /// </summary>
    public void Dispose()
    {
        _stopped = true;
        _queue.CompleteAdding();
    }

    private void Serve()
    {
        _held = _cores;
        foreach (var work in _queue.GetConsumingEnumerable())
        {
            _cores.Wait();
            work();
            _cores.Release();
        }
    }

    public readonly struct CoreLoan(SemaphoreSlim? cores) : IDisposable
    {
        public void Dispose() => cores?.Wait();
    }
}
