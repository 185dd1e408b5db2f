namespace ScClust.Client.Tests.Steps;

public sealed class GeneSetTests : StepTests
{
    [Theory]
    [InlineData("", "unblocked"), InlineData(" --batch batch", "byBatch"), InlineData(" --scale", "scaled")]
    public async Task Scores_MatchLibscran(string options, string name)
    {
        var genes = Reference.Load("scran-feature-set").At("options.genes").Ints()
            .Select(gene => SmallCounts.Names("genes")[gene]);
        var sets = Lines(
            "sets.gmt", [$"s\tcycle\t{string.Join('\t', SmallCounts.Genes("sGenes"))}", $"own\t\t{string.Join('\t', genes)}"]);
        var result = await ResultAsync($"score-genes {LibraryFactors}{options} --gene-sets", sets);
        Reference.AssertClose(
            Expected("scran-feature-set").At($"{name}.scores").Doubles(), Samples.Numbers(result, "scores.tsv", "own"), 1e-4);
    }

    [Fact]
    public async Task AModuleScore_IsTheMeanOfTheSetLessThatOfItsControls()
    {
        // With one bin that is drawn whole, the controls are all genes.
        var values = Cell(await ResultAsync("normalize lognorm --format tsv"), 5);
        var result = await ResultAsync(
            "score-genes --method module --nbin 1 --ctrl 300 --gene-sets", Lines("three.txt", SmallCounts.Names("genes")[..3]));
        Assert.Equal(values[..3].Average() - values.Average(), Samples.Numbers(result, "scores.tsv", "three")[5], 1e-5);
        (await ReplyAsync("score-genes --gene-sets", Lines("none.txt", ["CD3E"]))).Refused("No gene of the list", "CD3E");
    }

    [Fact]
    public async Task Enrich_GivesTheHypergeometricTail()
    {
        // By hand: 3 of 10 genes all lie in a set of 4 with chance 4 / 120, and the better of two sets is adjusted twofold.
        string[] command = ["enrich", Lines("hits.txt", ["A", "B", "C", "Z"]), "--gene-sets", Lines(
            "sets.gmt", ["far\t\tI\tJ", "near\t\tA\tB\tC\tD\tY"])];
        (await Scclust.RunAsync(command)).Refused("--universe");
        command = [.. command, "--universe", Lines(
            "all.txt", "ABCDEFGHIJ".Select(gene => $"{gene}")), "--out", Scratch["enrichment.tsv"]];
        Assert.Contains("not in the universe", (await Scclust.RunAsync(command)).Succeeded().Error);
        Assert.Equal(["near", "far"], Samples.Column(Scratch.Root, "enrichment.tsv", "set"));
        Reference.AssertClose([4.0 / 120, 1], Samples.Numbers(Scratch.Root, "enrichment.tsv", "p_value"), 1e-6);
        Reference.AssertClose([8.0 / 120, 1], Samples.Numbers(Scratch.Root, "enrichment.tsv", "fdr"), 1e-6);
        (await Scclust.RunAsync(command)).Refused("--force");
    }
}
