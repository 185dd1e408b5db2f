using System.Runtime.CompilerServices;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Distances;

/// <summary>Each item's silhouette width, the nearest cluster other than its own, and the mean width.</summary>
internal sealed record SilhouetteResult(double[] Widths, int[] Neighbours, double Mean);

internal static class Silhouette
{
    /// <summary>
    /// Rousseeuw's widths, for two or more clusters; 0 for a lone member. An item may stand for several identical ones.
    /// </summary>
    public static SilhouetteResult Of(DistanceMatrix distances, Partition partition, double[]? members = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(partition.Clusters, 2);
        ArgumentOutOfRangeException.ThrowIfNotEqual(partition.Labels.Length, distances.Count);
        var (labels, weights) = (partition.Labels, members ?? [.. Enumerable.Repeat(1.0, distances.Count)]);
        double[] sizes = new double[partition.Clusters], means = new double[partition.Clusters];
        var (widths, neighbours) = (new double[labels.Length], new int[labels.Length]);
        for (var item = 0; item < labels.Length; item++) sizes[labels[item]] += weights[item];

        distances.ForEachRow([MethodImpl(MethodImplOptions.AggressiveOptimization)] (item, row) =>
        {
            var own = labels[item];
            Array.Clear(means);
            for (var other = 0; other < labels.Length; other++) means[labels[other]] += weights[other] * row[other];
            var inside = means[own] / (sizes[own] - 1);
            for (var cluster = 0; cluster < means.Length; cluster++) means[cluster] /= sizes[cluster];
            means[own] = double.PositiveInfinity;
            var outside = means[neighbours[item] = Rows.Least(means)];
            widths[item] = sizes[own] > 1 && inside != outside ? (outside - inside) / Math.Max(inside, outside) : 0;
        });
        return new(widths, neighbours, DoubleVectors.Dot(widths, weights) / Rows.Sum(weights));
    }
}
