using CsCheck;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Tests.Neighbours;

namespace ScClust.Numerics.Tests.GraphConsensus;

public class ConsensusClustersTests
{
    private static readonly GraphConsensusOptions Euclidean = new() { ByDirection = false };

    private static Points Shifted(Points points, Func<int, float> shift) =>
        points with
        {
            Values =
            [.. points.Values.Select((value, i) => i % points.Dimensions == 0 ? value + shift(i / points.Dimensions) : value)]
        };

    [Fact]
    public void Find_RecoversPlantedClusters()
    {
        var found = ConsensusClusters.Find(Blobs.Draw(900, 10, blobs: 5, separation: 6), new());
        Assert.Equal(
            Enumerable.Range(0, 900).Select(cell => cell % 5), Partition.ByFirstAppearance(found.Clusters.Labels).Labels);
        Assert.All(found.Stability, stability => Assert.InRange(stability, 0.99, 1));
        Assert.All(found.RunnerUp.Zip(found.Clusters.Labels), cell => Assert.NotEqual(cell.First, cell.Second));
    }

    [Fact]
    public void Find_DoesNotHalveOneCloud()
    {
        // Every subsample cuts a stretched normal cloud near its middle, so stability alone would split it.
        var cloud = Blobs.Draw(3000, 10, blobs: 1, separation: 0);
        var found = ConsensusClusters.Find(Shifted(cloud, cell => 2 * cloud[cell][0]), new());
        Assert.Equal(1, found.Clusters.Clusters);
        Assert.Equal([-1], found.RunnerUp.Distinct());
    }

    [Fact]
    public void Find_KeepsARareTypeBesideOnePopulation()
    {
        var found = ConsensusClusters.Find(Shifted(Blobs.Draw(3000, 10, 1, 0), cell => cell < 30 ? 8 : 0), Euclidean);
        Assert.Equal(Enumerable.Range(0, 3000).Select(cell => cell < 30 ? 1 : 0), found.Clusters.Labels);
    }

    [Fact]
    public void Confidence_IsLowestBetweenClusters()
    {
        var points = Shifted(Blobs.Draw(601, 4, 1, 0), cell => cell % 2 * 10);
        new float[] { 5, 0, 0, 0 }.CopyTo(points.Values, 600 * 4);
        var confidence = ConsensusClusters.Find(points, Euclidean).Confidence;
        Assert.Equal(confidence.Min(), confidence[600]);
        Assert.InRange(confidence[..600].Average(), 0.95, 1);
    }

    [Theory]
    [InlineData(1, 1, 1), InlineData(2, 2, 2), InlineData(7, 7, 7), InlineData(60, 60, 60), InlineData(2, 9, 4),
        InlineData(6, 9, 6)]
    public void Find_ObeysTheDemandedNumber(int fewest, int most, int expected)
    {
        var found = ConsensusClusters.Find(
            Blobs.Draw(300, 6, blobs: 4, separation: 5), new() { MinClusters = fewest, MaxClusters = most });
        Assert.Equal((expected, 4), (found.Clusters.Labels.Distinct().Count(), found.Supported));
        Assert.Equal(found.Clusters.Sizes().OrderDescending(), found.Clusters.Sizes());
    }

    [Fact]
    public void Find_CopesWithTinyAndTiedData() =>
        Gen.Select(Gen.Int[20, 60], Gen.Int[1, 3], Gen.Int[1, 4], Gen.Int[1, 10], Gen.Int).Sample(
            (cells, dimensions, values, fewest, seed) =>
            {
                var random = new SeededRandom(seed, "ties");
                var points =
                    new Points(dimensions, [.. Enumerable.Range(0, cells * dimensions).Select(_ => (float)random.Next(values))]);
                var found =
                    ConsensusClusters.Find(points, new() { MinClusters = fewest, Replicates = 5, ByDirection = seed % 2 == 0 });
                Assert.Equal(Math.Max(fewest, found.Supported), found.Clusters.Labels.Distinct().Count());
                Assert.All(found.Confidence, confidence => Assert.InRange(confidence, 0, 1));
            });

    [Fact]
    public void CoClustering_EqualsTheAveragesOfTheFullMatrix() =>
        Gen.Select(Gen.Int[4, 25], Gen.Int[1, 6], Gen.Int).Sample((cells, count, seed) =>
        {
            var random = new SeededRandom(seed, "votes");
            var partition = Partition.ByFirstAppearance([.. Enumerable.Range(0, cells).Select(_ => random.Next(3))]);
            Vote[] votes = [.. Enumerable.Range(0, count).Select(_ => new Vote(
                new(4, [.. Enumerable.Range(0, cells).Select(_ => (ushort)(random.Next(5) - 1))]), 0.25 * (1 + random.Next(4))))];
            var views = new CoClustering(votes, partition);

            double Rate(IEnumerable<int> some, int cluster, double otherwise)
            {
                var pairs = some.SelectMany(
                    a => Enumerable.Range(0, cells).Where(b => b != a && partition.Labels[b] == cluster), (a, b) => (a, b))
                    .SelectMany(pair => votes,
                        (pair, vote) => (vote.Weight, A: vote.Clustering.Labels[pair.a], B: vote.Clustering.Labels[pair.b]))
                    .Where(pair => pair.A != Clustering.Absent && pair.B != Clustering.Absent).ToArray();
                return pairs.Length == 0
                    ? otherwise
                    : pairs.Sum(pair => pair.A == pair.B ? pair.Weight : 0) / pairs.Sum(pair => pair.Weight);
            }
            var rates = new float[partition.Clusters];
            views.WithClusters(0, rates);
            for (var cluster = 0; cluster < rates.Length; cluster++)
            {
                Assert.Equal(Rate([0], cluster, 0), rates[cluster], 1e-6);
                Assert.Equal(Rate(partition.Members()[0].ToArray(), cluster, cluster == 0 ? 1 : 0),
                    views.BetweenClusters()[0][cluster], 1e-12);
            }
        });

    [Theory]
    [InlineData(2.0, 1), InlineData(3.5, 2)]
    public void Separation_JoinsOnlyOverlappingClouds(float apart, int expected)
    {
        var points = Shifted(Blobs.Draw(4000, 5, 1, 0), cell => cell % 2 * apart);
        Assert.Equal(
            expected, Separation.Merge(points, new(2, [.. Enumerable.Range(0, 4000).Select(cell => cell % 2)])).Clusters);
    }
}
