using ScClust.Numerics.Distances;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Clusterers;

/// <summary>The genes of <see cref="QuickCluster"/>.</summary>
/// <param name="Rows">Ascending.</param>
/// <param name="Means">The mean of each.</param>
/// <param name="Technical">The sum of their trend: the variance that components need not explain.</param>
internal sealed record QuickGenes(int[] Rows, double[] Means, double Technical);

/// <summary>The steps of scran's quickCluster, which quickSubCluster applies to each group.</summary>
internal static class QuickCluster
{
    public const int Neighbours = 10;
    private const int FewestGenes = 500, FewestComponents = 5, MostComponents = 50;

    /// <summary>Genes are centred, and neither scaled nor capped.</summary>
    public static ScalingOptions Scaling => new(Scale: false, Cap: double.PositiveInfinity);

    /// <summary>The top tenth of the genes above the trend, and at least 500 of them. None if there is no trend to fit.</summary>
    public static QuickGenes Genes(double[] means, double[] variances)
    {
        var options = new VarianceTrendOptions();
        if (means.Count(mean => mean >= options.MinimumMean) < 2) return new([], [], 0);
        var trend = VarianceTrend.Fit(means, variances, options);
        var above = trend.Residuals.Count(excess => excess > 0);
        var rows = TopGenes.Choose(trend.Residuals, Math.Min(above, Math.Max(FewestGenes, (int)Math.Round(above / 10.0))));
        return new(rows, Arrays.Gather<double>(means, rows), rows.Sum(gene => trend.Fitted[gene]));
    }

    /// <summary>The fewest components that leave no more than the technical variance unexplained.</summary>
    public static Points Components(IReadOnlyList<ScaledCells> cells, double technical)
    {
        var model = PrincipalComponents.Fit(cells, new(MostComponents, Tolerance: 1e-3));
        var (kept, left) = (0, model.TotalVariance);
        while (kept < model.Components && (kept < FewestComponents || left > technical)) left -= model.Variances[kept++];
        return PrincipalComponents.Project(cells, model.First(kept));
    }

    /// <summary>Walktrap on the rank-weighted graph of exact neighbours; clusters that are too small are merged.</summary>
    public static Partition Cluster(Points points, int neighbours, int fewestCells = 1)
    {
        var graph = Graph(points, neighbours);
        return SmallClusters.Merge(graph, Walktrap.Cluster(graph), fewestCells);
    }

    /// <summary>The same by Louvain, which takes any number of cells.</summary>
    public static Partition ByLouvain(Points points, int fewestCells)
    {
        var graph = Graph(points, Neighbours);
        return SmallClusters.Merge(graph, Louvain.Cluster(graph, resolution: 1, new(0, "quick clusters")), fewestCells);
    }

    /// <summary>Ward's linkage and a dynamic cut. The cells that it leaves out are one more cluster.</summary>
    public static Partition ByTree(Points points, int fewestCells)
    {
        var distances = CoordinateDistances.Euclidean(Observations.Of(points));
        var cut = DynamicTreeCut.Of(Agglomeration.Build(distances, Linkage.WardD2), distances, new(fewestCells));
        return Partition.ByFirstAppearance(Array.ConvertAll(cut.Labels, label => label + 1));
    }

    private static WeightedGraph Graph(Points points, int neighbours) =>
        SharedNeighbours.ByRank(NearestNeighbours.Find(points, new(Math.Min(neighbours, points.Count - 1), Recall: 1)));
}
