using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Methods.Subclustering;
using ScClust.Grains.Preparation;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class SubclusterWorkflowTests(Engines engines)
{
    private static SubclusterWorkflow Job(TestEngine engine, int claimedSize = 200)
    {
        var halves = new Grouping(2, [.. Enumerable.Range(0, 400).Select(cell => cell % 2)]);
        var groups = new Groups(engine.Artifacts.Upload(halves), [200, claimedSize]);
        return new(
            engine.Simulate(new(Cells: 400, Genes: 600, Types: 2)), new(QcMode.None), groups.Labels, groups,
            SubclusterAlgorithm.Walktrap, Neighbours: 10, new(Map: false, 0));
    }

    [Fact]
    public async Task Subcluster_GivesTheSameBytesOnOneSiloAndOnThree() =>
        Assert.Contains("\n4\t", (await engines.SameOnBothAsync(engine => Job(engine)))["clusters.tsv"]);

    [Fact]
    public async Task AGroupTooLargeForWalktrap_IsRefusedBeforeAnyWork()
    {
        var status = await engines.One.RunAsync(Job(engines.One, claimedSize: 10_001));
        Assert.Equal((JobState.Refused, 0), (status.State, status.Stages.Length));
        Assert.Matches("Cluster 2 has 10,001 cells.*--algorithm consensus", status.Cause);
    }
}
