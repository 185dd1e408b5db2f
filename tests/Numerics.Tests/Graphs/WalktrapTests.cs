using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.Tests.Graphs;

public class WalktrapTests
{
    [Fact]
    public void Cluster_MatchesIgraph() => Assert.Equal(
        Partition.ByFirstAppearance(Reference.Load("scran-clusters").At("outputs.walktrap.membership").Ints()).Labels,
        Walktrap.Cluster(SharedNeighbours.ByRank(SharedNeighboursTests.Nearest(10))).Labels);

    [Fact]
    public void Cluster_CutsABridgeAndLeavesALoneNode()
    {
        // By hand: two triangles with one edge between them, and node 6 without any.
        var graph = WeightedGraph.FromEdges(7, [0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5], [1, 1, 1, 1, 1, 1, 1]);
        Assert.Equal([0, 0, 0, 1, 1, 1, 2], Walktrap.Cluster(graph).Labels);
    }

    [Fact]
    public void QuickCluster_DividesAGroupAsScranDoes()
    {
        var names = Reference.Load("scran-clusters").At("outputs.quickSubCluster").AsArray()
            .Select(name => (string)name!).ToArray();
        var cells = Array.FindAll(Arrays.Sequence(names.Length), cell => names[cell].StartsWith("0.", StringComparison.Ordinal));
        var values = LogNormalisation.Apply(
            SmallCounts.Matrix.Subset(Axis.Columns, cells),
                SizeFactors.Centre(Arrays.Gather<double>(SmallCounts.Totals, cells)), new());
        var moments = GeneMoments.Compute(values, new int[cells.Length], 1);
        var genes = QuickCluster.Genes(moments.MeansOf(0).ToArray(), moments.VariancesOf(0));
        var centred = ScaledCells.From(values.Subset(Axis.Rows, genes.Rows), genes.Means, genes.Means, QuickCluster.Scaling);
        Assert.Equal(
            Partition.ByFirstAppearance(Array.ConvertAll(cells, cell => (int)names[cell][^1])).Labels,
            QuickCluster.Cluster(QuickCluster.Components([centred], genes.Technical), neighbours: 10).Labels);
    }
}
