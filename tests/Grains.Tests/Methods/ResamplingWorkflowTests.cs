using System.Globalization;
using ScClust.Grains.Methods.Resampling;
using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Resampling;
using ScClust.Numerics.Simulation;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class ResamplingWorkflowTests(Engines engines)
{
    private static readonly SimulationOptions Counts = new(Cells: 300, Genes: 600, Types: 3);

    private static ResamplingWorkflow Job(TestEngine engine, ResamplingRequest request) =>
        new(engine.Simulate(Counts), new(), request, new(Map: false, 0));

    private static ResamplingRequest Request(params string[] algorithms) =>
        new(new(algorithms, ["euclidean"], new(), new()), new([2, 3]), 6);

    [Fact]
    public async Task Consensus_GivesTheSameBytesOnOneSiloAndOnThree()
    {
        var files = await engines.SameOnBothAsync(
            engine => Job(engine, Request("km", "pam") with { Sample = 120, Nulls = 3, Matrices = [3] }));
        Assert.Superset(new HashSet<string> { "replicates.tsv", "item_consensus.tsv", "consensus_k3.tsv", "pac.tsv" },
            files.Keys.ToHashSet());
    }

    [Fact]
    public async Task Consensus_AgreesWithTheLibraryCalls()
    {
        var engine = engines.Several;
        var request = Request("km") with { Nulls = 0 };
        var status = await engine.RunAsync(Job(engine, request));
        var cells = Observations.Of(engine.Artifacts.Load(engine.OutcomeOf(status).Basis!.Points!.Points));
        var variants = Variant.Cross(ClustererCatalogue.Find(["km"], new()), []);
        var fits = Replicates.Slice(
            Enumerable.Range(0, 6).Select(one => Replicates.Run(cells, variants, request.Resampling, one)), 0, 1);
        var pairs = PairHistogram.Count(LabelPatterns.Of(Array.ConvertAll(fits, fit => fit.Clustering)));
        Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"km\t3\t{pairs.Pac():F4}\t{pairs.Area():F4}\t"),
            engine.FilesOf(status)["pac.tsv"]);
    }
}
