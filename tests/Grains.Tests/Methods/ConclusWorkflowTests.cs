using ScClust.Grains.Methods.Conclus;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Numerics.Simulation;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class ConclusWorkflowTests(Engines engines)
{
    [Fact]
    public async Task Conclus_GivesTheSameBytesOnAnySilos_AndAnotherKReusesTheRuns()
    {
        var preparation = new PreparationOptions
        {
            Filters = new() { Quartiles = new() },
            Normalisation = new LogNormalise { Factors = new(new PooledSizeFactors()) },
            Genes = new() { All = true },
            Components = new() { Scaling = ScalingMode.None, Count = 8 },
        };
        ConclusWorkflow Job(TestEngine engine, int k) => new(
            engine.Simulate(new SimulationOptions(Cells: 400, Genes: 600, Types: 3)), preparation,
            new(ConclusGrid.Usual with { Pcs = [4, 8] }) { K = k }, new(Map: true, 0));
        var files = await engines.SameOnBothAsync(engine => Job(engine, 3));
        Assert.Equal(3, files["cluster_similarity.tsv"].Column("cluster").Length);
        Assert.Equal(["1", "1", "2", "2", "3", "3", "4", "4", "1"], files["dbscan_runs.tsv"].Column("map")[..9]);
        Assert.Equal(["4", "4", "8", "8", "4"], files["dbscan_runs.tsv"].Column("pcs")[..5]);
        Assert.Equal(["1.3", "1.4"], files["dbscan_runs.tsv"].Column("epsilon")[7..9]);

        var again = await engines.One.RunAsync(Job(engines.One, 5));
        Assert.Equal(
            [0, 0, 1],
            again.Stages.Where(stage => stage.Name is "t-SNE maps" or "DBSCAN" or "Consensus")
                .Select(own => own.Steps - own.Reused));
        Assert.Equal(5, engines.One.FilesOf(again)["clusters.tsv"].Column("cluster").Length);
    }
}
