using System.Runtime.CompilerServices;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Combining;

/// <summary>
/// The clusters of all clusterings, numbered through, and LCE's three tables of links between them, 1 on the diagonal.
/// </summary>
internal sealed class ClusterGraph
{
    // Ten rounds of SimRank go from cells to clusters and back five times.
    private const int RoundTrips = 5;
    private readonly int[] _clusteringOf, _multiplicities;
    private readonly Observations _shared;

    public ClusterGraph(LabelPatterns patterns)
    {
        _clusteringOf = [.. patterns.Clusters.SelectMany((clusters, clustering) => Enumerable.Repeat(clustering, clusters))];
        _multiplicities = patterns.Multiplicities;
        int[] starts = [.. patterns.Clusters.Select((_, clustering) => Array.IndexOf(_clusteringOf, clustering))];
        ClustersOf = [.. Enumerable.Range(0, patterns.Count).Select(pattern => patterns[pattern].ToArray()
            .Select((label, clustering) => label == Clustering.Absent ? -1 : starts[clustering] + label)
            .Where(cluster => cluster >= 0).ToArray())];
        _shared = OverSharedCells(_ => 1);
    }

    /// <summary>The clusters that hold each pattern.</summary>
    public int[][] ClustersOf { get; }

    private int Count => _clusteringOf.Length;

    /// <summary>For two clusters of one clustering, the summed lesser Jaccard index with each other cluster.</summary>
    public Observations ConnectedTriples(double decay)
    {
        var weights = Jaccard();
        return Scaled(decay, Table((a, b) =>
        {
            double sum = 0;
            for (var c = 0; c < Count && a != b && _clusteringOf[a] == _clusteringOf[b]; c++)
                sum += Math.Min(weights[a][c], weights[b][c]);
            return sum;
        }));
    }

    /// <summary>
    /// For any two clusters, the summed products of their Jaccard indices, over the product of their neighbour counts.
    /// </summary>
    public Observations SharedNeighbours(double decay)
    {
        var weights = Jaccard();
        var products = DenseProduct.Of(weights, weights);
        int[] degrees = [.. Enumerable.Range(0, Count).Select(a => Math.Max(1, Count - weights[a].Count(0)))];
        return Scaled(decay, Table((a, b) => a == b ? 0 : products[a][b] / degrees[a] / degrees[b]));
    }

    /// <summary>SimRank on the graph of cells and clusters, with the cells' side summed out.</summary>
    public Observations SimRank(double decay)
    {
        var reach = OverSharedCells(pattern => 1.0 / ClustersOf[pattern].Length);
        var links = Observations.Zeros(Count, Count);
        for (var trip = 0; trip < RoundTrips; trip++)
        {
            // The product gives a cell the similarity of twins with itself; this tops it up to 1.
            var own = OverSharedCells(pattern => 1 - decay * MeanLink(links, ClustersOf[pattern]));
            var spread = DenseProduct.Of(DenseProduct.Of(reach, links), reach);
            links = Table(
                (a, b) => a == b ? 1 : decay * (decay * spread[a][b] + own[a][b]) / Math.Max(1, _shared[a][a] * _shared[b][b]));
        }
        return links;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanLink(Observations links, int[] clusters)
    {
        double sum = 0;
        foreach (var a in clusters)
            foreach (var b in clusters) sum += links[a][b];
        return sum / clusters.Length / clusters.Length;
    }

    /// <summary>The cells of each cluster.</summary>
    public double[] Sizes() => [.. Enumerable.Range(0, Count).Select(cluster => _shared[cluster][cluster])];

    /// <summary>The Jaccard index of each two clusters; 0 on the diagonal.</summary>
    public Observations Jaccard() =>
        Table((a, b) => a == b ? 0 : _shared[a][b] / Math.Max(1, _shared[a][a] + _shared[b][b] - _shared[a][b]));

    private Observations Scaled(double decay, Observations links)
    {
        var largest = links.Values.Max();
        return Table((a, b) => a == b ? 1 : largest > 0 ? decay * links[a][b] / largest : 0);
    }

    /// <summary>For each two clusters, the sum of a value over the cells that they share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Observations OverSharedCells(Func<int, double> ofPattern)
    {
        var sums = Observations.Zeros(Count, Count);
        for (var pattern = 0; pattern < ClustersOf.Length; pattern++)
        {
            var value = _multiplicities[pattern] * ofPattern(pattern);
            foreach (var a in ClustersOf[pattern])
                foreach (var b in ClustersOf[pattern]) sums.Values[a * Count + b] += value;
        }
        return sums;
    }

    private Observations Table(Func<int, int, double> entry) =>
        new(Count, [.. Enumerable.Range(0, Count * Count).Select(at => entry(at / Count, at % Count))]);
}
