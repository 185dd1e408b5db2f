namespace ScClust.Client.Tests.Steps;

/// <summary>Effects are written with 7 digits, hence 1e-6.</summary>
public sealed class MarkersTests : StepTests
{
    private static readonly string[] Genes = SmallCounts.Names("genes");

    [Theory]
    [InlineData("scran-markers-blocked", "--batch batch"), InlineData("scran-markers-threshold", "--threshold 0.5")]
    public async Task Effects_MatchLibscran(string file, string options)
    {
        var result = await ResultAsync($"markers --by group {LibraryFactors} --pairwise {options}");
        var expected = Expected(file);
        foreach (var (column, path) in new[]
        {
            ("mean", "mean"), ("detected", "detected"), ("cohens_d", "cohen.mean"), ("min_cohens_d", "cohen.min"),
            ("median_log_fold_change", "lfc.median"), ("max_delta_detected", "deltaDetected.max"),
        })
            expected.At($"group3.{path}").Matches(ByGene(result, "markers.tsv", column, "t3"), 1e-6);
        expected.At("pair3v2.cohen").Matches(ByGene(result, "pairwise.tsv", "cohens_d", "t3", "t2"), 1e-6);

        // Without a threshold the reference's last bits decide some ties; MarkerTests has those bits.
        if (options.Contains("threshold")) expected.At("group3.auc.mean").Matches(
            ByGene(result, "markers.tsv", "auc", "t3"), 1e-6);
    }

    [Fact]
    public async Task TestsAndFilters_MatchSeurat()
    {
        var all = await ResultAsync("markers --by group");
        var filtered = await ResultAsync("markers --by group --min-pct 0.1 --logfc-threshold 0.25 --rank-by wilcoxon");
        foreach (var (group, own) in Expected("seurat-markers").At("markers").AsArray().Index())
        {
            foreach (var (column, name) in new[] { ("p_value", "p"), ("p_adjusted", "pAdjusted") })
                Reference.AssertClose(
                    own!.At(name).Doubles(), ByGene(all, "markers.tsv", column, $"t{group}"), 0, relative: 1e-6);
            foreach (var (column, name) in new[] { ("avg_log2fc", "avgLog2FC"), ("pct_1", "pct1"), ("pct_2", "pct2") })
                own!.At(name).Matches(ByGene(all, "markers.tsv", column, $"t{group}"), 1e-6);
            Assert.Equal(
                own!.At("genesWithDefaultFilters").Ints().Order(),
                Rows(filtered, "markers.tsv", "rank", $"t{group}").Select(row => row.Gene).Order());
        }
        (await Scclust.RunAsync("report", all)).Succeeded();
    }

    [Fact]
    public async Task LabelsOfAResultOrAFile_GiveTheMarkersOfTheClustering()
    {
        var run = await ResultAsync("cluster graph --no-map");
        var markers = await ResultAsync($"markers --top 3 --groups {run}");
        var first = Samples.Column(run, "markers.tsv", "gene").Zip(Samples.Numbers(run, "markers.tsv", "rank"));
        Assert.Equal(
            first.Where(row => row.Second <= 3).Select(row => row.First), Samples.Column(markers, "markers.tsv", "gene"));

        var labels = SmallCounts.Names("cells")
            .Zip(Samples.Column(run, "cells.tsv", "cluster"), (cell, label) => $"{cell};{label}");
        var fromFile = await ResultAsync("markers --top 3 --groups", Lines("labels.csv", ["barcode;type", .. labels.Reverse()]));
        Assert.Equal(
            File.ReadAllText(Path.Combine(markers, "markers.tsv")), File.ReadAllText(Path.Combine(fromFile, "markers.tsv")));

        var sets = Lines("sets.gmt", [$"first\t\t{string.Join('\t', first.Take(8).Select(row => row.First))}", "absent\t\tnone"]);
        foreach (var result in new[] { run, markers })
        {
            var reply = (await Scclust.RunAsync("enrich", result, "--gene-sets", sets, "--top", "3")).Succeeded();
            Assert.Contains("\n1\tfirst\t3\t8\t3\t", reply.Out);
            Assert.Contains("such as 'absent'", reply.Error.Replace('"', '\''));
        }
    }

    [Theory]
    [InlineData("markers", "Add --by COLUMN"), InlineData("markers --by type", "no column")]
    [InlineData("markers --by group --only t1", "only one"), InlineData("markers --by group --only t1,t9", "no group")]
    public async Task UnusableLabels_AreRefused(string command, string phrase) => (await ReplyAsync(command)).Refused(phrase);

    [Fact]
    public async Task GroupsThatShareNoBatch_AreWarnedOf() =>
        Assert.Contains("shares no weighted batch", (await ReplyAsync("markers --by batch --batch batch")).Succeeded().Error);

    private static double[] ByGene(string result, string file, string column, string cluster, string? other = null) =>
        [.. Rows(result, file, column, cluster, other).OrderBy(row => row.Gene).Select(row => row.Value)];

    private static IEnumerable<(int Gene, double Value)> Rows(
        string result, string file, string column, string cluster, string? other = null)
    {
        var (clusters, others) =
            (Samples.Column(result, file, "cluster"), other is null ? null : Samples.Column(result, file, "other"));
        return Samples.Column(result, file, "gene").Select(gene => Array.IndexOf(Genes, gene))
            .Zip(Samples.Numbers(result, file, column))
            .Where((_, row) => clusters[row] == cluster && others?[row] == other);
    }
}
