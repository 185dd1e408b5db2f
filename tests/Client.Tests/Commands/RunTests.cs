using System.Security.Cryptography;
using ScClust.Formats.Results;
using static ScClust.Client.Tests.Samples;

namespace ScClust.Client.Tests.Commands;

public sealed class RunTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Run_FindsTheSimulatedTypes() => Assert.InRange(Accuracy(Counts, await Result), 0.99, 1);

    [Fact]
    public async Task Cells_KeepTheirOrderAndSayWhyTheyWereFiltered()
    {
        var result = await Result;
        Assert.Equal(Column(Counts, "labels.tsv", "cell"), Column(result, "cells.tsv", "cell"));
        var passed = Array.ConvertAll(Column(result, "cells.tsv", "qc"), word => word == "pass");
        foreach (var name in new[] { "cluster", "confidence", "runner_up", "coarse", "fine", "map_x", "map_y" })
            Assert.Equal(passed, Column(result, "cells.tsv", name).Select(value => value != "NA"));

        // The simulator gives damaged cells a mitochondrial share of 25% or more.
        var damaged = Column(result, "cells.tsv", "qc").Zip(Numbers(result, "cells.tsv", "mito_share"))
            .Where(cell => cell.Second > 0.2).ToArray();
        Assert.NotEmpty(damaged);
        Assert.All(damaged, cell => Assert.Contains("high_mito", cell.First));
    }

    [Fact]
    public async Task Levels_NestAndSizesFall()
    {
        var result = await Result;
        foreach (var (inner, outer) in new[] { ("fine", "cluster"), ("cluster", "coarse") })
            Assert.Distinct(
                Column(result, "cells.tsv", inner).Zip(Column(result, "cells.tsv", outer)).Distinct().Select(pair => pair.First));
        var sizes = Numbers(result, "clusters.tsv", "size");
        Assert.Equal(sizes.OrderDescending(), sizes);
        Assert.Equal(sizes,
            Enumerable.Range(1, 4).Select(cluster => (double)Column(result, "cells.tsv", "cluster").Count($"{cluster}".Equals)));
    }

    [Fact]
    public async Task Markers_IncludeThoseThatWerePlanted()
    {
        var result = await Result;
        var markers = Column(result, "markers.tsv", "cluster").Zip(Column(result, "markers.tsv", "gene"))
            .ToLookup(row => row.First, row => row.Second);
        foreach (var (cluster, type) in Column(result, "cells.tsv", "cluster")
            .Zip(Column(Counts, "labels.tsv", "label")).Distinct())
            if (cluster != "NA")
                Assert.Contains(markers[cluster], gene => gene.StartsWith($"{type}-M", StringComparison.OrdinalIgnoreCase));
        Assert.All(Numbers(result, "markers.tsv", "auc"), auc => Assert.InRange(auc, 0.5, 1));
    }

    [Fact]
    public async Task RunJson_RecordsOptionsAndInput()
    {
        var run = RunRecord.Read(await Result);
        Assert.Equal(("run", 20, "auto"), (run.Command, (int)run.Options["replicates"]!, (string)run.Options["qc"]!));
        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(run.Input.Files[0].Path))), run.Input.Files[0].Sha256);
        Assert.Contains(run.Steps, step => step is { Name: "Replicates", Seconds: > 0 });
    }

    [Fact]
    public async Task AnExistingResult_IsReplacedOnlyByForce()
    {
        string[] command = ["run", Counts, "--out", _scratch.Root, "--no-map"];
        (await Scclust.RunAsync([.. command, "--k", "7"])).Succeeded();
        (await Scclust.RunAsync([.. command, "--k", "2"])).Refused("--force");
        Assert.Equal(7, Column(_scratch.Root, "clusters.tsv", "size").Length);
        (await Scclust.RunAsync([.. command, "--k", "2", "--force"])).Succeeded();
        Assert.Equal(2, Column(_scratch.Root, "clusters.tsv", "size").Length);
    }

    [Fact]
    public async Task OnePopulation_IsOneClusterWithAWarning()
    {
        var reply =
            (await Scclust.RunAsync("run", Simulate(_scratch["in"], 500, types: 1), "--out", _scratch["out"])).Succeeded();
        Assert.Single(Column(_scratch["out"], "clusters.tsv", "size"));
        Assert.Contains("one population", reply.Error);
    }

    [Fact]
    public async Task ADamagedStore_IsMendedFromTheInput()
    {
        string[] command = ["run", Counts, "--out", _scratch.Root, "--force"];
        (await Scclust.RunAsync(command)).Succeeded();
        foreach (var file in Directory.GetFiles(_scratch["store"], "*", SearchOption.AllDirectories))
            File.WriteAllText(file, "torn");
        (await Scclust.RunAsync(command)).Succeeded();
        Assert.Equal(File.ReadAllBytes(Path.Combine(await Result, "cells.tsv")), File.ReadAllBytes(_scratch["cells.tsv"]));
    }

    [Fact]
    public async Task EmptyCells_AreFilteredOrRefused()
    {
        var input = Write(_scratch["in"], 200, 60, (gene, cell) => cell == 7 ? 0 : (gene * gene + cell * gene / 3) % 5);
        (await Scclust.RunAsync("run", input, "--out", _scratch["out"], "--qc", "none")).Refused("'c7'", "--qc auto");
        Assert.False(File.Exists(_scratch["out/cells.tsv"]));
        (await Scclust.RunAsync("run", input, "--out", _scratch["out"])).Succeeded();
        Assert.Equal("empty", Column(_scratch["out"], "cells.tsv", "qc")[7]);
    }

    [Theory]
    [InlineData(19, 7, "at least 20"), InlineData(40, 1, "Too few genes vary")]
    public async Task DataWithNothingToCluster_IsRefused(int cells, int kinds, string cause) => (await Scclust.RunAsync(
        "run", Write(_scratch["in"], 50, cells, (gene, cell) => 1 + gene * (1 + cell % kinds) % 9), "--out",
        _scratch["out"])).Refused(cause);

    [Theory]
    [InlineData("--k 0", "from 1 to 200"), InlineData("--k 5..3", "rising range"),
        InlineData("--replicates many", "whole number")]
    [InlineData("--qc 1", "auto, none"), InlineData("--memory 4", "such as 4G"),
        InlineData("--resolution 1", "no option --resolution")]
    [InlineData("--threads 0", "from 1"), InlineData("--seed", "--seed")]
    public async Task BadOptions_AreRefusedBeforeAnyWork(string options, string remedy)
    {
        (await Scclust.RunAsync(["run", Counts, "--out", _scratch["out"], .. options.Split(' ')])).Refused(remedy);
        Assert.False(Path.Exists(_scratch["out"]));
    }

    [Fact]
    public async Task ATruncatedFile_IsRefusedAndLeavesNoResult()
    {
        var matrix = Path.Combine(Simulate(_scratch["in"], 800), "matrix.mtx.gz");
        File.WriteAllBytes(matrix, File.ReadAllBytes(matrix)[..^1000]);
        (await Scclust.RunAsync("run", _scratch["in"], "--out", _scratch["out"])).Refused("matrix.mtx.gz");
        Assert.False(File.Exists(_scratch["out/run.json"]));
    }
}
