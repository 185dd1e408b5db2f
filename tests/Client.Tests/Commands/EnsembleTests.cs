using ScClust.Numerics.Sampling;

namespace ScClust.Client.Tests.Commands;

public sealed class EnsembleTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string Out => _scratch["out"];

    public void Dispose() => _scratch.Dispose();

    /// <summary>Three types with 30 markers each. With a batch effect, every other cell differs in all genes.</summary>
    private string Counts(int cells, double batchEffect = 0)
    {
        var random = new SeededRandom(0, "ensemble");
        double[] shifts = [.. Enumerable.Range(0, 300).Select(_ => Math.Exp(batchEffect * random.NextNormal()))];
        int[][] counts = [.. Enumerable.Range(0, cells).Select(cell => Enumerable.Range(0, 300).Select(gene => (int)(
            (cell % 2 == 0 ? 1 : shifts[gene]) * (gene / 30 == cell % 3 ? 20 : 1) * (1 + gene % 7) * -Math.Log(
                1 - random.NextDouble())))
            .ToArray())];
        var input = Samples.Write(_scratch["counts"], 300, cells, (gene, cell) => counts[cell][gene]);
        File.WriteAllLines(
            Path.Combine(input, "labels.tsv"),
            Enumerable.Range(0, cells).Select(cell => $"c{cell}\tt{cell % 3}\tb{cell % 2}").Prepend("cell\tlabel\tbatch"));
        return input;
    }

    private async Task<string> RunAsync(string method, string input, params string[] options) =>
        (await Scclust.RunAsync(["cluster", method, input, "--out", Out, "--no-map", .. options])).Succeeded().Error;

    [Fact]
    public async Task Safe_FindsTheTypes_AsDoesEachMemberAndFunction()
    {
        var input = Counts(120);
        await RunAsync("safe", input, "--algorithms", "mcla,hgpa,cspa", "--svm-max", "90");
        Assert.All("cluster mcla hgpa cspa sc3 cidr seurat tsne".Split(' '), column =>
            Assert.InRange(Samples.Accuracy(input, Out, column), 0.95, 1));
        Assert.Equal(3, Samples.Column(Out, "choice.tsv", "chosen").Count("1".Equals));
        (await Scclust.RunAsync("plot", Out, "choice", "--out", _scratch["choice.svg"])).Succeeded();
        (await Scclust.RunAsync("edit", Out, "merge", "1", "2")).Succeeded();
    }

    [Fact]
    public async Task Same_LeavesOutAMemberThatFails_WhileTwoRemain()
    {
        var input = Counts(30);
        Assert.Contains("tsne was left out. It needs 31 cells", await RunAsync("same", input));
        Assert.Equal(["sc3", "cidr", "seurat"], Samples.Column(Out, "members.tsv", "clustering"));
        (await Scclust.RunAsync("cluster", "same", input, "--out", _scratch["other"], "--members", "sc3,tsne"))
            .Refused("two members", "31 cells");
        (await Scclust.RunAsync(
            "cluster", "same", input, "--out", _scratch["other"], "--members", "sc3,seurat", "--resolution-min", "99"))
            .Refused("two members", "no two cells join");
    }

    [Fact]
    public async Task Batches_AreIntegratedForTheMembersThatTakeComponents()
    {
        var input = Counts(240, batchEffect: 1.5);
        string[] metadata = ["--metadata", Path.Combine(input, "labels.tsv"), "--force"];
        await RunAsync("safe", input, [.. metadata, "--members", "seurat,tsne"]);
        Assert.InRange(Samples.Accuracy(input, Out), 0, 0.7);
        Assert.Contains("only Seurat and t-SNE", await RunAsync("safe", input, [.. metadata, "--batch", "batch"]));
        Assert.InRange(Samples.Accuracy(input, Out), 0.95, 1);
    }

    [Theory]
    [InlineData("--members sc3", "two members")]
    [InlineData("--members sc3,simlr", "seurat")]
    [InlineData("--members sc3,cidr --n-pc 5", "seurat among the members")]
    [InlineData("--batch donor --members sc3,seurat", "--integrate none")]
    [InlineData("--algorithms metis", "mcla")]
    [InlineData("--values lognorm", "FPKM")]
    public async Task BadOptions_AreRefused(string options, string phrase) =>
        (await Scclust.RunAsync(["cluster", "safe", Samples.Counts, "--out", Out, .. options.Split(' ')])).Refused(phrase);
}
