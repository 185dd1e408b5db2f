using ScClust.Grains.Methods.Leaders;
using ScClust.Numerics.Leaders;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Tests.Methods;

[Collection(nameof(Engines))]
public class LeadersWorkflowTests(Engines engines)
{
    private static LeadersWorkflow Job(TestEngine engine, double[][] units, LeadersRequest request) =>
        new(engine.Upload(units), new(), request, new(Map: false, 0));

    [Fact]
    public async Task Leaders_MatchClustDDistFromGivenLeaders()
    {
        var (set, engine) = (Tables.Reference("leaders")["with_zeros"]!, engines.Several);
        var units = set["x"].Rows();
        // The components stand in another order than the input's.
        var given = new GivenLeaders(
            [.. Enumerable.Range(0, 6).Reverse().Select(column => $"c{column}")],
            new(6, [.. set["start_rows"].Numbers().SelectMany(row => Enumerable.Reverse(units[(int)row - 1]))]));
        foreach (var expected in set["results"]!.AsArray())
        {
            var measure = Enum.Parse<ErrorMeasure>((string)expected!["measure"]!, true);
            var status = await engine.RunAsync(Job(engine, units, new(3, new(measure), new()) { Given = given }));
            if (expected["fails"] is not null)
            {
                Assert.Contains("became empty", status.Cause);
                continue;
            }
            Tables.AssertSamePartition(expected["clustering"].Numbers(), engine.FilesOf(status)["cells.tsv"].Column("cluster"));
            Assert.Equal(1, engine.OutcomeOf(status).Remarks.Findings.Single(
                one => one.Name == "error").Value / (double)expected["error"]!, 1e-9);
        }
    }

    [Theory]
    [InlineData("D2")]
    [InlineData("D4")]
    public async Task MapAndReduce_GiveTheSameBytesOnAnySilos_AndTheClustersOfOneStep(string measure)
    {
        var random = new SeededRandom(0, "units");
        double[][] units = [.. Enumerable.Range(0, 600).Select(unit =>
            Enumerable.Range(0, 5).Select(component => random.Next(6) + (component == unit % 3 ? 6.0 : 0)).ToArray())];
        var request = new LeadersRequest(3, new(Enum.Parse<ErrorMeasure>(measure)), new(), Restarts: 2);
        var files = await engines.SameOnBothAsync(engine => Job(engine, units, request with { CellsPerStep = 256 }));
        var whole = engines.One.FilesOf(await engines.One.RunAsync(Job(engines.One, units, request)));
        Assert.Equal(whole["cells.tsv"], files["cells.tsv"]);
        Assert.Equal(whole["iterations.tsv"], files["iterations.tsv"]);
    }
}
