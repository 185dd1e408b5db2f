using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Statistics;

/// <summary>One chunk's totals. They are sparse, so that thousands of groups take no more room than the chunk.</summary>
/// <param name="Offsets">Where each group's entries start, then their number.</param>
/// <param name="Genes">The gene of each entry.</param>
/// <param name="Sums">Its sum.</param>
/// <param name="Detected">Its number of values above 0.</param>
internal sealed record ChunkTotals(int[] Offsets, int[] Genes, double[] Sums, int[] Detected);

/// <summary>libscran's AggregateAcrossCells: pseudo-bulk profiles.</summary>
internal static class Aggregation
{
    /// <summary>A cell with a negative group is skipped.</summary>
    public static ChunkTotals OfChunk(Matrix values, ReadOnlySpan<int> groups, int groupCount)
    {
        var members = CellGroups.Members(values.Columns, groups, groupCount);
        var (reader, offsets) = (values.Read(Axis.Columns, order: members.Places), new int[groupCount + 1]);
        var (totals, kept) = (new (double Sum, int Detected)[values.Rows], new List<(int Gene, double Sum, int Detected)>());
        for (var group = 0; group < groupCount; offsets[++group] = kept.Count)
        {
            if (members[group].IsEmpty) continue;
            foreach (var cell in members[group])
            {
                var entries = reader.Sparse(cell);
                for (var i = 0; i < entries.Count; i++)
                {
                    ref var total = ref totals[entries.Indices[i]];
                    total = (total.Sum + entries.Values[i], total.Detected + (entries.Values[i] > 0 ? 1 : 0));
                }
            }
            for (var gene = 0; gene < totals.Length; gene++)
                if (totals[gene] != default) kept.Add((gene, totals[gene].Sum, totals[gene].Detected));
            Array.Clear(totals);
        }
        return new(
            offsets, [.. kept.Select(own => own.Gene)], [.. kept.Select(own => own.Sum)], [.. kept.Select(own => own.Detected)]);
    }

    /// <summary>A row of genes for each group. Give the chunks in order.</summary>
    public static (double[][] Sums, double[][] Detected) Merge(IEnumerable<ChunkTotals> chunks, int genes, int groups)
    {
        var (sums, detected) = (Zeros(), Zeros());
        foreach (var chunk in chunks)
        {
            for (var group = 0; group < groups; group++)
            {
                for (var at = chunk.Offsets[group]; at < chunk.Offsets[group + 1]; at++)
                {
                    sums[group][chunk.Genes[at]] += chunk.Sums[at];
                    detected[group][chunk.Genes[at]] += chunk.Detected[at];
                }
            }
        }
        return (sums, detected);

        double[][] Zeros() => [.. Enumerable.Range(0, groups).Select(_ => new double[genes])];
    }

    /// <summary>
    /// The combinations of levels that occur, in order, the first factor counting most. A cell with a negative level is in none.
    /// </summary>
    public static Grouping Combine(IReadOnlyList<int[]> factors)
    {
        var combined = new Grouping(1, new int[factors[0].Length]);
        foreach (var levels in factors)
        {
            long[] pairs = [.. combined.Labels.Zip(
                levels, (known, level) => known < 0 || level < 0 ? -1 : ((long)known << 32) + level)];
            long[] seen = [.. pairs.Where(pair => pair >= 0).Distinct().Order()];
            combined = new(
                seen.Length, Array.ConvertAll(pairs, pair => pair < 0 ? Grouping.None : Array.BinarySearch(seen, pair)));
        }
        return combined;
    }
}
