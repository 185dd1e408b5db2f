using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.GraphConsensus;

/// <summary>
/// The members of the ensemble: subsamples of one neighbour graph, each clustered over a ladder of resolutions.
/// </summary>
internal static class GraphReplicates
{
    private const double RungRatio = 1.6;

    public static double[] Ladder => [0.05, 0.1, 0.17, 0.28, 0.45, 0.7, 1.1, 1.7];

    /// <summary>The ladder with two more rungs, for when more clusters are demanded than it gives.</summary>
    public static double[] Extend(double[] ladder) => [.. ladder, ladder[^1] * RungRatio, ladder[^1] * RungRatio * RungRatio];

    /// <summary>
    /// Indexes twice the neighbours that a graph needs, so that each subsample finds enough of its own in the lists.
    /// </summary>
    public static NeighbourIndex Index(Points points, bool byDirection, long seed) => NeighbourIndex.Build(
        byDirection ? points.ToUnitLength() : points, new(2 * NeighbourhoodSize(points.Count), seed));

    /// <summary>One replicate's clustering at each resolution.</summary>
    public static Clustering[] Cluster(NeighbourLists neighbours, double[] ladder, long seed, int replicate)
    {
        var drawn = Subsamples.Draw(neighbours.Count, seed, replicate);
        var graph = SubsampleGraph.Build(neighbours, drawn, NeighbourhoodSize(neighbours.Count));
        var found = Leiden.Ladder(graph, ladder, new SeededRandom(seed, "leiden", replicate));
        graph.Retire();
        return Array.ConvertAll(found, partition => Clustering.OfSubsample(partition, drawn, neighbours.Count));
    }

    // Seurat's 20, but smaller on small data, where 20 would span whole clusters.
    private static int NeighbourhoodSize(int cells) => (int)Math.Clamp(Math.Sqrt(cells) / 1.2, 6, 20);
}
