namespace ScClust.Client.Tests.Steps;

/// <summary>The commands aggregate, stats and downsample.</summary>
public sealed class SummaryTests : StepTests
{
    [Fact]
    public async Task Aggregate_MatchesLibscran()
    {
        var (result, expected) = (await ResultAsync("aggregate --by group,batch"), Expected("scran-aggregate"));
        string[] names = [.. expected.At("levelGroup").Ints().Zip(
            expected.At("levelBatch").Ints(), (group, batch) => $"t{group}_b{batch}")];
        Assert.Equal(names, Samples.Column(result, "groups.tsv", "group"));
        Assert.Equal(expected.At("levelSize").Doubles(), Samples.Numbers(result, "groups.tsv", "cells"));
        foreach (var table in new[] { "sums", "detected" })
            Assert.Equal(expected.At(table).Rows(), names.Select(name => Samples.Numbers(result, $"{table}.tsv", name)));
    }

    [Fact]
    public async Task MeansOfRelativeCounts_AreSeuratsAveragesAndBubbles()
    {
        var (result, file) = (await ResultAsync("aggregate --by group --normalize rc --means"), Reference.Load("seurat-markers"));
        double[] Row(string table, int gene) =>
            [.. Enumerable.Range(0, 4).Select(group => Samples.Numbers(result, table, $"t{group}")[gene])];
        foreach (var (row, gene) in file.At("options.bubbleGenes").Ints().Index())
        {
            file.At("outputs.bubble.average")[row]!.Matches(Row("means.tsv", gene));
            file.At("outputs.bubble.percent")[row]!.Matches(
                [.. Row("detected.tsv", gene).Zip(
                    Samples.Numbers(result, "groups.tsv", "cells"), (detected, cells) => 100 * detected / cells)]);
        }
    }

    [Fact]
    public async Task Stats_DescribeTheGenesThatPassAndEachCell()
    {
        var (matrix, result) = (await ResultAsync("qc --qc none --min-cells 50 --matrix --format tsv"),
            await ResultAsync("stats --min-cells 50 --by batch --quantiles 0.5,1"));
        double[][] cells = [.. Enumerable.Range(0, 200).Select(cell => Cell(matrix, cell))];
        static double Median(IEnumerable<double> values) =>
            values.Order().ToArray() is var sorted ? (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2 : 0;
        Assert.Equal(cells.Select(Median), Samples.Numbers(result, "cells.tsv", "median"));
        Assert.Equal(cells.Select(own => own.Sum()), Samples.Numbers(result, "cells.tsv", "sum"));

        var batches = Samples.Column(result, "metadata.tsv", "batch");
        var genes = batches.Distinct().Order().SelectMany(
            batch => cells[0].Select((_, gene) => cells.Where((_, cell) => batches[cell] == batch).Select(own => own[gene])));
        Assert.Equal(genes.Select(Median), Samples.Numbers(result, "gene_stats.tsv", "median"));
        Assert.Equal(genes.Select(own => own.Max()), Samples.Numbers(result, "gene_stats.tsv", "q1"));
        Assert.Equal(
            genes.Select(own => own.Count(value => value == 0) * 1.0), Samples.Numbers(result, "gene_stats.tsv", "zeros"));
    }

    [Theory, InlineData(5), InlineData(10)]
    public async Task Downsample_MatchesLibscran(int neighbours)
    {
        var (expected, names) = (Expected("scran-neighbours"), SmallCounts.Names("cells"));
        var lines = names.Zip(expected.At("embedding").AsArray(), (cell, row) => $"{cell},{row!.ToJsonString()[1..^1]}");
        var result = await ResultAsync(
            $"downsample --neighbours {neighbours} --values features --cells-in rows --matrix --format tsv",
            Lines("points.csv", ["cell,a,b,c,d,e,f,g,h,i,j", .. lines]));
        string[] Named(string field) =>
            Array.ConvertAll(expected.At($"downsampleK{neighbours}.{field}").Ints(), cell => names[cell]);
        Assert.Equal(Named("assigned"), Samples.Column(result, "cells.tsv", "representative"));
        Assert.Equal(
            Named("chosen"), File.ReadLines(Path.Combine(result, "matrix.tsv")).Skip(1).Select(line => line.Split('\t')[0]));
    }
}
