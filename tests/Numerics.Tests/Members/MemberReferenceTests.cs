using System.Text.Json.Nodes;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Members;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Tests.Members;

public class MemberReferenceTests
{
    private static readonly JsonNode OfCidr = Reference.Load("cidr"), OfOthers = Reference.Load("ensemble-members");
    private static readonly LogExpression Cells = LogExpression.Of(OfCidr.At("counts").Sparse(), counts: true);

    private static readonly double[] Thresholds =
        [.. OfCidr.At("candidateIfCountBelow").Doubles().Zip(Cells.Libraries, LogExpression.Level)];

    private static DistanceMatrix Dissimilarities(bool smooth) =>
        Cidr.Dissimilarities(Cells.Values, Thresholds, new(OfCidr.At("a").Number(), OfCidr.At("b").Number()), smooth);

    [Fact]
    public void Dropouts_MatchCidr()
    {
        Reference.AssertClose(OfCidr.At("cellThreshold").Doubles(), Dropouts.Thresholds(Cells), 0.02);
        var curve = Dropouts.Fit(Cells, Thresholds);
        Reference.AssertClose(
            [OfCidr.At("a").Number(), OfCidr.At("weightThreshold").Number()], [curve.Slope, curve.Midpoint], 0, 1e-3);
    }

    [Theory]
    [InlineData("dissimilarity", false)]
    [InlineData("dissimilarityWeighted", true)]
    public void Dissimilarities_MatchCidr(string name, bool smooth) =>
        Reference.AssertClose(OfCidr.At(name).Doubles(), Dissimilarities(smooth).Values, 0, 1e-9);

    [Fact]
    public void CoordinatesAndClusters_MatchCidr()
    {
        var (values, axes) = Cidr.Coordinates(Dissimilarities(smooth: false));
        Reference.AssertClose(OfCidr.At("eigenvalues").Doubles()[..^1], values, 0, 1e-7);
        var components = Cidr.Components(values);
        Assert.Equal((int)OfCidr.At("nPC"), components);

        var points = axes.Subset(Arrays.Sequence(components)).Transposed();
        var index = Cidr.CalinskiHarabasz(Agglomeration.Consume(CoordinateDistances.Euclidean(points), Linkage.WardD2), most: 9);
        Reference.AssertClose([.. OfCidr.Each("calinskiHarabaszFromK1").Skip(1).Select(Reference.Number)], index, 1e-3);
        Assert.Equal((int)OfCidr.At("nCluster"), Cidr.Clusters(index));
        ReferenceTables.AssertSamePartition(OfCidr.At("labels").Ints(), Cidr.Cluster(Cells, smooth: false).Clusters.Labels);
    }

    [Fact]
    public void Components_MatchCidr() => Assert.All(
        OfCidr.Each("nPCCases"), own => Assert.Equal((int)own.At("nPC"), Cidr.Components(own.At("variation").Doubles())));

    [Fact]
    public void EstimateAndTransforms_MatchSc3()
    {
        var values = LogExpression.Of(OfOthers.At("sc3.counts").Sparse(), counts: true).Values;
        Assert.Equal((int)OfOthers.At("sc3.estimatedK"), Sc3.EstimateK(values));
        var distances = Sc3.Distances(values, Sc3Distance.Euclidean);
        foreach (var (name, actual) in new[] { ("pca", Sc3.Loadings(distances, 3)), ("laplacian", Sc3.Laplacian(distances, 3)) })
        {
            var expected = OfOthers.At($"sc3.{name}First3").Table().Transposed();
            for (var vector = 0; vector < 3; vector++)
            {
                var sign = Math.Sign(DoubleVectors.Dot(expected[vector], actual[vector]));
                Reference.AssertClose(
                    expected[vector].ToArray(), [.. actual[vector].ToArray().Select(entry => sign * entry)], 1e-6);
            }
        }
    }

    [Fact]
    public void Peaks_MatchAdpclust()
    {
        var expected = OfOthers.At("adpclust");
        var (points, most) = (expected.At("points").Table(), expected.At("kRange").Ints()[^1]);
        var peaks = DensityPeaks.Find(points, most, seed: 0);
        Assert.Equal(expected.At("centres").FromZero(), peaks.Centres);
        Assert.Equal(expected.At("labels").FromZero(), peaks.Labels);
        Reference.AssertClose([expected.At("h").Number()], [peaks.Bandwidth], 0, 1e-8);
        Reference.AssertClose(expected.At("density").Doubles(), peaks.Densities, 0, 1e-8);
        Reference.AssertClose(expected.At("delta").Doubles(), peaks.Isolations, 0, 1e-8);
        Reference.AssertClose(expected.At("silhouette").Doubles(), [peaks.Silhouette], 0, 1e-8);
        Assert.Equal(expected.At("kmeansLabels").FromZero(), DensityPeaks.Cluster(points, most, seed: 0));
    }
}
