using ScClust.Numerics.Combining;

namespace ScClust.Client.Tests.Commands;

public class CombineTests
{
    public static TheoryData<string> Functions =>
        [.. ConsensusFunctions.All.Select(function => function.Name).Except(["hgpa"]), "cspa --cut graph --k 2..6"];

    /// <summary>Nine clusterings with names of their own, each wrong for other cells. None labels the first cell.</summary>
    private static string Labels(Blobs blobs) =>
        blobs.Write("given.tsv", Enumerable.Range(0, 9).Select(column => $"tool{column}"), cell =>
            Enumerable.Range(0, 9).Select(column => cell == 0
                ? column % 2 == 0 ? "NA" : "-1"
                : $"type {(cell + column + (cell / 3 == column ? 1 : 0)) % 3}"));

    [Theory]
    [MemberData(nameof(Functions))]
    public async Task Combine_OutvotesEachClusteringsErrors(string method)
    {
        using var blobs = new Blobs();
        var reply = (await Scclust.RunAsync(["combine", Labels(blobs), "--out", blobs.Out, "--method", .. method.Split(' ')]))
            .Succeeded();
        Assert.StartsWith("3 clusters in 90 cells, of which 1 are unassigned", reply.Out);
        Assert.Equal(1, blobs.Accuracy());
        Assert.All(Samples.Numbers(blobs.Out, "members.tsv", "ari"), ari => Assert.InRange(ari, 0.85, 0.95));
    }

    [Fact]
    public async Task Hgpa_KeepsOneClusteringWhole_WhereTheTruthWouldCutEveryCluster()
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync("combine", Labels(blobs), "--out", blobs.Out, "--method", "hgpa")).Succeeded();
        Assert.Equal(1, Samples.Numbers(blobs.Out, "members.tsv", "ari").Max());
    }

    [Theory]
    [InlineData("kmodes --k 2..4", "Give one --k")]
    [InlineData("cspa --balance 2", "--cut graph")]
    [InlineData("same --k 500", "at most 200")]
    public async Task Combine_RefusesOptionsThatDoNotSuitTheFunction(string options, string phrase)
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync(["combine", Labels(blobs), "--out", blobs.Out, "--method", .. options.Split(' ')])).Refused(
            phrase);
    }

    [Fact]
    public async Task Combine_RefusesWhatIsNotLabels()
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync("combine", blobs.Features[0], "--out", blobs.Out)).Refused("measurements", "--columns");
        (await Scclust.RunAsync("combine", Labels(blobs), "--out", blobs.Out, "--columns", "tool1,tool")).Refused(
            "no column", "tool8");
        (await Scclust.RunAsync("combine", Labels(blobs), "--out", blobs.Out, "--k", "3")).Refused(
            "majority takes no --k", "cspa");
    }
}
