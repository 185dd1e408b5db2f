using System.Text.Json.Nodes;
using ScClust.Numerics.Sampling;

namespace ScClust.Client.Tests.Commands;

public sealed class ConclusTests : IDisposable
{
    private const string Quick = "--pcs 6 --perplexities 30 --no-map";
    private readonly ScratchFolder _scratch = new();

    private string Out => _scratch["result"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Defaults_RecoverAPopulationOfOnePercent()
    {
        (await RunAsync(Study(1000, cell => cell % 100 == 0 ? 3 : cell % 3), "--no-map")).Succeeded();
        var clusters = Column("cells.tsv", "cluster");
        // Ten clusters for four types must split some, so a rare cell may stand alone; but none may lie with common ones.
        var rare = Enumerable.Range(0, 10).Select(cell => 100 * cell);
        Assert.Equal(rare, rare.SelectMany(cell => Where(clusters, clusters[cell])).Distinct().Order());
        Assert.InRange(Where(clusters, clusters[0]).Count(), 9, 10);
        Assert.Equal(84, Column("dbscan_runs.tsv", "run").Length);
        var top = Column("top_markers.tsv", "gene");
        Assert.Equal(
            10, Where(Column("top_markers.tsv", "cluster"), clusters[0]).Count(row => int.Parse(top[row][1..]) / 20 == 3));
        var page = File.ReadAllText(Path.Combine(Out, "report.html"));
        Assert.All(["14: 50 PCs, perplexity 40", "Median similarity of clusters"], text => Assert.Contains(text, page));
        Assert.True(File.Exists(Path.Combine(Out, "coclustering_cells.tsv")));
    }

    [Fact]
    public async Task Batches_AreIntegrated()
    {
        var study = Study(360, cell => cell % 3, batches: 2);
        string[] metadata = ["--metadata", Path.Combine(study, "labels.tsv")];
        (await RunAsync(study, $"{Quick} --k 3", metadata)).Succeeded();
        Assert.InRange(Samples.Accuracy(study, Out), -1, 0.7);
        (await RunAsync(study, $"{Quick} --k 3 --batch batch", metadata)).Succeeded();
        Assert.InRange(Samples.Accuracy(study, Out), 0.95, 1);
        Assert.Equal(["b0", "b1"], Column("qc.tsv", "batch"));
    }

    [Fact]
    public async Task Annotation_FiltersCells_AndAnEditRanksAgain()
    {
        // Cell 7 alone has the genes from 80 to 99 raised, and they are not coding. Gene 299 has no symbol.
        var study = Study(300, cell => cell == 7 ? 4 : cell % 3);
        File.WriteAllLines(_scratch["genes.csv"], Enumerable.Range(0, 299)
            .Select(gene => $"g{gene},S{gene},{(gene / 20 == 4 ? "lncRNA" : "protein_coding")}")
                .Prepend("gene_id,symbol,biotype"));
        (await RunAsync(study, $"{Quick} --k 3 --sample 200 --remove-no-symbol --annotation", _scratch["genes.csv"])).Succeeded();
        Assert.Equal("low_coding", Column("cells.tsv", "qc")[7]);
        Assert.InRange(Samples.Accuracy(study, Out), 0.95, 1);
        string[] files = ["ranked_genes.tsv", "top_markers.tsv", "cluster_similarity.tsv", "tsne.tsv"];
        string[] Texts() => Array.ConvertAll(files, file => File.ReadAllText(Path.Combine(Out, file)));
        var before = Texts();

        (await Scclust.RunAsync("edit", Out, "merge", "1", "2")).Succeeded();
        Assert.All(files, file => Assert.Equal(["1", "2"], Column(file, "cluster").Distinct().Order()));
        Assert.Equal(2 * 299, Column("ranked_genes.tsv", "gene").Length);
        Assert.Equal(Column("top_markers.tsv", "gene").Select(gene => $"S{gene[1..]}"), Column("top_markers.tsv", "symbol"));
        (await Scclust.RunAsync("edit", Out, "reset")).Succeeded();
        Assert.Equal(before, Texts());
    }

    [Fact]
    public async Task Trial_SuggestsARadiusThatWorks_WhenAllIsNoise()
    {
        using var blobs = new Blobs(150);
        async Task<JsonNode> TrialAsync(string epsilon)
        {
            (await Scclust.RunAsync(["cluster", "conclus", .. blobs.Features, "--trial", "--epsilon", epsilon])).Succeeded();
            return JsonNode.Parse(File.ReadAllText(Path.Combine(blobs.Out, "run.json")))!["findings"]!;
        }
        var first = await TrialAsync("0.001");
        Assert.Equal(1, (double)first["noiseShare"]!);
        Assert.InRange((double)(await TrialAsync(first["suggestedEpsilon"]!.ToString()))["noiseShare"]!, 0, 0.1);
        Assert.InRange(blobs.Accuracy(), 0.95, 1);
        Assert.Equal(150, Samples.Column(blobs.Out, "neighbour_distances.tsv", "distance").Length);
    }

    [Fact]
    public async Task Maps_DoNotDependOnTheInstructionSet()
    {
        using var blobs = new Blobs(150);
        string[] command = ["cluster", "conclus", .. blobs.Features, "--perplexities", "20", "--k", "auto", "--store"];
        (await Scclust.RunAsync([.. command, _scratch["one"]])).Succeeded();
        var maps = File.ReadAllText(Path.Combine(blobs.Out, "tsne.tsv"));
        using var run = Scclust.Start([.. command, _scratch["other"]], "DOTNET_EnableAVX2=0", "DOTNET_EnableAVX=0");
        (await run.EndAsync()).Succeeded();
        Assert.Equal(maps, File.ReadAllText(Path.Combine(blobs.Out, "tsne.tsv")));
    }

    [Theory]
    [InlineData("--perplexities 40", "Give --perplexities of at most 29")]
    [InlineData("--perplexities 5 --pcs 400", "Give --pcs of at most")]
    [InlineData("--perplexities 5 --k 91", "Lower --k")]
    [InlineData("--perplexities 5 --min-points 90", "--min-points must be below")]
    [InlineData("--perplexities 5 --epsilon 0.001", "Raise --epsilon")]
    [InlineData("--trial --epsilon 1,2", "Give --epsilon one value")]
    [InlineData("--trial --k 3", "--k applies only")]
    [InlineData("--remove-no-symbol", "--annotation")]
    public async Task BadOptions_AreRefused(string options, string phrase)
    {
        using var blobs = new Blobs();
        (await Scclust.RunAsync(["cluster", "conclus", .. blobs.Features, .. options.Split(' ')])).Refused(phrase);
    }

    private static IEnumerable<int> Where(string[] labels, string label) =>
        Enumerable.Range(0, labels.Length).Where(row => labels[row] == label);

    private string[] Column(string file, string name) => Samples.Column(Out, file, name);

    private Task<Reply> RunAsync(string input, string options, params string[] more) =>
        Scclust.RunAsync(["cluster", "conclus", input, "--out", Out, "--force", .. options.Split(' '), .. more]);

    /// <summary>Type t has genes 20t to 20t + 19 raised sixfold, and batches differ in every gene.</summary>
    private string Study(int cells, Func<int, int> type, int batches = 1)
    {
        var random = new SeededRandom(0, "study");
        double[] factors = [.. Enumerable.Range(0, 300 * batches).Select(_ => Math.Exp(0.6 * random.NextNormal()))];
        int[] counts = [.. from cell in Enumerable.Range(0, cells) from gene in Enumerable.Range(0, 300)
                           let mean = 3 * factors[cell % batches * 300 + gene] * (gene / 20 == type(cell) ? 6 : 1)
                           select (int)(mean * -Math.Log(1 - random.NextDouble()))];
        var input = Samples.Write(_scratch["study"], 300, cells, (gene, cell) => counts[cell * 300 + gene]);
        File.WriteAllLines(Path.Combine(input, "labels.tsv"), Enumerable.Range(0, cells)
            .Select(cell => $"c{cell}\tt{type(cell)}\tb{cell % batches}").Prepend("cell\tlabel\tbatch"));
        return input;
    }
}
