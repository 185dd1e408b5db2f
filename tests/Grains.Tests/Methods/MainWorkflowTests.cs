using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Methods.GraphConsensus;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Simulation;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class MainWorkflowTests(Engines engines)
{
    private static readonly SimulationOptions Counts = new(Cells: 900, Genes: 1200, Types: 4);

    private static MainWorkflow Job(Dataset data, GraphConsensusOptions? options = null) =>
        new(data, new(), options ?? new(), new(Map: true, 0));

    private static int Computed(JobStatus status, string stage) =>
        status.Stages.Where(s => s.Name == stage).Select(s => s.Done - s.Reused).Single();

    [Fact]
    public async Task Run_GivesTheSameBytesOnOneSiloAndOnThree()
    {
        var files = await engines.SameOnBothAsync(engine => Job(engine.Simulate(Counts)));
        Assert.Equal(1 + 4, files["clusters.tsv"].Count(letter => letter == '\n'));
    }

    [Fact]
    public async Task Run_AgreesWithTheLibraryCall()
    {
        var engine = engines.Several;
        var basis = engine.OutcomeOf(await engine.RunAsync(Job(engine.Simulate(Counts)))).Basis!;
        var direct = ConsensusClusters.Find(engine.Artifacts.Load(basis.Points!.Points), new());
        Assert.Equal(
            direct.Clusters.Labels, engine.Artifacts.Load(basis.Clusters.Labels).Labels.Where(label => label != Grouping.None));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(1100, 1101)]
    public void ABatchOfReplicates_ReadsTheSameWholeOrByRung(int rungs, int artifactCount)
    {
        var store = new MemoryStore();
        var (artifacts, key) = (new Artifacts(store, new(0)), ArtifactKey.Describing("batch"));
        var context = new StepContext(artifacts, key, Additions.None);

        // A ring, in which each cell lists the next.
        var neighbours = new NeighbourLists(1, [.. Enumerable.Range(1, 100).Select(cell => cell % 100)], []);
        double[] ladder = [.. Enumerable.Range(1, rungs).Select(rung => 2.0 * rung / rungs)];
        new ClusterReplicates(artifacts.Upload(neighbours), ladder, Seed: 0, First: 0, Count: 20).Execute(context);

        Assert.Equal(artifactCount, store.Content.Keys.Count(saved => saved.Owner == key));
        Assert.Equal(
            GraphReplicates.Cluster(neighbours, ladder, 0, 7)[^1].Labels,
            ReplicateBatch.Rung(context, [new(key)], rungs - 1)[7].Labels);
    }

    [Fact]
    public async Task AnotherK_ReusesTheReplicates()
    {
        var engine = engines.Several;
        var data = engine.Simulate(Counts with { Seed = 1 });
        var first = await engine.RunAsync(Job(data));
        var second = await engine.RunAsync(Job(data, new() { MinClusters = 2, MaxClusters = 2 }));
        Assert.NotEqual(0, Computed(first, "Replicates"));
        Assert.Equal((0, 0, 1), (Computed(second, "Replicates"), Computed(second, "Map"), Computed(second, "Consensus")));
    }

    [Fact]
    public async Task DamagedArtifacts_AreRebuiltAndDamagedInputsReported()
    {
        await using var engine = await TestEngine.StartAsync(2);
        var data = engine.Simulate(Counts with { Cells = 300 });
        var inputs = engine.Store.Content.Keys.ToHashSet();
        var before = await engine.RunAsync(Job(data));
        var expected = engine.FilesOf(before);

        void Damage(ArtifactKey key) => engine.Store.Content[key][^1] ^= 1;
        foreach (var key in engine.Store.Content.Keys.Except(inputs)) Damage(key);
        engine.Store.Delete(ArtifactKey.Parse(before.ResultKey));
        Assert.Equal(expected, engine.FilesOf(await engine.RunAsync(Job(data))));

        Damage(data.Chunks[0].Key);
        var lost = await engine.RunAsync(Job(data) with { Preparation = new(Preparation.QcMode.None) });
        Assert.Equal(JobState.InputLost, lost.State);
        Assert.Contains(data.Chunks[0].Key.ToString(), lost.Cause);
    }
}
