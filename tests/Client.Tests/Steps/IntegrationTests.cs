using ScClust.Numerics.Sampling;

namespace ScClust.Client.Tests.Steps;

public sealed class IntegrationTests : StepTests
{
    /// <summary>Three batches that differ in every gene hold three types each, and the first a fourth as well.</summary>
    private string[] Study()
    {
        var random = new SeededRandom(0, "study");
        (int Batch, int Type)[] cells =
            [.. Enumerable.Range(0, 600).Select(cell => cell % 10 == 9 ? (0, 3) : (cell % 10 / 3, cell % 10 % 3))];
        double[][] factors = [.. Enumerable.Range(0, 3)
            .Select(_ => Enumerable.Range(0, 300).Select(_ => Math.Exp(0.6 * random.NextNormal())).ToArray())];
        int[][] counts = [.. cells.Select(cell => Enumerable.Range(0, 300).Select(gene =>
            (int)(factors[cell.Batch][gene] * (gene / 20 == cell.Type
                ? 6
                : 1) * (1 + gene % 5) * -Math.Log(1 - random.NextDouble()))).ToArray())];
        var input = Samples.Write(Scratch["study"], 300, 600, (gene, cell) => counts[cell][gene]);
        File.WriteAllLines(
            Path.Combine(input, "labels.tsv"),
            cells.Select((cell, at) => $"c{at}\tt{cell.Type}\tb{cell.Batch}").Prepend("cell\tlabel\tbatch"));
        return [input, "--metadata", Path.Combine(input, "labels.tsv")];
    }

    [Fact]
    public async Task Batch_Alone_FindsTheTypes_AndKeepsOneThatOnlyOneBatchHas()
    {
        var study = Study();
        Assert.InRange(Samples.Accuracy(study[0], await ResultAsync("run --qc none --no-map", study)), 0, 0.7);
        var result = await ResultAsync("run --qc none --no-map --batch batch", study);
        Assert.InRange(Samples.Accuracy(study[0], result), 0.98, 1);
        Assert.Equal("60", Samples.Column(result, "clusters.tsv", "size")[^1]);

        (await Scclust.RunAsync("plot", result, "mixing", "--out", Scratch["mixing.svg"])).Succeeded();
        Assert.Contains("mixing", File.ReadAllText(Scratch["mixing.svg"]));
    }

    [Theory]
    [InlineData("graph"), InlineData("consensus --algorithms pam --k 4 --replicates 5 --nulls 0"), InlineData("single --k 4")]
    [InlineData("many --k 4 --cluster-function pam,hierarchical-k"), InlineData("claws --k1 40 --k2 4")]
    public async Task Batch_Alone_FindsTheTypes_InTheOtherMethods(string method)
    {
        var study = Study();
        var result = await ResultAsync($"cluster {method} --qc none --no-map --batch batch", study);
        Assert.InRange(Samples.Accuracy(study[0], result), 0.95, 1);
    }

    // Its Louvain has a fixed resolution and cuts up types of this size, so the clusters are judged one by one.
    [Fact]
    public async Task Batch_Alone_MixesTheBatchesInEachClusterOfDropClust()
    {
        var study = Study();
        var result = await ResultAsync("cluster dropclust --qc none --no-map --batch batch", study);
        var cells = Samples.Column(result, "cells.tsv", "cluster")
            .Zip(Samples.Column(study[0], "labels.tsv", "label"), Samples.Column(study[0], "labels.tsv", "batch"));
        Assert.All(cells.GroupBy(cell => cell.First), cluster =>
        {
            var type = cluster.CountBy(cell => cell.Second).MaxBy(own => own.Value);
            Assert.InRange(type.Value, 0.95 * cluster.Count(), cluster.Count());
            Assert.Equal(type.Key == "t3" ? 1 : 3, cluster.DistinctBy(cell => cell.Third).Count());
        });
    }

    [Fact]
    public async Task AReductionThatCannotIntegrate_IsRefusedWithBatches() =>
        (await ReplyAsync("cluster rsec --batch batch --reduce-method pca")).Refused("--reduce-method components", "none");

    [Theory]
    [InlineData("cca --dims 10 --k-filter 50 --k-weight 50"), InlineData("css --css-cluster-method walktrap --redo-pca")]
    [InlineData("css --css-clusters label --spectrum-type nnet --train-on pseudo --downsample-ratio 0.3")]
    public async Task OtherMethods_MixTheSharedTypes(string method)
    {
        var study = Study();
        var result = await ResultAsync($"run --qc none --no-map --batch batch --integrate {method}", study);
        var shared = Samples.Column(study[0], "labels.tsv", "label").Zip(Samples.Column(result, "cells.tsv", "cluster"))
            .Where(cell => cell.First != "t3");
        var largest = shared.CountBy(cell => cell).OrderByDescending(pair => pair.Value).Take(3).ToList();
        Assert.InRange(largest.Sum(pair => pair.Value), 520, 540);
        Assert.Equal(3, largest.DistinctBy(pair => pair.Key.Second).Count());
    }

    [Fact]
    public async Task Project_GivesTheTrainingCellsTheirOwnScores()
    {
        var study = Study();
        var trained = await ResultAsync(
            "pca --qc none --log-base e --batch batch --integrate css --corr-method pearson --merge-spectrums", study);
        var projected = await ResultAsync("project", [.. study, "--model", trained]);
        Assert.All(["PC1", "PC3"], axis =>
            Reference.AssertClose(
                Samples.Numbers(trained, "scores.tsv", axis), Samples.Numbers(projected, "scores.tsv", axis), 1e-4));
        Assert.Equal(600, Samples.Column(projected, "spectrum.tsv", "CSS_1").Length);

        var model = Path.Combine(trained, "css_model.json");
        File.WriteAllText(
            model, File.ReadAllText(model).Replace("\"geneIds\":[", "\"geneIds\":[\"extra\",", StringComparison.Ordinal));
        (await ReplyAsync("project", [.. study, "--model", trained])).Refused("damaged");
        (await ReplyAsync("pca --batch batch --integrate css --css-min-clusters 50")).Refused("No batch", "--css-min-clusters");
        (await ReplyAsync("pca --batch batch --k-anchor 3")).Refused("--k-anchor applies only with --integrate cca");
    }
}
