using System.Runtime.CompilerServices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

/// <summary>Moves every cell to the cluster with which it co-clusters most.</summary>
internal static class Reassignment
{
    private const int Rounds = 3;

    /// <param name="votes">The ensemble.</param>
    /// <param name="start">The clusters to begin with, which may leave cells out.</param>
    /// <param name="keepAll">Whether a cluster that all its cells would leave keeps them.</param>
    public static Partition Settle(IReadOnlyList<Vote> votes, Clustering start, bool keepAll)
    {
        for (var round = 1; ; round++)
        {
            var labels = BestClusters(new CoClustering(votes, start), start);
            if (keepAll) Repopulate(labels, start);
            var moved = Partition.ByFirstAppearance(labels);
            var next = Clustering.Of(moved);
            if (round == Rounds || next.Labels.AsSpan().SequenceEqual(start.Labels)) return moved;
            start = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] BestClusters(CoClustering coClustering, Clustering clusters)
    {
        var (labels, rates) = (new int[clusters.Labels.Length], new float[clusters.Clusters]);
        for (var cell = 0; cell < labels.Length; cell++)
        {
            coClustering.WithClusters(cell, rates);
            var best = clusters.Labels[cell] == Clustering.Absent ? 0 : clusters.Labels[cell];
            for (var cluster = 0; cluster < rates.Length; cluster++)
                if (rates[cluster] > rates[best]) best = cluster;
            labels[cell] = best;
        }
        return labels;
    }

    // Giving one cluster its cells back can empty another, but never the same one twice.
    private static void Repopulate(int[] labels, Clustering before)
    {
        for (var restored = true; restored;)
        {
            var sizes = new Partition(before.Clusters, labels).Sizes();
            restored = false;
            for (var cell = 0; cell < labels.Length; cell++)
                if (before.Labels[cell] is var old and not Clustering.Absent && sizes[old] == 0)
                    (labels[cell], restored) = (old, true);
        }
    }
}
