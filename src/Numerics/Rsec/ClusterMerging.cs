using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Differential;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Rsec;

/// <summary>clusterExperiment's makeDendrogram and mergeClusters. A node is a merge of the tree of clusters.</summary>
internal static class ClusterMerging
{
    /// <summary>Complete linkage on the squared distances between the clusters' medians.</summary>
    public static Dendrogram Tree(Observations cells, Grouping clusters)
    {
        double[] medians = [.. clusters.Members().SelectMany(members => Enumerable.Range(0, cells.Features)
            .Select(feature => Median.InPlace(Array.ConvertAll(members, cell => cells[cell][feature]))))];
        return Agglomeration.Consume(CoordinateDistances.SquaredEuclidean(new(cells.Features, medians)), Linkage.Complete);
    }

    /// <summary>Complete linkage on the median distance between the cells of each two clusters.</summary>
    public static Dendrogram Tree(DistanceMatrix cells, Grouping clusters)
    {
        var members = clusters.Members();
        double Between(int a, int b) => Median.InPlace([.. members[a].SelectMany(_ => members[b], (x, y) => cells[x, y])]);
        return Agglomeration.Consume(DistanceMatrix.From(members.Length, Between), Linkage.Complete);
    }

    /// <summary>For each node, the clusters on one side against those on the other.</summary>
    public static Contrast[] Contrasts(Dendrogram tree)
    {
        var nodes = new Subtrees(tree);
        return [.. tree.Heights.Select((_, node) => nodes.Sides(node))
            .Select(sides => new Contrast([.. sides.First.Order()], [.. sides.Second.Order()]))];
    }

    /// <summary>A node merges if its share of changed genes, and that of every node beneath it, is below the cutoff.</summary>
    public static (Partition OfClusters, bool[] Merged) Merge(Dendrogram tree, double[] shares, double cutoff)
    {
        var (nodes, merged) = (new Subtrees(tree), new bool[shares.Length]);
        for (var node = 0; node < merged.Length; node++)
        {
            var (first, second) = nodes.Children(node);
            merged[node] = FourDigits(shares[node]) < cutoff && (first < 0 || merged[first]) && (second < 0 || merged[second]);
        }
        return (Partition.ByFirstAppearance(nodes.Highest(node => merged[node])), merged);
    }

    private static double FourDigits(double share) =>
        double.Parse(FormattableString.Invariant($"{share:G4}"), System.Globalization.CultureInfo.InvariantCulture);
}
