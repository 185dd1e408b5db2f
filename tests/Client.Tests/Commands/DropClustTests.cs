namespace ScClust.Client.Tests.Commands;

public class DropClustTests
{
    [Fact]
    public async Task DropClust_MapsTheAssignedCells_AndItsResultCanBeEdited()
    {
        using var scratch = new ScratchFolder();
        (await Scclust.RunAsync(
            "cluster", "dropclust", Samples.Counts, "--out", scratch.Root, "--sample", "200", "--ql-th", "0.05")).Succeeded();
        string[] Cells(string column) => Samples.Column(scratch.Root, "cells.tsv", column);
        Assert.InRange(Cells("sampled").Count("1".Equals), 190, 200);
        Assert.Equal(Cells("cluster").Select("NA".Equals), Cells("map_x").Select("NA".Equals));
        Assert.InRange(Samples.Accuracy(Samples.Counts, scratch.Root), 0.8, 1);
        (await Scclust.RunAsync("edit", scratch.Root, "merge", "1", "2")).Succeeded();
        Assert.Contains("t-SNE 1", File.ReadAllText(Path.Combine(scratch.Root, "report.html")));
    }

    [Theory]
    [InlineData("--method hclust --distance euclidean")]
    [InlineData("--method kmeans --k 1")]
    public async Task ReducedDims_ClusterEveryCell(string options)
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync(["cluster", "dropclust", .. blobs.Features, "--use-reduced-dims", .. options.Split(' ')]))
            .Succeeded();
        Assert.Equal(options.EndsWith('1') ? [90] : [30, 30, 30], Samples.Numbers(blobs.Out, "clusters.tsv", "size"));
    }

    [Theory]
    [InlineData("--regress mito", "--regress applies only with --use-reduced-dims")]
    [InlineData("--variable-genes 50", "--use-reduced-dims")]
    [InlineData("--method kmeans", "Add --k")]
    [InlineData("--method kmeans --k 60 --nsamples 50", "Lower --k")]
    [InlineData("--method hclust --min-cluster-size 60 --nsamples 50", "Lower --min-cluster-size")]
    [InlineData("--deep-split 2", "--method hclust")]
    [InlineData("--conf 1", "below 1")]
    [InlineData("--gene-min-count 1e9", "0 genes")]
    [InlineData("--values features", "Give counts")]
    public async Task BadOptions_AreRefused(string options, string phrase)
    {
        using var scratch = new ScratchFolder();
        (await Scclust.RunAsync(["cluster", "dropclust", Samples.Counts, "--out", scratch.Root, .. options.Split(' ')])).Refused(
            phrase);
    }
}
