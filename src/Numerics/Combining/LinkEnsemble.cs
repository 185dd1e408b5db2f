using System.Runtime.CompilerServices;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Combining;

/// <summary>How LCE relates clusters: by connected triples, by SimRank, or by its one-step approximation.</summary>
internal enum LinkSimilarity
{
    Cts,
    Srs,
    Asrs,
}

/// <summary>The similarity of clusters, and the decay: how much a link counts beside sharing a cluster.</summary>
internal sealed record LinkOptions(LinkSimilarity Similarity = LinkSimilarity.Cts, double Decay = 0.8);

/// <summary>
/// The link-based cluster ensemble (Iam-On and others): cells are also alike when their different clusters are.
/// </summary>
internal static class LinkEnsemble
{
    /// <summary>Relating the clusters of all clusterings takes cubic time.</summary>
    public const int MaxClusters = 3000;

    public static ConsensusLabels Combine(
        IReadOnlyList<Clustering> clusterings, int k, LinkOptions options, long seed,
        int maxPatterns = ConsensusClasses.MaxRowPatterns)
    {
        if (options.Decay is not (>= 0 and <= 1))
            throw new UnsuitableDataException($"The decay of LCE must be between 0 and 1, not {options.Decay}.");
        if (clusterings.Sum(clustering => (long)clustering.Clusters) is > MaxClusters and var clusters)
            throw new UnsuitableDataException(
                $"The clusterings have {clusters:N0} clusters in all, and LCE can relate at most {MaxClusters:N0}. "
                + "Use fewer, or CSPA.");
        return ConsensusClasses.ByRows(clusterings, k, seed, maxPatterns, patterns => Similarities(patterns, options));
    }

    /// <summary>
    /// For two patterns, the mean link between their clusters: under cts within each clustering that saw both, otherwise between
    /// any cluster of one and any of the other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Observations Similarities(LabelPatterns patterns, LinkOptions options)
    {
        var graph = new ClusterGraph(patterns);
        var links = options.Similarity switch
        {
            LinkSimilarity.Cts => graph.ConnectedTriples(options.Decay),
            LinkSimilarity.Srs => graph.SimRank(options.Decay),
            _ => graph.SharedNeighbours(options.Decay),
        };
        var factor = options.Similarity == LinkSimilarity.Srs ? options.Decay : 1;
        var (similarities, reach) = (Observations.Zeros(patterns.Count, patterns.Count), new double[links.Count]);
        var all = new PatternTile(patterns, 0, patterns.Count);
        for (var row = 0; row < patterns.Count; row++)
        {
            all.Compare(patterns[row]);
            Array.Clear(reach);
            foreach (var cluster in graph.ClustersOf[row]) DoubleVectors.AddScaled(reach, factor, links[cluster]);
            for (var column = 0; column < patterns.Count; column++)
            {
                double sum = 0, pairs = (double)graph.ClustersOf[row].Length * graph.ClustersOf[column].Length;
                foreach (var cluster in graph.ClustersOf[column]) sum += reach[cluster];
                similarities.Row(row)[column] =
                    sum / Math.Max(1, options.Similarity == LinkSimilarity.Cts ? all.Seen[column] : pairs);
            }
        }
        return similarities;
    }
}
