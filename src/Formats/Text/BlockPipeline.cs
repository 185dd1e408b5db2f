using System.Collections.Concurrent;

namespace ScClust.Formats.Text;

/// <summary>
/// Overlaps reading with parsing. One thread reads and inflates, the caller's thread takes the parsed blocks in file order,
/// and any further threads parse ahead of it. Faults arrive in file order too, so threads never change the outcome.
/// </summary>
internal static class BlockPipeline
{
    // 32 MiB of text, which keeps the inflater busy while the caller stores a chunk.
    private const int BlocksAhead = 128;

    // One inflater cannot feed more.
    private const int MaxParsers = 6;

    /// <summary>Parses every block, on at most <paramref name="threads"/> threads, the caller's included.</summary>
    public static IEnumerable<T> Parse<T>(
        TextBlockReader reader, int threads, Func<TextBlock, T> parse, int blocksAhead = BlocksAhead)
    {
        var parsers = Math.Min(threads - 2, MaxParsers);
        return threads > 1 ? Overlapped(Blocks(), parsers, blocksAhead) : Blocks().Select(block => block.Value);

        IEnumerable<Lazy<T>> Blocks()
        {
            while (reader.TryRead(out var block))
            {
                yield return new(() =>
                {
                    var parsed = parse(block);
                    reader.Recycle(block);
                    return parsed;
                });
            }
        }
    }

    // A Lazy runs once, on the thread that asks first, and keeps its exception for the others.
    private static IEnumerable<T> Overlapped<T>(IEnumerable<Lazy<T>> blocks, int parsers, int blocksAhead)
    {
        using var stop = new CancellationTokenSource();
        using BlockingCollection<Lazy<T>> inOrder = new(blocksAhead), unparsed = [];
        var reading = OnOwnThread(() =>
        {
            try
            {
                foreach (var block in blocks)
                {
                    inOrder.Add(block, stop.Token);
                    if (parsers > 0) unparsed.Add(block);
                }
            }
            finally
            {
                inOrder.CompleteAdding();
                unparsed.CompleteAdding();
            }
        });
        Task[] workers = [reading, .. Enumerable.Range(0, parsers).Select(_ => OnOwnThread(ParseAhead))];

        try
        {
            foreach (var block in inOrder.GetConsumingEnumerable()) yield return block.Value;
            reading.GetAwaiter().GetResult();
        }
        finally
        {
            stop.Cancel();
            // The workers' faults are of no interest here: the first in file order has been thrown above.
            Task.WhenAll(workers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        void ParseAhead()
        {
            foreach (var block in unparsed.GetConsumingEnumerable(stop.Token)) _ = block.Value;
        }
    }

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
