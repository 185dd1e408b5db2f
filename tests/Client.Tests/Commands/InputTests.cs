using System.Text.Json.Nodes;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using static ScClust.Client.Tests.Samples;

namespace ScClust.Client.Tests.Commands;

public sealed class InputTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private string Text(string name, params string[] lines)
    {
        File.WriteAllLines(_scratch[name], lines);
        return _scratch[name];
    }

    private string Tiny() => Text("tiny.csv", "gene,c1,c2,c3", "ACTB,1,0,2", "mt-Co1,0,300,0", "MT-ND1,4,0,0");

    [Fact]
    public async Task Inspect_SaysWhatWasRead()
    {
        // By hand, from the table.
        var found = JsonNode.Parse((await Scclust.RunAsync("inspect", Tiny(), "--json")).Succeeded().Out)!;
        Assert.Equal([3, 3, 4, 307, 2], "cells genes nonzeros sum mitochondrialGenes".Split(' ').Select(key => (int)found[key]!));
        Assert.Equal(("c1", "counts"), ((string)found["firstCell"]!, (string)found["values"]!));
        Assert.Contains(
            "cells in columns\ncells          3: c1, c2, c3\n", (await Scclust.RunAsync("inspect", Tiny())).Succeeded().Out);
    }

    [Theory]
    [InlineData("counts.h5ad"), InlineData("counts.h5"), InlineData("counts.loom")]
    [InlineData("counts.csv.gz"), InlineData("folder")]
    public async Task TheSameCounts_GiveTheSameCellsInEveryFormat(string name)
    {
        (await Scclust.RunAsync("convert", Counts, "--out", _scratch[name])).Succeeded();
        // With the first run's store, which holds steps by the content of what they read, equal counts cost no time.
        var first = await Result;
        Copy(Path.Combine(first, "store"), _scratch["out/store"]);
        var reply = (await Scclust.RunAsync("run", _scratch[name], "--out", _scratch["out"])).Succeeded();
        Assert.Matches(@"\A.*, cells in (rows|columns).*: 800 cells, 1,200 genes, counts\n", reply.Error);
        Assert.Equal(File.ReadAllBytes(Path.Combine(first, "cells.tsv")), File.ReadAllBytes(_scratch["out/cells.tsv"]));
    }

    [Fact]
    public async Task Convert_ReplacesNothingUnasked()
    {
        var (input, output) = (Tiny(), Text("mine.h5ad", "mine"));
        (await Scclust.RunAsync("convert", input, "--out", output)).Refused("--force");
        (await Scclust.RunAsync("convert", input, "--out", input, "--force")).Refused("is an input");
        (await Scclust.RunAsync("convert", input, "--out", _scratch["x.rds"])).Refused("does not write", ".h5ad");
        Assert.Equal(["mine"], File.ReadAllLines(output));
        Assert.Equal(2, Directory.GetFileSystemEntries(_scratch.Root).Length);
    }

    [Fact]
    public async Task Metadata_IsMatchedByNameAndJoinedToTheInputsOwn()
    {
        var first = Text("first.csv", "barcode,donor,cell,age", "c3,C,z,3", "c1,007,x,1", "c2,B,y,2");
        var second = Text("second.tsv", "barcode\tdonor\tage", "c2\tb\t2", "c3\tc\t3", "c1\ta\t1");
        (await Scclust.RunAsync("convert", Tiny(), "--metadata", first, "--out", _scratch["a.h5ad"])).Succeeded();
        var reply =
            (await Scclust.RunAsync("convert", _scratch["a.h5ad"], "--metadata", second, "--out",
                _scratch["b.h5ad"])).Succeeded();
        Assert.Contains("\"donor\" of the input is now \"donor.1\"", reply.Error);
        Assert.Equal(
            ["donor: a b c", "age: 1 2 3", "donor.1: 007 B C", "cell.1: x y z"],
            CountSources.Open(_scratch["b.h5ad"]).Metadata.Select(column => $"{column.Name}: {string.Join(' ', column.Texts)}"));
        (await Scclust.RunAsync("inspect", Tiny(), "--metadata", Text("short.csv", "cell,donor", "c1,a")))
            .Refused("2 of the 3", "\"c2\"");
    }

    [Fact]
    public async Task SamplesAndMetadata_ReachTheResultAsText()
    {
        string[] samples = [Simulate(_scratch["liver"], 60, types: 2), Simulate(_scratch["lung"], 50, types: 2)];
        var cells = CountSources.Open(samples).CellNames;
        var table = Text("notes.csv", ["cell,note", .. cells.Select((cell, row) => $"{cell},=A{row}").Reverse()]);
        var reply =
            (await Scclust.RunAsync(["run", .. samples, "--metadata", table, "--no-map", "--h5ad", "--out", _scratch["out"]]))
                .Succeeded();
        Assert.Equal(cells.Select((_, row) => $"'=A{row}"), Column(_scratch["out"], "metadata.tsv", "note"));
        Assert.Equal(cells.Select((_, row) => row < 60 ? "liver" : "lung"), Column(_scratch["out"], "metadata.tsv", "sample"));
        Assert.Contains("Warning: In metadata.tsv, names that a spreadsheet would run", reply.Error);
        Assert.Contains(
            RunRecord.Read(_scratch["out"]).Warnings, warning => warning.Contains("formulas", StringComparison.Ordinal));
        Assert.Equal(
            "=A1", CountSources.Open(_scratch["out/result.h5ad"]).Metadata.Single(column => column.Name == "note").Texts[1]);
    }

    [Theory]
    [InlineData("normalised"), InlineData("lognorm"), InlineData("scaled"), InlineData("features")]
    public async Task EveryKindOfValues_IsToldApartAndClustered(string kind)
    {
        var counts = Simulate(_scratch["in"], 200, types: 2);
        (await Scclust.RunAsync("convert", counts, "--out", _scratch["counts.tsv"])).Succeeded();
        var rows = Array.ConvertAll(File.ReadAllLines(_scratch["counts.tsv"]), line => line.Split('\t'));
        var table = Text("values.tsv", [string.Join('\t', rows[0]), .. rows.Skip(1).Select(row =>
        {
            var values = Array.ConvertAll(row[1..], double.Parse);
            var total = values.Sum();
            return $"{row[0]}\t" + string.Join('\t', values.Select(count => kind == "normalised" ? count / total * 1e6
                : Math.Log(1 + count / total * 1e4) - (kind == "scaled" ? 0.5 : 0)));
        })]);
        (await Scclust.RunAsync(
            "run", table, "--no-map", "--out", _scratch["out"], "--values", kind == "features" ? kind : "auto"))
            .Succeeded();
        Assert.Equal(kind, RunRecord.Read(_scratch["out"]).Input.Values);
        Assert.InRange(Accuracy(counts, _scratch["out"]), 0.9, 1);
    }
}
