using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Graphs;

/// <summary>Settings of the Leiden algorithm.</summary>
public sealed record LeidenOptions
{
    /// <summary>The quality that is optimised.</summary>
    public ModularityFunction Function { get; init; }

    /// <summary>The resolution of that function; higher gives more clusters.</summary>
    public double Resolution { get; init; } = 1;

    /// <summary>How often to run, each time from the last result.</summary>
    public int Iterations { get; init; } = 2;

    /// <summary>The paper's theta: how far the refinement strays from the best choice, in units of edge weight.</summary>
    public double Randomness { get; init; } = 0.01;
}

/// <summary>Community detection by modularity (Traag, Waltman and van Eck 2019).</summary>
public static class Leiden
{
    // Shared rounds only have to make small parts, which three sweeps do; on a featureless cloud, moving would drift on and on.
    private const int SharedSweeps = 3, MostPartsPerRung = 2000;

    /// <summary>Finds connected clusters, numbered by first appearance.</summary>
    public static Partition Cluster(WeightedGraph graph, LeidenOptions options, SeededRandom random)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Iterations);
        var network = Network.Of(graph, options.Function);
        var found = Partition.Singletons(graph.Nodes);
        for (var iteration = 0; iteration < options.Iterations; iteration++)
            found = Iterate(network, found, options, random);
        return found;
    }

    /// <summary>
    /// Clusters at several resolutions for little more than the price of one. The first rounds of moving and refining, which
    /// are most of the work, run once, at the highest resolution; each resolution then clusters their small parts afresh.
    /// </summary>
    public static Partition[] Ladder(WeightedGraph graph, IReadOnlyList<double> resolutions, SeededRandom random)
    {
        ArgumentOutOfRangeException.ThrowIfZero(resolutions.Count);
        var network = Network.Of(graph);
        Partition start = Partition.Singletons(graph.Nodes), shared = start;
        for (var before = int.MaxValue; network.Nodes < before && (before == int.MaxValue || network.Nodes > MostPartsPerRung);)
        {
            var (clusters, parts) = Round(network, start, new() { Resolution = resolutions.Max() }, random, SharedSweeps);
            var collapsed = network.Collapse(parts);
            if (network.Graph != graph) network.Graph.Retire();
            (before, network, start, shared) = (network.Nodes, collapsed, Inherit(clusters, parts), shared.Merge(parts));
        }
        return [.. resolutions.Select(resolution =>
            shared.Merge(Iterate(network, Partition.Singletons(network.Nodes), new() { Resolution = resolution }, random)))];
    }

    private static Partition Iterate(Network network, Partition start, LeidenOptions options, SeededRandom random)
    {
        var (clusters, parts) = Round(network, start, options, random, int.MaxValue);
        return clusters.Clusters == network.Nodes
            ? clusters
            : parts.Merge(Iterate(network.Collapse(parts), Inherit(clusters, parts), options, random));
    }

    /// <summary>The clusters as a partition of their parts.</summary>
    private static Partition Inherit(Partition clusters, Partition parts)
    {
        var inherited = new int[parts.Clusters];
        for (var node = 0; node < parts.Labels.Length; node++) inherited[parts.Labels[node]] = clusters.Labels[node];
        return new(clusters.Clusters, inherited);
    }

    private static (Partition Clusters, Partition Parts) Round(
        Network network, Partition start, LeidenOptions options, SeededRandom random, int sweeps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.Resolution);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Randomness);
        var gamma = network.Gamma(options.Function, options.Resolution);
        var order = VisitingOrder(network.Nodes, random);
        var labels = start.Labels[..];
        LocalMoving.Run(network, labels, gamma, order, sweeps);
        var clusters = Partition.ByFirstAppearance(labels);
        var parts = Refinement.Run(network, clusters.Labels, gamma, options.Randomness, order, random);

        // Where refining joins nothing the clusters themselves collapse, so that every level is smaller than the last.
        return (clusters, parts.Clusters < network.Nodes ? parts : clusters);
    }

    /// <summary>A random order that stays within one block of nodes at a time, so that large graphs run from the cache.</summary>
    private static int[] VisitingOrder(int nodes, SeededRandom random)
    {
        const int Block = 2048;
        var blocks = Arrays.Sequence(nodes).Chunk(Block).ToArray();
        random.Shuffle(blocks.AsSpan());
        foreach (var block in blocks) random.Shuffle(block.AsSpan());
        return Arrays.Concat(blocks);
    }
}
