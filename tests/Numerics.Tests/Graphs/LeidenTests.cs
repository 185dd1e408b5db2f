using CsCheck;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Graphs;

public class LeidenTests
{
    private static WeightedGraph RankGraph()
    {
        var edges = Reference.Load("scran-snn").At("outputs");
        return WeightedGraph.FromEdges(
            200, edges.At("from").Ints(), edges.At("to").Ints(), [.. edges.At("rank").Doubles().Select(w => (float)w)]);
    }

    [Fact]
    public void Modularity_MatchesIgraph()
    {
        var found = Reference.Load("scran-clusters").At("outputs.multilevel");
        var partition = Partition.ByFirstAppearance(found.At("membership").Ints());
        Assert.Equal(found.At("modularity").Number(), Modularity.Of(RankGraph(), partition.Labels, 1), 1e-9);
        var outputs = Reference.Load("scran-clusters").At("outputs");
        Assert.Equal(outputs.At("trueGroupsModularity").Number(), Modularity.Of(RankGraph(), SmallCounts.Groups), 1e-9);
        foreach (var run in outputs.At("sweep").AsArray())
            foreach (var best in new[] { run!.At("louvain"), run!.At("leiden") })
                Assert.Equal(
                    best.At("best").Number(),
                    Modularity.Of(RankGraph(), best.At("bestMembership").Ints(), run!.At("resolution").Number()), 1e-9);
    }

    [Fact]
    public void Cluster_ReachesIgraphsModularity() =>
        Assert.All(Reference.Load("scran-clusters").At("outputs.sweep").AsArray(), run =>
        {
            // The reference's bar: within 0.005 of the worst of igraph's 20 starts.
            var (graph, resolution) = (RankGraph(), run!.At("resolution").Number());
            var found = Leiden.Cluster(graph, new() { Resolution = resolution }, new(0, "test"));
            Assert.InRange(Modularity.Of(graph, found.Labels, resolution), run!.At("leiden.worst").Number() - 0.005, 1);
        });

    [Fact]
    public void Ladder_FindsEachScaleOfARingOfCliques()
    {
        // By hand: 40 cliques of 5 have 440 edges, so two of them gain by joining below a resolution of 880 / 22² = 1.8.
        var edges = Enumerable.Range(0, 200).SelectMany(a => Enumerable.Range(a / 5 * 5, a % 5), (a, b) => (a, b))
            .Concat(Enumerable.Range(0, 40).Select(clique => (a: 5 * clique, b: (5 * clique + 6) % 200))).ToArray();
        var graph =
            WeightedGraph.FromEdges(200, [.. edges.Select(e => e.a)], [.. edges.Select(e => e.b)], [.. edges.Select(_ => 1f)]);
        var ladder = Leiden.Ladder(graph, [0.001, 1, 2], new(0, "test"));
        Assert.Equal(1, ladder[0].Clusters);
        Assert.InRange(ladder[1].Clusters, 20, 26);
        Assert.Equal(Enumerable.Range(0, 200).Select(node => node / 5), ladder[2].Labels);
    }

    [Fact]
    public void Cluster_GivesConnectedClusters() =>
        Gen.Select(Gen.Int[2, 60], Gen.Double[0.02, 0.4], Gen.Double[0.1, 3], Gen.Int).Sample(
            (nodes, density, resolution, seed) =>
            {
                var random = new SeededRandom(seed, "graph");
                var edges = Enumerable.Range(0, nodes).SelectMany(a => Enumerable.Range(0, a), (a, b) => (a, b))
                    .Where(_ => random.NextDouble() < density).ToArray();
                var graph = WeightedGraph.FromEdges(
                    nodes, [.. edges.Select(e => e.a)], [.. edges.Select(e => e.b)],
                    [.. edges.Select(_ => 0.1f + (float)random.NextDouble())]);
                var found = Leiden.Cluster(graph, new() { Resolution = resolution }, random);

                var piece = Arrays.Sequence(nodes);
                foreach (var (a, b) in edges.Where(e => found.Labels[e.a] == found.Labels[e.b]))
                    piece.AsSpan().Replace(piece[a], piece[b]);
                Assert.Equal(found.Clusters, piece.Distinct().Count());
            });

    [Fact]
    public void SubsampleGraph_WeighsDrawnNeighboursByJaccard()
    {
        // By hand. Without cell 1, the neighbourhoods of size 3 are {0,2,3}, {2,0,3}, {3,4,2} and {4,3,2}.
        var lists = new NeighbourLists(3, [1, 2, 3, 0, 2, 3, 1, 0, 3, 4, 2, 1, 3, 2, 1], []);
        var graph = SubsampleGraph.Build(lists, [0, 2, 3, 4], 3);
        var edges = Enumerable.Range(0, 4)
            .SelectMany(a => graph.TargetsOf(a).ToArray().Zip(graph.WeightsOf(a).ToArray(), (b, weight) => (a, b, weight)))
            .Where(edge => edge.a < edge.b).Order();
        Assert.Equal([(0, 1, 1f), (0, 2, 0.5f), (1, 2, 0.5f), (1, 3, 0.5f), (2, 3, 1f)], edges);
    }
}
