namespace ScClust.Client.Tests.Steps;

public sealed class PcaTests : StepTests
{
    private static void AssertScores(System.Text.Json.Nodes.JsonNode expected, string result, double tolerance)
    {
        double[] wanted = expected.At("scoresPc0").Doubles(), scores = Samples.Numbers(result, "scores.tsv", "PC1");
        Reference.AssertClose(wanted, [.. scores.Select(score => score * Math.Sign(wanted[0] * scores[0]))], tolerance);
    }

    private static double Correlation(double[] x, double[] y)
    {
        static double[] Centred(double[] values) => values.Average() is var mean ? [.. values.Select(value => value - mean)] : [];
        static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();
        (x, y) = (Centred(x), Centred(y));
        return Dot(x, y) / Math.Sqrt(Dot(x, x) * Dot(y, y));
    }

    [Fact]
    public async Task SeuratsSettings_GiveSeuratsGenesAndScores()
    {
        var top = Expected("seurat-vst").At("top100InOrder").Ints();
        var ranked = await ResultAsync("pca --qc none --gene-ranking vst --variable-genes 100 --components elbow");
        Expected("seurat-vst").At("directStandardisedVariance")
            .Matches(Samples.Numbers(ranked, "variances.tsv", "standardised_variance"));
        Assert.InRange(Samples.Column(ranked, "loadings.tsv", "id").Intersect(top.Select(gene => $"g{gene}")).Count(), 97, 100);

        var list = Lines("genes.txt", top.Select(gene => $"g{gene}"));
        AssertScores(Expected("seurat-pca"),
            await ResultAsync("pca --qc none --log-base e --scaling unit --components 20 --gene-list", list), 1e-4);
    }

    [Theory]
    [InlineData("none", "simple"), InlineData("residual --block-weights equal", "residualEqual")]
    [InlineData("multi-batch --block-weights equal", "multiBatchEqual")]
    public async Task ScransSettings_GiveScransScores(string integration, string name)
    {
        // The reference centres its size factors over all cells, which is this target.
        var list = Lines("genes.txt", SmallCounts.Names("genes"));
        var result = await ResultAsync(
            $"pca --qc none --scale-factor 611.3 --scaling none --components 10 --batch batch --integrate "
            + $"{integration} --gene-list", list);
        AssertScores(Expected("scran-pca").At(name), result, 1e-3);
        if (name == "simple")
            Expected("scran-variance").At("batchAverage.fitted").Matches(Samples.Numbers(result, "variances.tsv", "trend"), 1e-6);
    }

    [Fact]
    public async Task Regression_LeavesNoTraceOfItsCovariates()
    {
        var phases =
            Lines("phases.tsv", [.. SmallCounts.Genes("sGenes").Select(gene => $"{gene}\tS"), .. SmallCounts.Genes("g2mGenes")
                .Select(gene => $"{gene}\tG2/M")]);
        double Largest(string result, string column) => Enumerable.Range(1, 10).Max(
            axis => Math.Abs(
                Correlation(Samples.Numbers(result, "cells.tsv", column), Samples.Numbers(result, "scores.tsv", $"PC{axis}"))));
        var plain = await ResultAsync("pca --qc none --components 10 --cell-cycle-genes", phases);
        var regressed =
            await ResultAsync("pca --qc none --components 10 --regress mito,cell-cycle,dose --cell-cycle-genes", phases);
        Assert.InRange(Correlation(Expected("seurat-scale-regress").At("sScore").Doubles(),
            Samples.Numbers(plain, "cells.tsv", "s_score")), 0.9, 1);
        Assert.All(["mito_share", "s_score", "g2m_score"],
            column => Assert.True(Largest(regressed, column) < 0.002 && Largest(plain, column) > 0.1));
        (await ReplyAsync("pca --regress group")).Refused("lack a number", "group");
        (await ReplyAsync("pca --regress cell-cycle")).Refused("--cell-cycle-genes");
    }

    [Fact]
    public async Task Antibodies_SplitWhatGenesCannot()
    {
        // Genes tell even cells from odd ones, and antibodies the first half from the second.
        var random = new Numerics.Sampling.SeededRandom(0, "cite-seq");
        var counts = Enumerable.Range(0, 220 * 200).Select(at => (Row: at / 200, Cell: at % 200)).Select(place => place.Row < 200
            ? random.Next(place.Row < 40 && place.Row % 2 == place.Cell % 2 ? 14 : 4)
            : 20 + random.Next(20) + (place.Row < 210 && place.Row % 2 == place.Cell / 100 ? 200 : 0)).ToArray();
        var input = Samples.Write(Scratch["cite"], 220, 200, (row, cell) => counts[row * 200 + cell]);
        File.Delete(Path.Combine(input, "genes.tsv"));
        File.WriteAllLines(Path.Combine(input, "features.tsv"),
            Enumerable.Range(0, 220).Select(row => $"g{row}\tG{row}\t{(row < 200 ? "Gene Expression" : "Antibody Capture")}"));
        File.WriteAllLines(Path.Combine(input, "barcodes.tsv"), SmallCounts.Names("cells"));

        async Task<double[]> SizesAsync(string options) =>
            Samples.Numbers(await ResultAsync($"run --qc none --no-map{options}", input), "clusters.tsv", "size");
        Reference.AssertClose([100, 100], await SizesAsync(""), absolute: 2);
        Reference.AssertClose([50, 50, 50, 50], await SizesAsync(" --feature-type all"), absolute: 2);
    }

    [Theory]
    [InlineData("--normalize baynorm"), InlineData("--normalize poisumi"), InlineData("--normalize tmm")]
    [InlineData("--normalize sctransform"),
        InlineData("--batch batch --gene-ranking vst --scaling unit --regress mito --min-cells 3")]
    public async Task Run_TakesThePreparation(string options)
    {
        var result = await ResultAsync($"run --no-map {options}");
        var labels = Samples.Column(result, "cells.tsv", "cluster").Zip(Samples.Column(result, "metadata.tsv", "group"))
            .Where(cell => cell.First != "NA");
        // The four planted groups overlap; labels by chance would match some 60 cells.
        Assert.InRange(labels.CountBy(cell => cell).Select(pair => pair.Value).OrderDescending().Take(4).Sum(), 160, 200);
    }
}
