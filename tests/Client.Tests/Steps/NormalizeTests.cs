namespace ScClust.Client.Tests.Steps;

/// <summary>Matrices are written as 32-bit floats, hence 1e-6.</summary>
public sealed class NormalizeTests : StepTests
{
    [Theory]
    [InlineData("lognorm --log-base e", "seurat-normalise", "logNormalize.cell0")]
    [InlineData("rc", "seurat-normalise", "relativeCounts.cell0")]
    [InlineData("clr", "seurat-normalise", "clrPerGeneMargin1.cell0")]
    [InlineData("clr --margin cell", "seurat-normalise", "clrPerCellMargin2.cell0")]
    [InlineData("lognorm --size-factors library --pseudo-count 3", "scran-size-factors", "logNormCell0Pseudo3Sparse")]
    public async Task Values_MatchTheOriginals(string method, string file, string path) =>
        Expected(file).At(path).Matches(Cell(await ResultAsync($"normalize {method} --format tsv"), 0), 1e-6);

    [Theory]
    [InlineData("library --batch batch --centre-factors per-block", "libraryByBatchPerBlock")]
    [InlineData("median", "medianPrior10")]
    [InlineData("grouped --factor-groups group", "grouped")]
    public async Task SizeFactors_MatchScran(string options, string name) => Expected("scran-size-factors").At(name)
        .Matches(Samples.Numbers(await ResultAsync($"normalize lognorm --size-factors {options}"), "cells.tsv", "size_factor"));

    [Theory]
    [InlineData("--pool-clusters none", "pooled")]
    [InlineData("--factor-groups group --pool-sizes 11,16,21,26", "pooledByGroup")]
    public async Task PooledFactors_MatchScran(string options, string name) => Reference.AssertClose(
        Expected("scran-size-factors").At(name).Doubles(),
        Samples.Numbers(await ResultAsync($"normalize scran {options}"), "cells.tsv", "size_factor"), 0, relative: 1e-6);

    [Theory]
    [InlineData("scran")]
    [InlineData("scran --pool-clusters hclust")]
    [InlineData("lognorm --size-factors quick-grouped")]
    public async Task FactorsWithinClusters_SeeThroughComposition(string method)
    {
        // All are equally deep, but in every other cell a tenth of the genes are 20 times as high, which triples its total.
        var random = new Random(1);
        int Count(int gene, int cell) => (gene < 30 && cell % 2 == 1 ? 20 : 1) * (1 + gene % 3) * random.Next(1, 6);
        var result = await ResultAsync($"normalize {method}", Samples.Write(Scratch["counts"], 300, 400, Count), "--metadata",
            Lines("cells.csv", ["cell,x", .. File.ReadLines(Scratch["counts/barcodes.tsv"]).Select(cell => $"{cell},a")]));
        var factors = Samples.Numbers(result, "cells.tsv", "size_factor");
        Assert.InRange(factors.Where((_, cell) => cell % 2 == 1).Average(), 0.95, 1.05);
    }

    [Fact]
    public async Task Sctransform_GivesSeuratsCorrectedCounts()
    {
        var (values, expected) =
            (Cell(await ResultAsync("normalize sctransform --format tsv"), 0), Expected("seurat-sctransform"));
        Assert.Equal(expected.At("correctedCell0").Doubles(),
            expected.At("genes").Ints().Select(gene => Math.Round(Math.Exp(values[gene]) - 1)));
        Assert.Contains(Cell(await ResultAsync("normalize sctransform --residuals --format tsv"), 0), residual => residual < 0);
    }

    [Fact]
    public async Task UnusableFactors_AreRefusedOrRepaired()
    {
        (await ReplyAsync("normalize lognorm --size-factors median --prior-count 0")).Refused(
            "unusable size factor", "--repair-factors");
        var reply = await ReplyAsync("normalize lognorm --size-factors median --prior-count 0 --repair-factors");
        Assert.Contains("were replaced", reply.Succeeded().Error);
        (await ReplyAsync("run --normalize clr --pseudo-count 2")).Refused(
            "--pseudo-count applies only with --normalize lognorm");
        (await ReplyAsync("run --normalize sctransform --values lognorm")).Refused("lognorm", "Give counts");
    }
}
