using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Methods.GeneSets;
using ScClust.Grains.Methods.Markers;
using ScClust.Grains.Methods.SingleSteps;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Normalising;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class SingleStepWorkflowTests(Engines engines)
{
    private static readonly GroupChoice Thirds = new(["third"], []);

    [Theory]
    [InlineData("markers.tsv", 3 * 300), InlineData("sums.tsv", 300), InlineData(
        "gene_stats.tsv", 3 * 300), InlineData("scores.tsv", 1100)]
    public async Task OverSeveralChunks_OneSiloAndThreeGiveTheSameBytes(string file, int rows) =>
        Assert.Equal(1 + rows, (await engines.SameOnBothAsync(engine => Job(engine, file)))[file].Count('\n'));

    private static Workflow Job(TestEngine engine, string file)
    {
        var labels = new Table(
            "metadata.tsv", [Column.Text("third", [.. Enumerable.Range(0, 1100).Select(cell => $"{cell % 3}")])]);
        var data = engine.Simulate(new(Cells: 1100, Genes: 300, Types: 2)) with { Metadata = engine.Artifacts.Upload(labels) };
        var options = new PreparationOptions(QcMode.None);
        return file switch
        {
            "markers.tsv" => new MarkersWorkflow(data, options, Thirds, Threshold: 0, new()),
            "sums.tsv" => new AggregateWorkflow(
                data, options with { Normalisation = new LogNormalise { Factors = new(new QuickGroupedFactors(new())) } }, Thirds,
                Means: false),
            "gene_stats.tsv" => new StatisticsWorkflow(data, options, Thirds, [0.5]),
            _ => new ScoreGenesWorkflow(
                data, options, [new("set", engine.Artifacts.Load(data.GeneNames).Ids[20..60])], Module: null, Scale: true),
        };
    }
}
