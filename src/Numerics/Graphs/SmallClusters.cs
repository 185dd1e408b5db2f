using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Graphs;

internal static class SmallClusters
{
    /// <summary>While a cluster is too small, the smallest joins the one that leaves the highest modularity.</summary>
    public static Partition Merge(WeightedGraph graph, Partition clusters, int fewest)
    {
        var (network, sizes) = (Network.Of(graph).Collapse(clusters), clusters.Sizes());
        var (gamma, tally) = (network.Gamma(ModularityFunction.Standard, 1), new LinkTally(clusters.Clusters));
        while (sizes.Length > 1 && sizes.Min() < fewest)
        {
            var (smallest, labels) = (Array.IndexOf(sizes, sizes.Min()), Arrays.Sequence(sizes.Length));
            tally.Add(network.Graph, smallest, labels);
            labels[smallest] = labels.Where(other => other != smallest)
                .MaxBy(other => tally[other] - gamma * network.Sizes[smallest] * network.Sizes[other]);
            tally.Clear();
            var merged = Partition.ByFirstAppearance(labels);
            (network, clusters) = (network.Collapse(merged), clusters.Merge(merged));
            sizes = clusters.Sizes();
        }
        return clusters;
    }
}
