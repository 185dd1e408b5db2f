using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Graphs;

/// <summary>Community detection by moving nodes and collapsing their clusters, in turn (Blondel and others 2008).</summary>
internal static class Louvain
{
    /// <summary>The top level, numbered by first appearance.</summary>
    public static Partition Cluster(WeightedGraph graph, double resolution, SeededRandom random)
    {
        var (network, found) = (Network.Of(graph), Partition.Singletons(graph.Nodes));
        var total = network.Sizes.Sum();
        while (true)
        {
            int[] labels = Arrays.Sequence(network.Nodes), order = Arrays.Sequence(network.Nodes);
            random.Shuffle(order.AsSpan());
            LocalMoving.Run(network, labels, total > 0 ? resolution / total : 0, order, int.MaxValue);
            var level = Partition.ByFirstAppearance(labels);
            if (level.Clusters == network.Nodes) return found;
            (network, found) = (network.Collapse(level), found.Merge(level));
        }
    }
}
