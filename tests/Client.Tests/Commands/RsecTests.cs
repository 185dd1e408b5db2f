namespace ScClust.Client.Tests.Commands;

public class RsecTests
{
    private static Task<Reply> ClusterAsync(string method, string[] input, string options) =>
        Scclust.RunAsync(["cluster", method, .. input, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    [Fact]
    public async Task Single_ChoosesKAndWarnsOfIdleOptions()
    {
        using var blobs = new Blobs();
        var reply =
            (await ClusterAsync("single", blobs.Features, "--find-best-k --remove-sil --order-by best --alpha 0.3")).Succeeded();
        Assert.Contains("k = 3 has the highest", reply.Out);
        Assert.Contains("--alpha had no effect", reply.Error);
        Assert.Equal(1, blobs.Accuracy());
        var widths =
            Samples.Numbers(blobs.Out, "clusters.tsv", "order").Zip(Samples.Numbers(blobs.Out, "clusters.tsv", "silhouette"));
        Assert.Equal([1.0, 2, 3], widths.OrderByDescending(cluster => cluster.Second).Select(cluster => cluster.First));
    }

    [Fact]
    public async Task Single_SearchesInDistances()
    {
        using var blobs = new Blobs();
        var options = "--cluster-function tight --subsample --sequential --k 3 --replicates 20 --remain-n 40";
        Assert.Contains("stopped: too few cells", (await ClusterAsync("single", blobs.Distances(), options)).Succeeded().Out);
        // Beyond the true k a group breaks into stable pieces, but no piece spans two groups.
        var members = Samples.Column(blobs.Out, "cells.tsv", "cluster").Index().ToLookup(cell => cell.Item, cell => cell.Index);
        var found = Samples.Column(blobs.Out, "sequence.tsv", "cluster").Select(cluster => members[cluster]);
        Assert.Equal(Samples.Numbers(blobs.Out, "sequence.tsv", "size"), found.Select(cells => (double)cells.Count()));
        Assert.All(found, cells => Assert.Single(cells.DistinctBy(cell => cell % 3)));
        Assert.InRange(members["NA"].Count(), 0, 39);
    }

    [Fact]
    public async Task Many_MakesWhatItsDryRunLists_ForCombineAndSingleToRead()
    {
        using var blobs = new Blobs();
        const string Grid =
            "--cluster-function pam,hierarchicalK,kmeans --ks 3..4 --subsample false,true --replicates 10 --starts 9";
        var dry = (await ClusterAsync("many", blobs.Features, $"{Grid} --dry-run")).Succeeded();
        Assert.False(Directory.Exists(blobs.Out));
        Assert.Contains("kmeans cannot cluster the labels", dry.Error);
        (await ClusterAsync("many", blobs.Features, Grid)).Succeeded();
        var names = Samples.Column(blobs.Out, "grid.tsv", "clustering");
        Assert.Equal(10, names.Length);
        Assert.Equal(names, dry.Out.Trim().Split('\n').Skip(1).Select(line => line.Split('\t')[0]));

        string[] labels = [Path.Combine(blobs.Out, "clusterings.tsv"), "--force", "--out", blobs.Out + "2"];
        Assert.StartsWith(
            "3 clusters",
            (await Scclust.RunAsync(["combine", .. labels, "--method", "proportion", "--proportion", "0.5"])).Succeeded().Out);
        Assert.StartsWith("3 clusters", (await ClusterAsync("single", labels, "--labels --k 3")).Succeeded().Out);
    }

    [Fact]
    public async Task Rsec_MergesWhatNoGeneTellsApart()
    {
        using var scratch = new ScratchFolder();
        string[] input = [Samples.Counts, "--out", scratch.Root, "--no-map", "--force"];
        var options =
            "--k0s 6,7 --alphas 0.3 --replicates 20 --reduce-method components --normalize lognorm --merge-de-method limma";
        (await ClusterAsync("rsec", input, options)).Succeeded();
        Assert.True(Samples.Accuracy(Samples.Counts, scratch.Root, "consensus") < Samples.Accuracy(Samples.Counts, scratch.Root));
        Assert.InRange(Samples.Accuracy(Samples.Counts, scratch.Root), 0.95, 1);
        Assert.Contains("Changed genes at each node", File.ReadAllText(scratch["report.html"]));
    }

    [Fact]
    public async Task Rsec_KeepsWhatItHasWhenThereIsNoTree()
    {
        using var blobs = new Blobs();
        const string Options = "--k 3,4 --replicates 10 --consensus-min-size 80";
        var reply = (await ClusterAsync("rsec", [.. blobs.Features.Except(["--no-map"])], Options)).Succeeded();
        Assert.StartsWith("0 clusters", reply.Out);
        Assert.Contains("nothing was merged", reply.Error);
        (await ClusterAsync("rsec", blobs.Features, $"{Options} --stop-on-errors")).Refused("0 clusters", "--stop-on-errors");
        (await ClusterAsync("rsec", blobs.Distances(), "--k 3,4 --replicates 10")).Succeeded();
        Assert.NotEmpty(Samples.Column(blobs.Out, "dendrogram.tsv", "height"));
    }

    [Theory]
    [InlineData("single", "", "Add --k")]
    [InlineData("single", "--cluster-function ward --k 3", "no cluster function named 'ward'")]
    [InlineData("single", "--cluster-function tight --sequential --k 3", "Add --subsample")]
    [InlineData("single", "--cluster-function tight --dist-function manhattan", "distances from 0 to 1")]
    [InlineData("single", "--k 70 --subsample", "70 clusters of 63 cells")]
    [InlineData("single", "--k 3 --reduce-method pca --n-dims 2.5", "--n-dims cannot be")]
    [InlineData("many", "--k 3 --alphas 0.1,0.2", "only one clustering")]
    [InlineData("rsec", "--merge-de-method edgeR", "need counts")]
    [InlineData("rsec", "--merge-method Storey --merge-log-fc-cutoff 1", "Only adj-p")]
    public async Task OptionsThatCannotWork_AreRefused(string method, string options, string phrase)
    {
        using var blobs = new Blobs();
        (await ClusterAsync(method, blobs.Features, options)).Refused(phrase);
    }
}
