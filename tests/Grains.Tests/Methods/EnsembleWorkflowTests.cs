using ScClust.Grains.Methods.Ensembles;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Simulation;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class EnsembleWorkflowTests(Engines engines)
{
    private static EnsembleWorkflow Job(TestEngine engine, params string[] functions) => new(
        engine.Simulate(new SimulationOptions(Cells: 300, Genes: 500, Types: 3)), new(),
        new(new() { SvmMax = 100 }, functions, new(null, new(), 0) { Cut = CspaCut.Graph }, Sample: 150), new(Map: false, 0));

    [Fact]
    public async Task SafeAndSame_GiveTheSameBytesOnAnySilos_AndShareTheirMembers()
    {
        var safe = await engines.SameOnBothAsync(engine => Job(engine, "hgpa", "mcla", "cspa"));
        Assert.Equal(["sc3", "cidr", "seurat", "tsne"], safe["members.tsv"].Column("clustering"));

        var members = (await engines.One.RunAsync(Job(engines.One, "same"))).Stages.Single(stage => stage.Name == "Members");
        Assert.Equal(members.Steps, members.Reused);
        var same = await engines.SameOnBothAsync(engine => Job(engine, "same"));
        Assert.Equal(safe["cells.tsv"].Column("sc3"), same["cells.tsv"].Column("sc3"));
    }
}
