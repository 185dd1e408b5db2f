using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Sampling;

/// <summary>Samples in which no group goes missing.</summary>
internal static class StratifiedSample
{
    /// <summary>The same groups with at most <paramref name="quota"/> of each size left in them, drawn at random.</summary>
    public static Grouping Thin(Grouping groups, Func<int, int> quota, SeededRandom random)
    {
        var labels = groups.Labels[..];
        foreach (var cells in groups.Members())
        {
            var kept = quota(cells.Length);
            if (kept >= cells.Length) continue;
            random.Shuffle(cells.AsSpan());
            foreach (var cell in cells.AsSpan(kept)) labels[cell] = Grouping.None;
        }
        return groups with { Labels = labels };
    }

    /// <summary>
    /// About <paramref name="cells"/> cells, ascending, each group in proportion but with at least <paramref name="fewest"/> if
    /// it has them. Cells in no group are sampled as one more.
    /// </summary>
    public static int[] Draw(Grouping groups, int cells, int fewest, SeededRandom random)
    {
        var total = groups.Labels.Length;
        var strata = new Grouping(groups.Groups + 1, Array.ConvertAll(groups.Labels, label => label + 1));
        var floor = Math.Min(fewest, cells / strata.Groups);
        var thinned = Thin(strata, size => (int)Math.Max(floor, Math.Min(size, (long)size * cells / total)), random);
        return [.. Enumerable.Range(0, total).Where(cell => thinned.Labels[cell] >= 0)];
    }
}
