using System.Globalization;

namespace ScClust.Client.Tests.Steps;

public sealed class GraphTests : StepTests
{
    private static readonly double[][] Embedding = Expected("scran-neighbours").At("embedding").Rows();
    private static readonly string[] Cells = SmallCounts.Names("cells");

    [Theory]
    [InlineData("features", "", "seurat-snn", "weight")]
    [InlineData("distances", "", "seurat-snn", "weight")]
    [InlineData("features", " --k-param 11 --weights rank --algorithm walktrap", "scran-snn", "rank")]
    public async Task GraphAndClusters_MatchTheOriginals(string values, string options, string file, string weights)
    {
        var result = await OfTableAsync(values, $"cluster graph --save-snn --no-map{options}");
        int[] Ends(string end) => Array.ConvertAll(Samples.Column(result, "graph.tsv", end), cell => Array.IndexOf(Cells, cell));
        var edges = Expected(file).At("from").Ints()
            .Zip(Expected(file).At("to").Ints(), Expected(file).At(weights).Doubles()).Order();
        Assert.Equal(edges.Select(edge => (edge.First, edge.Second)), Ends("from").Zip(Ends("to")));
        Reference.AssertClose([.. edges.Select(edge => edge.Third)], Samples.Numbers(result, "graph.tsv", "weight"), 1e-6);

        var labels = weights == "rank" ? Expected("scran-clusters").At("walktrap") : Expected("seurat-clusters").At("runs")[0]!;
        var pairs = labels.At("membership").Ints().Zip(Samples.Column(result, "cells.tsv", "cluster"));
        Assert.Equal((4, 4), (pairs.Distinct().Count(), pairs.Select(pair => pair.Second).Distinct().Count()));
    }

    [Fact]
    public async Task LoneCells_AreGroupedOrLeftUnassigned()
    {
        const string Command = "cluster graph --no-map --resolution 3 --algorithm louvain-refined";
        Assert.DoesNotContain("NA", Samples.Column(await OfTableAsync("features", Command), "cells.tsv", "cluster"));
        var apart = await OfTableAsync("features", $"{Command} --group-singletons false");
        Assert.Equal(2, Samples.Column(apart, "cells.tsv", "cluster").Count("NA"));
    }

    [Fact]
    public async Task ChosenGenes_AreClusteredAsTheirNormalisedValues()
    {
        var values = await ResultAsync("normalize lognorm --format tsv");
        var table = Lines("five.tsv", File.ReadLines(Path.Combine(values, "matrix.tsv")).Select(
            row => string.Join('\t', row.Split('\t')[..41])));
        const string Command = "cluster graph --no-map --qc none --algorithm leiden";
        var given = await ResultAsync($"{Command} --values features --cells-in rows", table);
        var chosen = await ResultAsync($"{Command} --genes-use", Lines("genes.txt", SmallCounts.Names("genes")[..40]));
        Assert.Equal(Samples.Column(given, "cells.tsv", "cluster"), Samples.Column(chosen, "cells.tsv", "cluster"));
    }

    [Fact]
    public async Task ASample_IsClusteredAndTheMapFollowsItsOptions()
    {
        const string Command = "cluster graph --qc none --algorithm walktrap --sample 120";
        var (tight, loose) = (await ResultAsync(Command), await ResultAsync($"{Command} --map-min-dist 2 --map-spread 3"));
        Assert.DoesNotContain("NA", Samples.Column(tight, "cells.tsv", "cluster"));
        Assert.InRange(Samples.Column(tight, "cells.tsv", "sampled").Count("1"), 60, 120);
        Assert.True(NearestOnMap(loose) > 2 * NearestOnMap(tight));
    }

    [Theory]
    [InlineData("--algorithm walktrap --resolution 1", "--resolution applies only")]
    [InlineData("--modularity-fxn alternative --resolution 2", "Lower --resolution")]
    [InlineData("--prune-snn 2", "Lower --prune-snn")]
    [InlineData("--genes-use genes.txt --components 5", "--genes-use replaces")]
    [InlineData("--map-min-dist 2", "exceeds --map-spread")]
    public async Task OptionsThatCannotWork_AreRefused(string options, string phrase) =>
        (await ReplyAsync($"cluster graph {options}")).Refused(phrase);

    private static double NearestOnMap(string result)
    {
        var map = Samples.Numbers(result, "cells.tsv", "map_x").Zip(Samples.Numbers(result, "cells.tsv", "map_y")).ToArray();
        return map.Average(a => map.Where(b => b != a).Min(b => double.Hypot(a.First - b.First, a.Second - b.Second)));
    }

    private Task<string> OfTableAsync(string values, string command)
    {
        var rows = values == "features" ? Embedding : Array.ConvertAll(
            Embedding, a => Array.ConvertAll(Embedding, b => Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum())));
        var lines = Cells.Zip(
            rows, (cell, row) => row.Select(value => value.ToString(CultureInfo.InvariantCulture)).Prepend(cell))
            .Prepend(["cell", .. values == "features" ? rows[0].Select((_, axis) => $"pc{axis}") : Cells]);
        return ResultAsync(
            $"{command} --values {values} --cells-in rows", Lines("table.tsv", lines.Select(line => string.Join('\t', line))));
    }
}
