using System.Text.Json.Nodes;
using ScClust.Formats.Hdf5;
using ScClust.Formats.Inputs;
using ScClust.Formats.MatrixMarket;
using ScClust.Formats.Results;
using static ScClust.Client.Tests.Samples;

namespace ScClust.Client.Tests.Commands;

public sealed class EditTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string Folder => _scratch["result"];

    public void Dispose() => _scratch.Dispose();

    private static Dictionary<string, string> Contents(string folder, string pattern = "*") =>
        Directory.GetFiles(folder, pattern).ToDictionary(file => Path.GetFileName(file), File.ReadAllText);

    private Task<Reply> EditAsync(params string[] words) => Scclust.RunAsync(["edit", Folder, .. words]);

    /// <summary>Copies the shared result, and gives the original.</summary>
    private async Task<string> CopyAsync(bool store = true)
    {
        Copy(await Result, Folder, store ? SearchOption.AllDirectories : SearchOption.TopDirectoryOnly);
        return await Result;
    }

    [Fact]
    public async Task Merge_RefreshesWhatItCanAndBlanksTheRest()
    {
        var original = await CopyAsync();
        (await EditAsync("rename", "2", "=B, naive")).Succeeded();
        Assert.Contains("Merged clusters 1, 3.", (await EditAsync("merge", "1,3", "--name", "T")).Succeeded().Out);

        var heirs = new Dictionary<string, string> { ["1"] = "1", ["3"] = "1", ["2"] = "2", ["4"] = "3", ["NA"] = "NA" };
        var before = Column(original, "cells.tsv", "cluster");
        Assert.Equal(before.Select(label => heirs[label]), Column(Folder, "cells.tsv", "cluster"));
        Assert.Equal(["T", "'=B, naive", "cluster 3"], Column(Folder, "clusters.tsv", "name"));
        var stability = Column(original, "clusters.tsv", "stability");
        Assert.Equal(["NA", stability[1], stability[3]], Column(Folder, "clusters.tsv", "stability"));
        Assert.Equal(
            Column(original, "cells.tsv", "confidence").Select((value, cell) => before[cell] is "1" or "3" ? "NA" : value),
            Column(Folder, "cells.tsv", "confidence"));

        // By hand from the parts: their weighted mean, and the share of the pairs that lie within one of them.
        var sizes = Numbers(original, "clusters.tsv", "size");
        var (a, b) = (sizes[0], sizes[2]);
        var means = Numbers(original, "cluster_means.tsv", "1").Zip(Numbers(original, "cluster_means.tsv", "3"));
        Assert.All(means.Zip(Numbers(Folder, "cluster_means.tsv", "1")), gene =>
            Assert.Equal((a * gene.First.First + b * gene.First.Second) / (a + b), gene.Second, 0.0011));
        var (first, third) = (Numbers(original, "coclustering.tsv", "1"), Numbers(original, "coclustering.tsv", "3"));
        Assert.Equal(
            (a * (a - 1) * first[0] + 2 * a * b * first[2] + b * (b - 1) * third[2]) / ((a + b) * (a + b - 1)),
            Numbers(Folder, "coclustering.tsv", "1")[0], 1e-4);
        Assert.Equal(["1", "2", "3"], Column(Folder, "markers.tsv", "cluster").Distinct());
        Assert.Equal(["1", "2", "3"], Column(Folder, "similarity.tsv", "cluster"));
        Assert.Contains("3 clusters in", File.ReadAllText(_scratch["result/report.html"]));
        Assert.Equal(["rename 2|=B, naive", "merge 1,3"], RunRecord.Read(Folder).Edits.Select(
            edit => $"{edit.Command} {string.Join('|', edit.Arguments)}"));
    }

    [Fact]
    public async Task Reset_RestoresEveryTableWithoutTheStore()
    {
        var original = await CopyAsync(store: false);
        (await EditAsync("remove", "2")).Succeeded();
        Assert.Equal(
            Column(original, "cells.tsv", "cluster").Select(old => old switch { "2" => "NA", "3" => "2", "4" => "3", _ => old }),
            Column(Folder, "cells.tsv", "cluster"));
        Assert.Equal(Contents(original)["cells.tsv"], Contents(Folder)["original_cells.tsv"]);
        (await EditAsync("reset")).Succeeded();
        Assert.Equal(Contents(original, "*.tsv"), Contents(Folder, "*.tsv"));
        Assert.Equal(Contents(original)["report.json"], Contents(Folder)["report.json"]);
    }

    [Fact]
    public async Task Relabel_MatchesByNameAndLeavesFilteredCellsOut()
    {
        var original = await CopyAsync();
        var (cells, before) = (Column(original, "cells.tsv", "cell"), Column(original, "cells.tsv", "cluster"));
        string Label(int cell) => before[cell] == "2" ? "B" : cell % 3 == 0 ? "007" : "</script>";
        File.WriteAllLines(
            _scratch["own.csv"], ["id;x;type", .. cells.Select((name, cell) => $"{name};1;{Label(cell)}").Reverse()]);
        (await EditAsync("relabel", _scratch["own.csv"])).Refused("--column", "\"type\"");
        (await EditAsync("relabel", _scratch["own.csv"], "--column", "type", "--out", _scratch["new"])).Succeeded();

        Assert.Equal(Contents(original), Contents(Folder));
        Assert.Equal(
            before.Select((label, cell) => label == "NA" ? "NA" : Label(cell)),
            Column(_scratch["new"], "cells.tsv", "cluster_name"));
        Assert.Equal(
            Column(_scratch["new"], "clusters.tsv", "name").Select(name => name == "B"),
            Numbers(_scratch["new"], "clusters.tsv", "stability").Select(double.IsFinite));
        Assert.DoesNotContain("\tfine\t", File.ReadLines(_scratch["new/cells.tsv"]).First());
    }

    [Fact]
    public async Task RefusedEdits_ChangeNothing()
    {
        var original = await CopyAsync();
        (await EditAsync("merge", "2", "9")).Refused("no cluster \"9\"", "1 to 4");
        (await EditAsync("merge", "2", "2")).Refused("two or more");
        (await EditAsync("remove", "1,2,3,4")).Refused("every cluster");
        (await EditAsync("rename", "1", "T", "cells")).Refused("quotes");
        (await EditAsync("rename", "1", "T", "2", "T")).Refused("Two clusters");
        (await EditAsync("extract", "1", "--out", _scratch["result/cells.tsv"], "--force")).Refused("would be replaced");
        (await EditAsync("extract", "1", "--out", Counts, "--force")).Refused("would be replaced");
        (await Scclust.RunAsync("subcluster", Folder, "--min-ncells", "900")).Refused("--min-ncells");
        (await Scclust.RunAsync("edit", Counts, "reset")).Refused("no run.json");
        (await Scclust.RunAsync("edit", "merge", "1", "2")).Refused("folder comes first");
        Assert.Equal(Contents(original), Contents(Folder));

        var lines = File.ReadAllLines(_scratch["result/cells.tsv"]);
        File.WriteAllLines(_scratch["result/cells.tsv"], [lines[0], .. lines[1..].Reverse()]);
        (await EditAsync("remove", "1")).Refused("cells.tsv", "in their order");
    }

    [Fact]
    public async Task AMovedResult_FindsItsCountsOrSaysWhatToPass()
    {
        var counts = Simulate(_scratch["old/in"], 200, types: 3);
        File.Move(Path.Combine(counts, "labels.tsv"), _scratch["labels.tsv"]);
        (await Scclust.RunAsync(
            "run", counts, "--metadata", _scratch["labels.tsv"], "--qc", "none", "--h5ad", "--no-map",
            "--out", _scratch["old/result"],
            "--store", _scratch["elsewhere"])).Succeeded();
        var pca = Embeddings.Read(_scratch["old/result/result.h5ad"], "X_pca", 200)!.Values;
        var types = Column(_scratch.Root, "labels.tsv", "label");
        File.Delete(_scratch["labels.tsv"]);
        Directory.Move(_scratch["old"], _scratch["both"]);
        (await Scclust.RunAsync("edit", _scratch["both/result"], "rename", "1", "T")).Succeeded();

        // Its store has the counts now, and then they are gone.
        Directory.Move(_scratch["both/result"], Folder);
        (await EditAsync("rename", "2", "B")).Succeeded();
        Directory.Delete(_scratch["result/store"], recursive: true);
        (await EditAsync("remove", "B")).Refused(counts, "--input PATH");
        SimulatedFolder.Write(_scratch["other"], new(200, Genes: 1200, Types: 3, Seed: 1));
        (await EditAsync("remove", "B", "--input", _scratch["other"])).Refused("not what this result was made from");
        (await EditAsync("remove", "B", "--input", _scratch["result/result.h5ad"])).Succeeded();

        var obs = CountSources.Open(_scratch["result/result.h5ad"]).Metadata.ToDictionary(column => column.Name);
        Assert.Equal(
            Column(Folder, "cells.tsv", "cluster_name"), obs["cluster_name"].Texts.Select(name => name == "" ? "NA" : name));
        Assert.Equal(types, obs["label"].Texts);
        Assert.Equal(Numbers(Folder, "cells.tsv", "total"), obs["total"].Numbers);
        Assert.Equal(pca, Embeddings.Read(_scratch["result/result.h5ad"], "X_pca", 200)!.Values);
    }

    [Fact]
    public async Task Extract_WritesCountsOrNormalisedValues()
    {
        var original = await CopyAsync();
        var cells = Column(original, "cells.tsv", "cluster").Index().Where(cell => cell.Item is "2" or "4").ToArray();
        var (names, totals) = (Column(original, "cells.tsv", "cell"), Numbers(original, "cells.tsv", "total"));
        (await EditAsync("extract", "4", "2", "--out", _scratch["some.h5ad"])).Succeeded();
        var some = CountSources.Open(_scratch["some.h5ad"]);
        Assert.Equal(cells.Select(cell => names[cell.Index]), some.CellNames);
        Assert.Equal(cells.Select(cell => cell.Item), Assert.Single(some.Metadata).Texts);
        var found = JsonNode.Parse((await Scclust.RunAsync("inspect", _scratch["some.h5ad"], "--json")).Succeeded().Out)!;
        Assert.Equal(cells.Sum(cell => totals[cell.Index]), (double)found["sum"]!);

        (await EditAsync("extract", "4", "--normalized", "--out", _scratch["logs.tsv"])).Succeeded();
        Assert.All(File.ReadLines(_scratch["logs.tsv"]).Skip(1), row =>
            Assert.Equal(10_000, row.Split('\t')[1..].Sum(value => Math.Pow(2, double.Parse(value)) - 1), 0.1));
    }

    [Theory]
    [InlineData("walktrap"), InlineData("consensus")]
    public async Task Subcluster_FindsAgainWhatWasMerged(string algorithm)
    {
        var original = await CopyAsync();
        (await EditAsync("merge", "1", "2")).Succeeded();
        (await Scclust.RunAsync("subcluster", Folder, "--algorithm", algorithm, "--min-ncells", "300")).Succeeded();

        // Walktrap may also cut a type that has no structure, but no part may mix two.
        var names = Column(Folder, "clusters.tsv", "name").Order(StringComparer.Ordinal).ToArray();
        var parts = algorithm == "consensus" ? 2 : names.Length - 2;
        Assert.Equal([.. Enumerable.Range(1, parts).Select(part => $"1.{part}"), "2", "3"], names);
        var pairs = Column(Folder, "cells.tsv", "cluster").Zip(Column(original, "cells.tsv", "cluster"));
        Assert.All(pairs.GroupBy(pair => pair.First), part =>
            Assert.InRange(part.CountBy(pair => pair.Second).Max(type => type.Value), 0.98 * part.Count(), part.Count()));
    }

    [Fact]
    public async Task AResultWithoutCounts_CanBeEditedButNotDivided()
    {
        File.WriteAllLines(
            _scratch["labels.tsv"], ["cell\ta\tb", .. Enumerable.Range(0, 9).Select(cell => $"c{cell}\t{cell / 3}\t{cell / 3}")]);
        (await Scclust.RunAsync("combine", _scratch["labels.tsv"], "--out", Folder)).Succeeded();
        File.Delete(_scratch["labels.tsv"]);
        var members = Contents(Folder)["members.tsv"];
        (await EditAsync("merge", "2", "3")).Succeeded();
        Assert.Equal("222111111", string.Concat(Column(Folder, "cells.tsv", "cluster")));
        Assert.Equal(members, Contents(Folder)["members.tsv"]);
        (await Scclust.RunAsync("subcluster", Folder)).Refused("needs counts", "relabel");
    }
}
