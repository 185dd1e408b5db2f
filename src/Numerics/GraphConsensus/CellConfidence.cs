using System.Runtime.CompilerServices;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>How sure each cell's label is.</summary>
internal static class CellConfidence
{
    /// <summary>
    /// The geometric mean of two shares, each 0.5 for a cell halfway between two clusters: by how much the votes prefer its own
    /// cluster, and by how much it is nearer its own centroid. Votes alone miss a doublet that always lands on the same side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float[] Confidence, int[] RunnerUp) Of(CoClustering votes, Points points, Partition clusters)
    {
        var centroids = new Centroids(points, clusters);
        var (confidence, runnerUp) = (new float[points.Count], new int[points.Count]);
        var (rates, distances) = (new float[clusters.Clusters], new double[clusters.Clusters]);
        for (var cell = 0; cell < confidence.Length; cell++)
        {
            votes.WithClusters(cell, rates);
            centroids.SquaredDistances(points[cell], distances);
            var own = clusters.Labels[cell];
            int nearest = own == 0 ? 1 : 0, rival = nearest;
            for (var other = 0; other < rates.Length; other++)
            {
                if (other == own) continue;
                if (distances[other] < distances[nearest]) nearest = other;
                if (rates[other] > rates[rival] || (rates[other] == rates[rival] && distances[other] < distances[rival]))
                    rival = other;
            }
            var both = distances[own] + distances[nearest];
            double byVotes = (1 + rates[own] - rates[rival]) / 2, byPlace = both > 0 ? distances[nearest] / both : 0.5;
            (confidence[cell], runnerUp[cell]) = ((float)Math.Sqrt(Math.Clamp(byVotes, 0, 1) * byPlace), rival);
        }
        return (confidence, runnerUp);
    }
}
