using System.Text.Json.Nodes;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;

namespace ScClust.Numerics.Tests.Graphs;

public class SharedNeighboursTests
{
    /// <summary>In the embedding that the references of graphs were made from.</summary>
    internal static NeighbourLists Nearest(int neighbours) => NearestNeighbours.Find(
        new Points(10, [.. Reference.Load("scran-neighbours").At("outputs.embedding").Rows()
            .SelectMany(row => row).Select(value => (float)value)]), new(neighbours));

    [Theory]
    [InlineData("rank"), InlineData("number"), InlineData("jaccard")]
    public void Build_MatchesLibscran(string scheme) => Assert.Equal(
        Listed(Reference.Load("scran-snn").At("outputs"), scheme),
        Edges(SharedNeighbours.Build(Nearest(10), Enum.Parse<EdgeWeights>(scheme, ignoreCase: true))));

    [Fact]
    public void ByJaccard_MatchesSeuratAndKeepsAWeightEqualToThePrune()
    {
        var expected = Reference.Load("seurat-snn").At("outputs");
        Assert.Equal(Listed(expected, "weight"), Edges(SharedNeighbours.ByJaccard(Nearest(19))));
        var weights = Edges(SharedNeighbours.ByJaccard(Nearest(7))).Select(edge => (double)edge.Weight).ToArray();
        Assert.Equal(expected.At("k8.edges").Number(), weights.Length);
        Assert.Equal((float)expected.At("k8.smallestWeight").Number(), weights.Min());
        Assert.Equal(expected.At("k8.totalWeight").Number(), weights.Sum(), 1e-4); // Weights have single precision.
    }

    private static IEnumerable<(int, int, float)> Listed(JsonNode edges, string weights) =>
        edges.At("from").Ints().Zip(edges.At("to").Ints(), edges.At(weights).Doubles().Select(weight => (float)weight)).Order();

    private static IEnumerable<(int From, int To, float Weight)> Edges(WeightedGraph graph) => Enumerable.Range(0, graph.Nodes)
        .SelectMany(node => graph.TargetsOf(node).ToArray()
            .Zip(graph.WeightsOf(node).ToArray(), (to, weight) => (node, to, weight)))
        .Where(edge => edge.node < edge.to).Order();
}
