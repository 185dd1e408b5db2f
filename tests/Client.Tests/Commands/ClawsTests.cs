namespace ScClust.Client.Tests.Commands;

public class ClawsTests
{
    private static string[] Series(Blobs blobs, Func<int, IEnumerable<string>>? row = null) =>
    [
        "cluster", "claws", blobs.Write("series.tsv", Enumerable.Range(1, 16).Select(time => $"t{time}"), row ?? Wave),
        "--values", "features", "--force", "--out", blobs.Out,
    ];

    private static IEnumerable<string> Wave(int series) => Enumerable.Range(0, 16).Select(time =>
        FormattableString.Invariant($"{(series % 3 == 2 ? 5 : Math.Sin(time * (0.5 + series % 3)) * (1 + series / 300.0)):F3}"));

    [Fact]
    public async Task Series_GetLabelsMedoidsAndCurves_AlsoConstantOnes()
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync([.. Series(blobs), "--k1", "9", "--k2", "3", "--contrib-type", "absolute", "--wav-filt",
            "DaubExPhase:2"])).Succeeded();
        Assert.Equal(1, blobs.Accuracy());
        Assert.Equal(3 * 16, Samples.Numbers(blobs.Out, "curves.tsv", "synchrone").Length);
        Assert.Equal(16, Samples.Numbers(blobs.Out, "curves.tsv", "synchrone").Count(sum => sum == 30 * 5));
        Assert.Contains("Synchrones", File.ReadAllText(Path.Combine(blobs.Out, "report.html")));
    }

    [Fact]
    public async Task EqualSeries_GiveOneClusterAndAWarning()
    {
        using var blobs = new Blobs();
        var reply = (await Scclust.RunAsync(
            [.. Series(blobs, _ => Wave(0)), "--k1", "9", "--k2", "3", "--wer", "mix", "--ntasks", "2"])).Succeeded();
        Assert.Contains("not the 3 of --k2", reply.Error);
    }

    [Theory]
    [InlineData("--k1 4 --k2 5", "Raise --k1")]
    [InlineData("--k2 91", "90 series, too few")]
    [InlineData("--k1 4", "Add --k2")]
    [InlineData("--k1 4 --k2 2 --nb-items-clust 7", "to 8")]
    [InlineData("--k2 3 --ntasks 31", "at most 30")]
    [InlineData("--k2 3 --smooth-lvl 4", "odd")]
    [InlineData("--k2 3 --smooth-lvl 17", "wider than the 16 points")]
    [InlineData("--k2 3 --replicates 4", "--units cells")]
    [InlineData("--k2 3 --components 4", "components")]
    [InlineData("--units cells --nvoice 2", "--nvoice applies only with series")]
    [InlineData("--units cells --k2 3 --stage2 pearson", "sums of counts")]
    public async Task BadOptions_AreRefused(string options, string phrase)
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync([.. Series(blobs), .. options.Split(' ')])).Refused(phrase);
    }

    [Fact]
    public async Task RaggedRowsAndMissingValues_AreRefusedByLine()
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync([.. Series(blobs, one => Wave(one).Take(one == 50 ? 12 : 16)), "--k2", "2"])).Refused("line 52");
        (await Scclust.RunAsync([.. Series(blobs, one => one == 50 ? Wave(one).Skip(1).Append("NA") : Wave(one)), "--k2", "2"]))
            .Refused("line 52", "--na");
    }

    [Fact]
    public async Task Cells_GetAConfidenceFromReplicates()
    {
        using var scratch = new ScratchFolder();
        (await Scclust.RunAsync("cluster", "claws", Samples.Counts, "--out", scratch.Root, "--k1", "40", "--replicates", "3",
            "--no-map")).Succeeded();
        Assert.InRange(Samples.Accuracy(Samples.Counts, scratch.Root), 0.9, 1);
        Assert.All(Samples.Numbers(scratch.Root, "clusters.tsv", "confidence"), confidence => Assert.InRange(confidence, 0.8, 1));
    }
}
