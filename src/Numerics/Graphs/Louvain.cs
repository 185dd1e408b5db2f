using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Graphs;

/// <summary>Improves a partition of a network by moving single nodes.</summary>
internal delegate Partition NodeMover(Network network, Partition start);

/// <summary>Community detection by moving nodes and collapsing their clusters, in turn (Blondel and others 2008).</summary>
internal static class Louvain
{
    /// <summary>One quick run, which revisits only the neighbours of nodes that moved. Numbered by first appearance.</summary>
    public static Partition Cluster(WeightedGraph graph, double resolution, SeededRandom random)
    {
        var whole = Network.Of(graph);
        var gamma = whole.Gamma(ModularityFunction.Standard, resolution);
        return Iterate(whole, Partition.Singletons(graph.Nodes), refine: false, (network, start) =>
        {
            int[] labels = start.Labels[..], order = Arrays.Sequence(network.Nodes);
            random.Shuffle(order.AsSpan());
            LocalMoving.Run(network, labels, gamma, order, int.MaxValue);
            return Partition.ByFirstAppearance(labels);
        });
    }

    /// <summary>Goes through all levels. Refining moves the nodes again on the way down (Rotta and Noack 2011).</summary>
    public static Partition Iterate(Network network, Partition start, bool refine, NodeMover move)
    {
        var level = move(network, start);
        if (level.Clusters == network.Nodes) return level;
        var above = Iterate(network.Collapse(level), Partition.Singletons(level.Clusters), refine, move);
        if (above.Clusters == level.Clusters) return level;
        return refine ? move(network, level.Merge(above)) : level.Merge(above);
    }

    /// <summary>Smart local moving (Waltman and van Eck 2013): clusters are split again, and their parts move as nodes.</summary>
    public static Partition IterateSmartly(Network network, Partition start, NodeMover move)
    {
        var level = move(network, start);
        if (level.Clusters == network.Nodes) return level;
        var (labels, parents, members) = (new int[network.Nodes], new List<int>(), level.Members());
        foreach (var (cluster, inside) in network.Split(level).Index())
        {
            var found = move(inside, Partition.Singletons(inside.Nodes));
            for (var i = 0; i < inside.Nodes; i++) labels[members[cluster][i]] = parents.Count + found.Labels[i];
            parents.AddRange(Enumerable.Repeat(cluster, found.Clusters));
        }
        if (parents.Count == network.Nodes) return level;
        var parts = new Partition(parents.Count, labels);
        return parts.Merge(IterateSmartly(network.Collapse(parts), new(level.Clusters, [.. parents]), move));
    }
}
