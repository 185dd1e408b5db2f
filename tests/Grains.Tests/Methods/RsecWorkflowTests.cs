using ScClust.Grains.Methods.Rsec;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Rsec;
using ScClust.Numerics.Simulation;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class RsecWorkflowTests(Engines engines)
{
    // More genes than one run of them holds.
    private static readonly SimulationOptions Counts = new(Cells: 240, Genes: 2100, Types: 3);
    private static readonly RunOptions Options = new(new(), new(), new(Map: false, 0));

    private static readonly Setting Subsampled = new("hierarchical01")
    {
        Subsample = true,
        Subsamples = new("", null, Replicates: 10),
        Reduction = new(ReduceMethod.Pca, 5),
    };

    private static Recipe Plan(Setting setting) => setting.Plan(InputKind.Features, ClusterFunctions.BuiltIn);

    private static RsecWorkflow Rsec(TestEngine engine, ProportionOptions consensus, MergeOptions merge) => new(
        engine.Simulate(Counts),
        new([.. new[] { 0.1, 0.3 }.Select(alpha => Plan(Subsampled with { K = 4, Alpha = alpha, Sequential = true }))], []),
        consensus, merge, Options);

    [Fact]
    public async Task Rsec_GivesTheSameBytesOnOneSiloAndOnThree_AndKeepsItsClusterings()
    {
        var merge = new MergeOptions(new(ReduceMethod.Mad));
        var files = await engines.SameOnBothAsync(engine => Rsec(engine, new(), merge));
        Assert.Superset(new HashSet<string> { "clusterings.tsv", "dendrogram.tsv", "merges.tsv" }, files.Keys.ToHashSet());

        var again =
            await engines.Several.RunAsync(Rsec(engines.Several, new(0.6), merge with { Test = GeneTest.Edger, Cutoff = 1 }));
        Assert.All(again.Stages.Where(stage => stage.Name is "Reduction" or "Clusterings"),
            stage => Assert.Equal(stage.Steps, stage.Reused));
        Assert.Equal(0, again.Stages.Single(stage => stage.Name == "Consensus").Reused);
        Assert.Equal(files["clusterings.tsv"], engines.Several.FilesOf(again)["clusterings.tsv"]);
        Assert.Equal(1, engines.Several.OutcomeOf(again).Basis!.Clusters.Count);
        Assert.StartsWith("All clusters merged", engines.Several.OutcomeOf(again).Remarks.Warnings[^1]);
    }

    [Fact]
    public async Task SingleAndMany_GiveTheSameBytesOnOneSiloAndOnThree_AndAgree()
    {
        Recipe[] rows = [Plan(Subsampled with { K = 3 }), Plan(new("clara") { K = 3, Reduction = new(ReduceMethod.Var, 50) })];
        var sampled = Options with { Sample = 120 };
        var single = await engines.SameOnBothAsync(engine => new SingleWorkflow(engine.Simulate(Counts), rows[0], sampled));
        var many = await engines.SameOnBothAsync(engine => new ManyWorkflow(engine.Simulate(Counts), new(rows, []), sampled));
        static IEnumerable<string> Clusters(string cells) => cells.Trim().Split('\n').Select(line => line.Split('\t')[1]);
        Assert.Equal(Clusters(single["cells.tsv"]), Clusters(many["cells.tsv"]));
        Assert.StartsWith("cell\tr1\tr2\t", single["replicates.tsv"]);
    }
}
