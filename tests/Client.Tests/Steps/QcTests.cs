namespace ScClust.Client.Tests.Steps;

public sealed class QcTests : StepTests
{
    private static int[] Failed(string result, params string[] words) =>
        [.. Samples.Column(result, "cells.tsv", "qc").Select(reasons => reasons.Split(',').Intersect(words).Any() ? 1 : 0)];

    [Fact]
    public async Task ByBatch_GivesScransLimits()
    {
        var (result, expected) = (await ResultAsync("qc --batch batch"), Expected("scran-qc").At("rna.byBatch"));
        Assert.Equal(["b0", "b1"], Samples.Column(result, "qc.tsv", "batch"));
        expected.At("minSum").Matches(Samples.Numbers(result, "qc.tsv", "min_total"));
        expected.At("maxMitoProportion").Matches(Samples.Numbers(result, "qc.tsv", "max_mito_share"));
        Assert.Equal(expected.At("discard").Ints(), Failed(result, "low_total", "few_genes", "high_mito"));
    }

    [Fact]
    public async Task FixedLimits_FollowSeuratsOrder_AndTheMatrixIsAnInput()
    {
        var result = await ResultAsync("qc --qc none --min-cells 10 --min-features 100 --matrix");
        var (expected, kept) = (Expected("seurat-qc").At("filtered"), Expected("seurat-qc").At("filtered.keptCells").Ints());
        Assert.Equal(kept, Enumerable.Range(0, 200).Where(cell => Failed(result, "pass")[cell] == 1));
        double[] Kept(string column) => [.. Samples.Numbers(result, "cells.tsv", column).Where((_, cell) => kept.Contains(cell))];
        Assert.Equal(expected.At("nCount").Doubles(), Kept("total"));
        Assert.Equal(expected.At("nFeature").Doubles(), Kept("genes"));
        Reference.AssertClose(
            [.. expected.At("percentMito").Doubles().Select(percent => percent / 100)], Kept("mito_share"), 5.1e-5);

        var read = System.Text.Json.Nodes.JsonNode.Parse((await Scclust.RunAsync("inspect", result, "--json")).Succeeded().Out)!;
        Assert.Equal([expected.At("keptGenes").Ints().Length, kept.Length, Kept("total").Sum()],
            [.. "genes cells sum".Split(' ').Select(key => read.At(key).Number())]);
    }

    [Fact]
    public async Task UpperLimits_AndListedMitochondrialGenes_Apply()
    {
        var result = await ResultAsync(
            "qc --max-counts 900 --max-features 180 --max-mito-percent 2 --mito-genes", Lines("mito.txt", ["MT-1"]));
        int[] Above(string column, double limit) =>
            [.. Samples.Numbers(result, "cells.tsv", column).Select(value => value > limit ? 1 : 0)];
        foreach (var (column, limit, word) in new[]
        {
            ("total", 900, "high_total"),
            ("genes", 180, "many_genes"),
            ("mito_share", 0.02, "high_mito"),
        })
        {
            Assert.Contains(1, Above(column, limit));
            Assert.Equal(Above(column, limit), Failed(result, word));
        }
        Assert.Equal(9.0 / 558, Samples.Numbers(result, "cells.tsv", "mito_share")[0], 1e-4);
    }

    [Fact]
    public async Task AntibodiesAndGuides_AreMeasuredApart()
    {
        var input = SmallCounts.Write(
            Scratch["tags"], row => row < 20 ? "Antibody Capture" : row >= 280 ? "CRISPR Guide Capture" : "Gene Expression");
        var result =
            await ResultAsync("qc --feature-type all --control-antibodies", Lines("controls.txt", ["g17", "g18", "g19"]), input);
        var expected = Expected("scran-qc");
        Assert.Equal(expected.At("adt.controlTotal").Doubles(), Samples.Numbers(result, "cells.tsv", "control_total"));
        Assert.Equal(expected.At("adt.unblocked.discard").Ints(), Failed(result, "few_antibodies", "high_controls"));
        expected.At("crispr.unblocked.minMaxCount").Matches(Samples.Numbers(result, "qc.tsv", "min_top_guide"));
        Assert.Equal(558 - 81 - 11, Samples.Numbers(result, "cells.tsv", "total")[0]);
    }

    [Fact]
    public async Task BadBatches_AreRefused()
    {
        string Table(Func<int, string> batch) =>
            Lines("batches.csv", SmallCounts.Names("cells").Select((cell, at) => $"{cell},{batch(at)}").Prepend("cell,donor"));
        (await ReplyAsync("qc --batch donor")).Refused("no column", "donor", "group");
        (await ReplyAsync("qc --batch donor", "--metadata", Table(cell => cell == 3 ? "NA" : "a"))).Refused(
            "1 cell lacks", "C003");
        (await ReplyAsync("pca --batch donor", "--metadata", Table(_ => "a"))).Refused("one batch", "leave out --batch");
        (await ReplyAsync("pca --batch donor --integrate residual", "--metadata",
            Table(cell => cell < 4 ? "tiny" : "a"))).Refused("tiny", "needs 10");
        (await ReplyAsync("pca --integrate residual")).Refused("--integrate applies only with --batch");
    }
}
