using CsCheck;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.Tests.Normalisation;

public class PooledFactorTests
{
    [Theory]
    [InlineData(false), InlineData(true)]
    public void OneCluster_MatchesScran(bool cut)
    {
        var counts = SmallCounts.ByChunk(cut, cells => SmallCounts.Matrix.Cells(cells));
        var found = PooledFactors.OfCluster(counts, SmallCounts.Totals, new PoolOptions().Sizes, minMean: 0.1);
        Reference.AssertClose(
            Reference.Load("scran-size-factors").At("outputs.pooled").Doubles(), SizeFactors.Centre(found.Factors), 0,
            relative: 1e-6);
    }

    [Fact]
    public void WithoutAPoolThatFits_FactorsFollowTheTotals() => Reference.AssertClose(
        SizeFactors.Centre(SmallCounts.Totals),
        SizeFactors.Centre(PooledFactors.OfCluster(SmallCounts.Matrix, SmallCounts.Totals, [201], 0.1).Factors), 1e-12);

    [Fact]
    public void Repair_ReadsFactorsOffTheCurveInSpiteOfAnOutlier()
    {
        // By hand: detected = 60,000 f / (1 + f), which gives 20,000 at f = 0.5 and never reaches 70,000.
        double[] factors = [0.2, 0.25, 1, 1.5, 2, 3, 4, 5, 9, 7, -1, 0];
        int[] detected = [10_000, 12_000, 30_000, 36_000, 40_000, 45_000, 48_000, 50_000, 54_000, 30_000, 20_000, 70_000];
        Assert.Equal(2, FactorRepair.Apply(factors, detected));
        Reference.AssertClose([0.5, 9], factors[^2..], 1e-3);
        Assert.Throws<UnsuitableDataException>(() => FactorRepair.Apply([1, 2, -1], [5, 6, 4]));
    }

    [Fact]
    public void MedianNear_IsTheMedianWhateverTheBounds() =>
        Gen.Select(Gen.Int[0, 9].Array[1, 20], Gen.Int[0, 9], Gen.Int[0, 9]).Sample(
            (whole, low, high) =>
            {
                var values = Array.ConvertAll(whole, value => (double)value);
                Assert.Equal(Median.InPlace([.. values]), Median.Near(values, low, high, new double[values.Length]));
            });

    [Fact]
    public void QuickCluster_AgreesWithScran()
    {
        var moments = GeneMoments.Compute(SmallCounts.LogValues);
        var genes = QuickCluster.Genes(moments.Means, moments.VariancesOf(0));
        var centred = ScaledCells.From(
            SmallCounts.LogValues.Subset(Axis.Rows, genes.Rows), genes.Means, genes.Means, QuickCluster.Scaling);
        var points = QuickCluster.Components([centred], genes.Technical);
        Assert.Equal(Reference.Load("scran-variance").At("outputs.bioconductor.denoisedPcCount").Number(), points.Dimensions);
        var expected = Partition.ByFirstAppearance(Reference.Load("scran-clusters").At("outputs.quickCluster").Ints());
        Assert.InRange(Agreement(expected, QuickCluster.Cluster(points, QuickCluster.Neighbours, fewestCells: 20)), 0.95, 1);
        Assert.InRange(Agreement(expected, QuickCluster.ByLouvain(points, fewestCells: 20)), 0.95, 1);
        Assert.InRange(QuickCluster.Cluster(points, QuickCluster.Neighbours, fewestCells: 60).Sizes().Min(), 60, 100);
    }

    [Fact]
    public void PrincipalAxisSeeds_CutTheWidestClusterUntilNoneParts()
    {
        // By hand: the first cut is at x = 6, and the second parts the wider right side at y = 0.
        var cells = new Observations(2, [0, 1, 0, -1, 12, 3, 12, -3]);
        Assert.Equal(
            [(0, 0), (12, -3), (12, 3)], Seeds.AlongPrincipalAxes(cells, 3).Values.Chunk(2).Select(at => (at[0], at[1])).Order());
        Assert.Equal(4, Seeds.AlongPrincipalAxes(cells, 9).Count);
    }

    private static double Agreement(Partition one, Partition other) =>
        new Contingency(Clustering.Of(one), Clustering.Of(other)).AdjustedRandIndex();
}
