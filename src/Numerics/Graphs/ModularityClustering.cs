using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Graphs;

internal enum GraphAlgorithm { Louvain, LouvainRefined, Slm, Leiden }

/// <summary>The defaults are those of Seurat's FindClusters.</summary>
internal sealed record ModularityOptions(
    GraphAlgorithm Algorithm = GraphAlgorithm.Louvain, ModularityFunction Function = ModularityFunction.Standard,
    double Resolution = 0.8)
{
    public int Starts { get; init; } = 10;

    /// <summary>Of one start, each from the last result. Both kinds of Louvain stop once nothing changes.</summary>
    public int Iterations { get; init; } = 10;

    /// <summary>Whether a cluster of one cell joins another.</summary>
    public bool GroupSingletons { get; init; } = true;
}

/// <summary>The outcome of one random start.</summary>
internal sealed record ScoredPartition(Partition Partition, double Quality);

/// <summary>Seurat's FindClusters: the best of several random starts of a modularity optimiser.</summary>
internal static class ModularityClustering
{
    /// <summary>All starts in turn. Clusters are numbered by falling size.</summary>
    public static Partition Cluster(WeightedGraph graph, ModularityOptions options, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Starts);
        var best = Best(Enumerable.Range(0, options.Starts).Select(start => Start(graph, options, seed, start))).Partition;
        return (options.GroupSingletons ? GroupSingletons(graph, best) : best).BySize();
    }

    /// <summary>One start. Each has its own random stream, so that they can run anywhere.</summary>
    public static ScoredPartition Start(WeightedGraph graph, ModularityOptions options, long seed, int start)
    {
        var random = new SeededRandom(seed, "modularity start", start);
        var leiden = new LeidenOptions { Function = options.Function, Resolution = options.Resolution };
        var found = options.Algorithm == GraphAlgorithm.Leiden
            ? Leiden.Cluster(graph, leiden with { Iterations = options.Iterations }, random)
            : Optimise(graph, options, random.Next);
        return new(found.BySize(), Modularity.Of(graph, found.Labels, options.Resolution, options.Function));
    }

    /// <summary>The earliest of those with the highest quality.</summary>
    public static ScoredPartition Best(IEnumerable<ScoredPartition> starts) =>
        starts.Aggregate((best, next) => next.Quality > best.Quality ? next : best);

    /// <summary>One start of the three algorithms of Waltman and van Eck's optimiser.</summary>
    public static Partition Optimise(WeightedGraph graph, ModularityOptions options, Func<int, int> draw)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Iterations);
        var (whole, found) = (Network.Of(graph, options.Function), Partition.Singletons(graph.Nodes));
        var gamma = whole.Gamma(options.Function, options.Resolution);
        for (var iteration = 0; iteration < options.Iterations; iteration++)
        {
            var before = found;
            found = options.Algorithm == GraphAlgorithm.Slm
                ? Louvain.IterateSmartly(whole, found, Move)
                : Louvain.Iterate(whole, found, options.Algorithm == GraphAlgorithm.LouvainRefined, Move);
            if (options.Algorithm != GraphAlgorithm.Slm && found.Labels.AsSpan().SequenceEqual(before.Labels)) break;
        }
        return found;

        Partition Move(Network network, Partition start) => CyclicMoving.Run(network, start, gamma, draw);
    }

    /// <summary>
    /// Each lone cell in turn joins the larger cluster to whose cells it has the highest mean weight, the lowest on ties.
    /// Where all cells are alone, they stay so.
    /// </summary>
    public static Partition GroupSingletons(WeightedGraph graph, Partition clusters)
    {
        var (labels, sizes, tally) = (clusters.Labels[..], clusters.Sizes(), new LinkTally(clusters.Clusters));
        if (Array.FindIndex(sizes, size => size > 1) is not (>= 0 and var first)) return clusters;
        for (var cell = 0; cell < labels.Length; cell++)
        {
            if (sizes[labels[cell]] > 1) continue;
            tally.Add(graph, cell, labels);
            var (best, most) = (first, 0.0);
            foreach (var cluster in tally.Met)
            {
                var mean = (double)tally[cluster] / sizes[cluster];
                if (sizes[cluster] > 1 && (mean > most || (mean == most && cluster < best))) (best, most) = (cluster, mean);
            }
            tally.Clear();
            sizes[labels[cell] = best]++;
        }
        return Partition.ByFirstAppearance(labels);
    }
}
