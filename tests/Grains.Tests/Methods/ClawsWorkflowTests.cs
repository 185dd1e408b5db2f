using ScClust.Grains.Methods.Claws;
using ScClust.Grains.Preparation;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Simulation;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class ClawsWorkflowTests(Engines engines)
{
    /// <summary>Series i has the frequency of class i % 3. There are three chunks of them.</summary>
    private static readonly double[][] Waves =
        [.. Enumerable.Range(0, 600).Select(series => new SeededRandom(0, "waves", series) is var random
        ? Enumerable.Range(0, 24).Select(time => Math.Sin(time * 0.4 * (1 + series % 3)) + 0.2 * random.NextNormal()).ToArray()
        : [])];

    private static SeriesWorkflow Job(TestEngine engine, double[][] series, ClawsOptions claws, SeriesOptions options) =>
        new(engine.Upload(series), new(), claws, options, new(Map: false, 0));

    [Theory]
    [InlineData("synchrone_route")]
    [InlineData("package_run")]
    public async Task Series_MatchTheReferenceRun(string route)
    {
        var (reference, engine) = (Tables.Reference("claws_run"), engines.Several);
        var options = new SeriesOptions(
            new(), new(), Random: false, Route: route == "package_run" ? SeriesRoute.Medoids : SeriesRoute.Synchrones);
        var files =
            engine.FilesOf(await engine.RunAsync(Job(engine, reference["series"].Rows(), new(new(6, 40), 3, 0), options)));
        Tables.AssertSamePartition(reference[route]!["labels"].Numbers(), files["cells.tsv"].Column("cluster"));
        Assert.Equal(
            reference["series"].Rows().Sum(series => series.Sum()), files["curves.tsv"].Numbers("synchrone").Sum(), 1e-4);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 3)]
    public async Task Series_GiveTheSameBytesOnAnySilosAndInAnySteps(bool mix, int tasks)
    {
        var (claws, options) = (new ClawsOptions(new(8, 30), 3, 0),
            new SeriesOptions(new(), new(), tasks, Timing: mix ? WerTiming.Mix : WerTiming.End));
        var files = await engines.SameOnBothAsync(
            engine => Job(engine, Waves, engine == engines.One ? claws : claws with { ItemsPerStep = 70 }, options));
        Tables.AssertSamePartition([.. Waves.Select((_, series) => series % 3)], files["cells.tsv"].Column("cluster"));
    }

    [Theory]
    [InlineData("Graph")]
    [InlineData("Pearson")]
    public async Task Cells_GiveTheSameBytesOnOneSiloAndOnThree(string joining)
    {
        var claws = new ClawsOptions(new(20, 50), joining == "Graph" ? null : 3, 0) { ItemsPerStep = 70 };
        var files = await engines.SameOnBothAsync(engine => new CellsWorkflow(
            engine.Simulate(new SimulationOptions(Cells: 300, Genes: 600, Types: 3)), new(QcMode.None), claws,
            Enum.Parse<StageTwo>(joining),
            Replicates: 2, new(Map: false, 0)));
        Assert.Equal(300, files["groups.tsv"].Numbers("size").Sum());
        Assert.Equal(3, files["clusters.tsv"].Numbers("stability").Count(stability => stability > 0.8));
    }

    [Fact]
    public async Task Cells_AreNeverJoined_NotEvenForTheMap()
    {
        var engine = engines.One;
        var status = await engine.RunAsync(
            new CellsWorkflow(engine.Upload(Waves), new(), new(new(10, 50), 3, 0), StageTwo.Euclidean, 1, new(Map: true, 0)));
        Assert.Equal([256, 256, 88], engine.OutcomeOf(status).Basis!.Points!.Pieces.Select(piece => piece.Count));
        var cells = engine.FilesOf(status)["cells.tsv"];
        Tables.AssertSamePartition([.. Waves.Select((_, series) => series % 3)], cells.Column("cluster"));
        var places = cells.Numbers("map_x").Zip(cells.Numbers("map_y")).ToArray();
        double Apart(int a, int b) => double.Hypot(places[a].First - places[b].First, places[a].Second - places[b].Second);
        Assert.All(
            Enumerable.Range(3, 597), cell => Assert.Equal(cell % 3, Enumerable.Range(0, 3).MinBy(first => Apart(cell, first))));
    }
}
