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

    [Fact]
    public async Task Sctransform_GivesSeuratsCorrectedCounts()
    {
        var (values, expected) = (Cell(await ResultAsync("normalize sctransform --format tsv"), 0), Expected("seurat-sctransform"));
        Assert.Equal(expected.At("correctedCell0").Doubles(), expected.At("genes").Ints().Select(gene => Math.Round(Math.Exp(values[gene]) - 1)));
        Assert.Contains(Cell(await ResultAsync("normalize sctransform --residuals --format tsv"), 0), residual => residual < 0);
    }

    [Fact]
    public async Task UnusableFactors_AreRefusedOrRepaired()
    {
        (await ReplyAsync("normalize lognorm --size-factors median --prior-count 0")).Refused("unusable size factor", "--repair-factors");
        var reply = await ReplyAsync("normalize lognorm --size-factors median --prior-count 0 --repair-factors");
        Assert.Contains("were replaced", reply.Succeeded().Error);
        (await ReplyAsync("run --normalize clr --pseudo-count 2")).Refused("--pseudo-count applies only with --normalize lognorm");
        (await ReplyAsync("run --normalize sctransform --values lognorm")).Refused("lognorm", "Give counts");
    }
}
