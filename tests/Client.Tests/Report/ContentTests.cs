using ScClust.Formats.Results;
using ScClust.Report.Exhibits;
using ScClust.Report.Page;
using ScClust.Report.Reading;

namespace ScClust.Client.Tests.Report;

/// <summary>What the report says and draws. Expected values are worked out by hand from <see cref="MadeResult"/>.</summary>
public class ContentTests
{
    [Fact]
    public void Opening_NamesSolidAndDoubtfulClusters_AndWhatWasFiltered()
    {
        var result = MadeResult.InMemory();
        Assert.Equal("3 clusters in 9 cells", Findings.Headline(result));
        Assert.Equal(
            [
                $"1 solid: Cluster 1 {MadeResult.Cluster} holds up: repeated clusterings find it again.",
                "1 fair: Cluster 2 is mostly found again, with shifting borders. Cluster 2 gets confused with 3 (31%).",
                "1 doubtful: Cluster 3 is often not found again. Cluster 3 gets confused with 2 (31%).",
                "Cells: 2 cells (22.2%) have a confidence below 0.6, and could as well belong elsewhere.",
                "Filtered: 1 of 10 cells (10.0%): 1 with too few counts and 1 with too few genes; some fail several rules.",
                $"Warning: Beware of {MadeResult.Markup}",
            ],
            Findings.Of(result).Select(statement => $"{statement.Lead}: {statement.Text}"));
    }

    [Fact]
    public void Opening_ShortensRunsOfNumbers()
    {
        Column[] columns = [Column.Whole("cluster", [1, 2, 3, 4, 5, 6]), MadeResult.Numbers("stability", 1, 1, 1, 0, 1, 1)];
        var result = Result.Of(MadeResult.Run, ReportParts.None, [new("clusters.tsv", columns)]);
        Assert.StartsWith("Clusters 1–3, 5 and 6 hold up", Findings.Of(result).First().Text);
    }

    [Fact]
    public void Opening_SaysWhenThereIsNoStructure()
    {
        Table[] whole = [new("cells.tsv", [Column.Whole("cluster", [1, 1, 1])])];
        var one = Result.Of(MadeResult.Run, ReportParts.None, whole);
        var cut = Result.Of(
            MadeResult.Run with { Findings = new() { ["supportedClusters"] = 1 } }, ReportParts.None, MadeResult.Tables);
        Assert.Equal("No structure: the 3 cells form one cluster", Findings.Headline(one));
        Assert.Equal("No structure: 9 cells were cut into 3 clusters only on request", Findings.Headline(cut));
        Assert.Equal(["", "", "doubtful"], Enumerable.Range(0, 3).Select(cut.Clusters.Verdict));

        var joined = MadeResult.Run with { Findings = new() { ["supportedClusters"] = 2 } };
        Assert.Equal("1 cluster in 3 cells", Findings.Headline(Result.Of(joined, ReportParts.None, whole)));
    }

    [Theory]
    [InlineData("None", new[] { 3.0, 1, 2 })]
    [InlineData("Centred", new[] { 1.0, -1, 0 })]
    public void HeatMap_ScalesEachGene(string scale, double[] expected) => Assert.Equal(
        expected, Plots.Of(MadeResult.InMemory(), "heat-map", new([0], [], Enum.Parse<GeneScale>(scale)))[0].Heat!.Values!);

    [Fact]
    public void Bubbles_HaveTheShareAsArea_AndMayShowZScores()
    {
        var dots = Plots.Of(MadeResult.InMemory(), "bubbles", new([0, 1], [], GeneScale.ZScore))[0].Dots
            .SelectMany(own => own.Tips!.Zip(own.Sizes!)).ToDictionary();
        // The means 0, 2, 0 have a deviation of sqrt(4/3).
        Assert.Equal(dots["OTHER in 2\n100%, 1.155"] / 2, dots[$"{MadeResult.Gene} in 2\n25%, -1"]);
        Assert.Equal(4, dots.Count);
    }

    [Fact]
    public void Composition_CountsClusteredCellsOnly() => Assert.Equal(
        [$"a in 1 {MadeResult.Cluster}: 3 cells, 75.0%", "a in 2: 1 cell, 33.3%", "a in all: 4 cells, 44.4%"],
        Composition.Of(MadeResult.InMemory())!.Figures[0].Boxes.Select(box => box.Tip).Where(tip => tip[0] == 'a'));

    [Fact]
    public void LargeMap_IsASampleWithEveryCluster_AndSaysSo()
    {
        const int Cells = 90_000;
        double[] places = [.. Enumerable.Range(0, Cells).Select(cell => cell / 100.0)];
        var clusters = Column.Whole("cluster", [.. Enumerable.Range(0, Cells).Select(cell => cell < 59 ? cell + 2 : 1)]);
        var result = Result.Of(
            MadeResult.Run, ReportParts.None,
            [new("cells.tsv", [clusters, MadeResult.Numbers("map_x", places), MadeResult.Numbers("map_y", places)])]);
        Assert.InRange(result.Shown.Length, 29_000, 31_000);
        Assert.Equal(60, Plots.Of(result, "map", new([], [], null))[0].Labels.Length);
        Assert.Contains("of 90,000 cells, with every cluster", CellMap.SampleNote(result));
    }

    [Fact]
    public void PageThatFails_CostsNoTable_AndIsReported()
    {
        using var scratch = new ScratchFolder();
        var parts = new ReportParts("", [new("broken", "", "", SectionKind.Lines, "own.tsv") { X = "absent" }]);
        using (var folder = ResultFolder.Open(scratch.Root, [], force: false))
        {
            var writer = new Jobs.ResultWriter(MadeResult.Run, MadeResult.Tables, []) { Parts = parts };
            var error = Assert.Throws<InvalidOperationException>(
                () => writer.Publish(folder, new(TextWriter.Null, TextWriter.Null)));
            Assert.Contains("own.tsv has no column \"absent\"", error.Message);
        }
        Assert.Equal(3, Result.Read(scratch.Root).Clusters.Count);
        Assert.Contains("could not be made", File.ReadAllText(scratch["report.html"]));
    }
}
