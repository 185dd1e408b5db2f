using System.Text.Json.Nodes;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Tests.Graphs;

public class ModularityClusteringTests
{
    private static readonly WeightedGraph Graph = SharedNeighbours.ByJaccard(SharedNeighboursTests.Nearest(19));
    private static readonly JsonNode[] Runs = [.. Reference.Load("seurat-clusters").At("outputs.runs").AsArray()!];

    [Fact]
    public void Quality_MatchesSeurat() => Assert.All(Runs, run =>
        Assert.Equal(run.At("quality").Number(), Quality(run.At("membership").Ints(), OptionsOf(run)), SinglePrecision));

    [Fact]
    public void Cluster_ReachesSeuratsQuality() =>
        Assert.All(Runs.Where(run => OptionsOf(run).Starts == 10), run => Assert.InRange(
            Quality(ModularityClustering.Cluster(Graph, OptionsOf(run), seed: 0).Labels, OptionsOf(run)),
            run.At("quality").Number() - 0.005, 1));

    [Fact]
    public void Optimise_GivesSeuratsLabelsWithItsRandomNumbers() => Assert.All(Runs, run =>
    {
        var (options, draw) = (OptionsOf(run), JavaRandom());
        var best = ModularityClustering.Best(Enumerable.Range(0, options.Starts)
            .Select(_ => ModularityClustering.Optimise(Graph, options, draw))
            .Select(found => new ScoredPartition(found, Quality(found.Labels, options))));
        Assert.Equal(run.At("quality").Number(), best.Quality, SinglePrecision);

        // The reference warns that this run has two best partitions.
        if (options is not { Resolution: 3, Algorithm: GraphAlgorithm.LouvainRefined, Starts: 10 })
            Assert.Equal(Numbered(run.At("membership")).Labels, Partition.ByFirstAppearance(best.Partition.Labels).Labels);
    });

    [Fact]
    public void GroupSingletons_MatchesSeurat() =>
        Assert.All(Runs.Where(run => run.At("singletons").Number() > 0), run => Assert.Equal(
            Numbered(run.At("afterSingletons")).Labels,
            ModularityClustering.GroupSingletons(Graph, Numbered(run.At("membership"))).Labels));

    [Fact]
    public void Leiden_ReachesLibscransPottsQuality()
    {
        var (graph, expected) = (RankGraph(), Reference.Load("scran-clusters").At("outputs"));
        var (potts, doubled) = (expected.At("leidenCpm"), expected.At("leidenModularityLibscran"));
        var options = new ModularityOptions(GraphAlgorithm.Leiden, ModularityFunction.Potts, Resolution: 1);
        Assert.Equal(
            potts.At("quality").Number(), Modularity.Of(graph, potts.At("membership").Ints(), 1, options.Function), 1e-9);
        Assert.Equal(doubled.At("quality").Number(), Modularity.Of(graph, doubled.At("membership").Ints(), 2), 1e-9);
        Assert.InRange(ModularityClustering.Start(graph, options, 0, 0).Quality, potts.At("quality").Number() - 0.005, 1);
    }

    [Fact]
    public void Louvain_ReachesIgraph() => Assert.All(Reference.Load("scran-clusters").At("outputs.sweep").AsArray(), run =>
    {
        var options = new ModularityOptions { Resolution = run!.At("resolution").Number() };
        var found = ModularityClustering.Start(RankGraph(), options, 0, 0);
        Assert.InRange(found.Quality, run!.At("louvain.worst").Number() - 0.005, 1);
    });

    // What rounding the graph's weights to 24 bits can do to a quality.
    private const double SinglePrecision = 6e-8;

    private static WeightedGraph RankGraph() => SharedNeighbours.ByRank(SharedNeighboursTests.Nearest(10));

    private static Partition Numbered(JsonNode labels) => Partition.ByFirstAppearance(labels.Ints());

    private static double Quality(int[] labels, ModularityOptions options) =>
        Modularity.Of(Graph, labels, options.Resolution, options.Function);

    private static ModularityOptions OptionsOf(JsonNode run) => new()
    {
        Function = (ModularityFunction)((int)run.At("modularityFunction") - 1),
        Algorithm = (GraphAlgorithm)((int)run.At("algorithm") - 1),
        Resolution = run.At("resolution").Number(),
        Starts = (int)run.At("nStart"),
        Iterations = (int)run.At("nIter"),
        GroupSingletons = false,
    };

    /// <summary>The generator specified for java.util.Random, with seed 0.</summary>
    private static Func<int, int> JavaRandom()
    {
        var state = 0x5DEECE66DL;
        return bound =>
        {
            while (true)
            {
                state = (state * 0x5DEECE66DL + 11) & ((1L << 48) - 1);
                var bits = state >> 17;
                if (int.IsPow2(bound)) return (int)((bound * bits) >> 31);
                if (bits - bits % bound + bound - 1 <= int.MaxValue) return (int)(bits % bound);
            }
        };
    }
}
