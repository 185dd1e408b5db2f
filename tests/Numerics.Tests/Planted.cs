using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Tests.Neighbours;

namespace ScClust.Numerics.Tests;

/// <summary>Data in which cell i belongs to group i % groups.</summary>
internal static class Planted
{
    public static Observations Cells(int cells, int features, int groups, double separation = 3, long seed = 0) =>
        Observations.Of(Blobs.Draw(cells, features, groups, separation, seed));

    /// <summary>Clusterings that each name the groups differently, and get some labels wrong and miss others.</summary>
    public static Clustering[] Ensemble(int cells, int groups, int clusterings, double wrong, double missing) =>
        [.. Enumerable.Range(0, clusterings).Select(index =>
        {
            var (random, names) = (new SeededRandom(0, "ensemble", index), Arrays.Sequence(groups));
            random.Shuffle(names.AsSpan());
            return new Clustering(groups, [.. Enumerable.Range(0, cells).Select(cell => (ushort)(random.NextDouble() < missing
                ? Clustering.Absent
                : random.NextDouble() < wrong ? random.Next(groups) : names[cell % groups]))]);
        })];

    /// <summary>The adjusted Rand index with the truth, over the cells that have a label.</summary>
    public static double Recovery(Clustering found, int groups) => new Contingency(
        found, PartialLabels.ToClustering([.. found.Labels.Select((_, cell) => cell % groups)])).AdjustedRandIndex();

    public static double Recovery(int[] labels, int groups) => Recovery(PartialLabels.ToClustering(labels), groups);
}
