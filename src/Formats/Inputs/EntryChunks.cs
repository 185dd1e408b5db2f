using System.Diagnostics;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Inputs;

/// <summary>Makes chunks from the entries of any format, in any order.</summary>
internal static class EntryChunks
{
    /// <summary>Streams the entries. If they prove not to be in cell order, reads them again and sorts them.</summary>
    /// <param name="entries">Can be enumerated twice.</param>
    /// <param name="total">How many entries there are, for progress.</param>
    /// <param name="layout">The chunks to make.</param>
    /// <param name="rowMap">For each input row its row in the chunks, or -1 to leave it out. Rows that meet are summed.</param>
    /// <param name="options">Resources.</param>
    /// <param name="sink">Takes each chunk, on the caller's thread.</param>
    /// <param name="progress">Takes the share done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Build(
        IEnumerable<EntryBatch> entries, long total, ChunkLayout layout, int[] rowMap, ReadOptions options,
        Action<int, PackedColumns> sink, Action<double>? progress, CancellationToken cancellation)
    {
        double done = 0;
        if (!TryStream(Reported(entries, until: 1)))
        {
            using var sorter = new EntrySorter(layout.Cells, rowMap.Length, options);
            foreach (var batch in Reported(entries, until: (done + 1) / 2)) sorter.Add(batch);
            if (!TryStream(Reported(sorter.Sorted(), until: 1))) throw new UnreachableException();
        }
        progress?.Invoke(1);

        bool TryStream(IEnumerable<EntryBatch> batches)
        {
            var builder = new ChunkBuilder(layout, rowMap, sink);
            if (!batches.All(builder.TryAdd)) return false;
            builder.Finish();
            return true;
        }

        IEnumerable<EntryBatch> Reported(IEnumerable<EntryBatch> batches, double until)
        {
            double from = done, seen = 0;
            foreach (var batch in batches)
            {
                cancellation.ThrowIfCancellationRequested();
                seen += batch.Count;
                yield return batch;
                done = Math.Min(until, from + (until - from) * seen / Math.Max(total, 1));
                progress?.Invoke(done);
            }
        }
    }
}
