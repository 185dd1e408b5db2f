using ScClust.Grains.Methods.GraphClustering;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Numerics.Graphs;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class GraphWorkflowTests(Engines engines)
{
    [Fact]
    public async Task PooledFactorsAndStarts_GiveTheSameBytesOnOneSiloAndOnThree()
    {
        var pooled = new LogNormalise { Factors = new(new PooledSizeFactors { Pools = new() { MostCells = 150 } }) };
        var files = await engines.SameOnBothAsync(engine => new GraphWorkflow(
            engine.Simulate(new(Cells: 600, Genes: 600, Types: 3)), new() { Normalisation = pooled },
            new(20, EdgeWeights.Jaccard, SharedNeighbours.SeuratPrune, new(Resolution: 0.2)) { Export = true },
            new(Map: false, 0)));
        Assert.Equal(1 + 3, files["clusters.tsv"].Count('\n'));
        Assert.StartsWith("from\tto\tweight\n", files["graph.tsv"]);
    }
}
