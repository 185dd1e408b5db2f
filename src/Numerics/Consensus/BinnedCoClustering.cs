using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Consensus;

/// <summary>
/// The cells × cells co-clustering matrix at the size of a picture. Cells stand cluster by cluster, the most confident first,
/// and neighbours in that order share a bin.
/// </summary>
/// <param name="Clusters">The cluster of each bin.</param>
/// <param name="Sizes">The number of cells in each bin.</param>
/// <param name="Rates">For each two bins, the share of their pairs of cells that were put together.</param>
public sealed record BinnedCoClustering(int[] Clusters, int[] Sizes, double[][] Rates)
{
    internal const int UsualBins = 200;

    /// <summary>Bins the matrix without forming it. Every cluster gets at least one bin.</summary>
    /// <param name="votes">The ensemble.</param>
    /// <param name="clusters">The clusters; cells that are in none are left out.</param>
    /// <param name="confidence">Of each cell.</param>
    /// <param name="bins">About how many to make.</param>
    public static BinnedCoClustering Of(
        IReadOnlyList<Vote> votes, Clustering clusters, float[] confidence, int bins = UsualBins) =>
        Of(votes, clusters, confidence, bins, absentIsApart: false);

    internal static BinnedCoClustering Of(
        IReadOnlyList<Vote> votes, Clustering clusters, float[] confidence, int bins, bool absentIsApart)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bins);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bins + clusters.Clusters, Clustering.Absent, nameof(bins));
        var members = Grouping.Of(clusters).Members();
        var (cells, labels) = (members.Sum(own => own.Length), clusters.Labels[..]);
        List<int> owners = [], sizes = [];
        foreach (var (cluster, own) in members.Index().Where(cluster => cluster.Item.Length > 0))
        {
            int[] order = [.. own.OrderByDescending(cell => confidence[cell])];
            var share = Math.Clamp((long)own.Length * bins / cells, 1, own.Length);
            for (var bin = 0; bin < share; bin++)
            {
                var run = order[(int)(own.LongLength * bin / share)..(int)(own.LongLength * (bin + 1) / share)];
                foreach (var cell in run) labels[cell] = (ushort)owners.Count;
                owners.Add(cluster);
                sizes.Add(run.Length);
            }
        }
        var rates = new CoClustering(votes, new Clustering(owners.Count, labels)).BetweenClusters(absentIsApart);
        return new([.. owners], [.. sizes], rates);
    }
}
