using ScClust.Formats.Inputs;
using ScClust.Grains.Methods.DropClust;
using ScClust.Grains.Preparation;
using ScClust.Numerics.DropClust;
using ScClust.Numerics.Simulation;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class DropClustWorkflowTests(Engines engines)
{
    private static readonly DropClustRequest Usual =
        new(new SampleClusterer(SampleMethod.Louvain, null, new(), TreeDistance.Angle, 0));

    [Fact]
    public async Task Genes_MatchDropClust()
    {
        var (reference, engine) = (Tables.Reference("dropclust"), engines.Several);
        var data = engine.Upload(reference["counts"].Rows(), new(ValuesOption.Counts, CellsIn.Columns));
        var status = await engine.RunAsync(
            new DropClustWorkflow(data, new(QcMode.None), Usual with { VariableGenes = 40, Least = 0 }, new(false, 0)));
        var table = engine.FilesOf(status)["dispersions.tsv"];
        IEnumerable<string> Names(string list) => reference[list].Numbers().Select(gene => $"r{gene - 1}");
        Assert.Equal(Names("keptGenes"), table.Column("gene"));
        Assert.Equal(Names("variableGenes"), table.Column("gene").Where((_, row) => table.Column("variable")[row] == "1"));
        Assert.All(reference["dispersionScore"].Numbers().Zip(table.Numbers("score")),
            pair => Assert.Equal(pair.First, pair.Second, 1e-9 * pair.First));
    }

    [Fact]
    public async Task DropClust_GivesTheSameBytesOnAnySilos_AndAnotherThresholdReusesTheNeighbours()
    {
        DropClustWorkflow Job(TestEngine engine, double least) => new(
            engine.Simulate(new SimulationOptions(Cells: 600, Genes: 600, Types: 3)), new(),
            Usual with { Sample = 150, VariableGenes = 200, TopGenes = 60, Voters = 51, Least = least }, new(Map: true, 0));
        var files = await engines.SameOnBothAsync(engine => Job(engine, 0.95));
        Assert.InRange(files["sample.tsv"].Column("cell").Length, 140, 150);

        var again = await engines.One.RunAsync(Job(engines.One, 0));
        Assert.All(again.Stages.Where(stage => stage.Name is "Sample" or "Clusters" or "Vote" or "Map"), stage =>
            Assert.Equal(stage.Name is "Vote" or "Map" ? 1 : 0, stage.Steps - stage.Reused));
        int Unassigned(Dictionary<string, string> result) => result["cells.tsv"].Column("cluster").Count("NA".Equals);
        Assert.InRange(Unassigned(engines.One.FilesOf(again)), 0, Unassigned(files) - 1);
    }
}
