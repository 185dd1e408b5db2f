using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Tests.Neighbours;

namespace ScClust.Numerics.Tests.Sampling;

public class StructuredSampleTests
{
    [Fact]
    public void Vote_MatchesDropClust()
    {
        var vote = Reference.Load("dropclust").At("vote");
        var neighbours =
            new NeighbourLists(NeighbourVote.Voters, [.. vote.Each("neighbours").SelectMany(row => row.FromZero())], []);
        Assert.All(vote.Each("cases"), expected => Assert.Equal(
            expected.At("labels").AsArray().Select(label => (int?)label ?? -1),
            NeighbourVote.Labels(neighbours, vote.At("sampleLabels").Ints(), expected.At("conf").Number())));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(1000)]
    [InlineData(5250)]
    public void Quota_ReachesTheTargetAndFavoursSmallCommunities(int target)
    {
        int[] sizes = [4000, 1000, 200, 60];
        var quota = StructuredSample.Quota(sizes, target, new());
        Assert.InRange(sizes.Sum(quota), target - sizes.Length, target);
        Assert.True(quota(60) / 60.0 > quota(4000) / 4000.0 || quota(4000) == 4000);
    }

    [Fact]
    public void Draw_KeepsMoreOfARareTypeThanItsShare()
    {
        // A tenth of the 30 rare cells is 3.
        var rare = Blobs.Draw(30, 5, 1, 0, 1);
        var points = Points.Concat(
            [rare with { Values = Array.ConvertAll(rare.Values, value => value + 20) }, Blobs.Draw(6000, 5, 1, 0, 0)]);
        var drawn = StructuredSample.Draw(points, 600, new(), 0);
        Assert.InRange(drawn.Length, 590, 600);
        Assert.InRange(drawn.Count(cell => cell < 30), 4, 30);
    }

    [Fact]
    public void Louvain_FindsTwoCliquesAcrossTheirBridge()
    {
        (int From, int To)[] edges = [(0, 9), .. from a in Enumerable.Range(0, 10) from b in Enumerable.Range(0, a)
            where a / 5 == b / 5 select (a, b)];
        var graph = WeightedGraph.FromEdges(
            10, [.. edges.Select(edge => edge.From)], [.. edges.Select(edge => edge.To)], [.. edges.Select(_ => 1f)]);
        Assert.Equal([0, 0, 0, 0, 0, 1, 1, 1, 1, 1], Louvain.Cluster(graph, 1, new(0, "test")).Labels);
    }
}
