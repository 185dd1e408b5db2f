using ScClust.Numerics.Markers;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Tests.Markers;

public class WilcoxonTests
{
    [Theory, InlineData(false), InlineData(true)]
    public void PValuesAndAverages_MatchSeurat(bool cut)
    {
        var (expected, tests) = (Reference.Load("seurat-markers").At("outputs"), RankSumTests.Empty(300, 4));
        var sorted = new SortedGene([.. SmallCounts.Chunks(cut).Select(cells =>
            GeneValues.Collect(
                SmallCounts.SeuratValues.Cells(cells), Arrays.Sequence(300), SmallCounts.Groups.AsSpan(cells), 4))]);
        for (var gene = 0; gene < 300; gene++)
        {
            sorted.Load(gene);
            tests.Test(gene, sorted, blocks: 1, Math.E);
        }
        foreach (var (group, size) in sorted.Cells.Index())
        {
            var own = expected.At("markers")[group]!;
            Reference.AssertClose(
                own.At("p").Doubles(), [.. tests.Scores.Chunk(4).Select(gene => RankSumTests.PValue(gene[group]))], 0, 1e-6);
            own.At("avgLog2FC").Matches(
                [.. tests.Sums.Chunk(4).Select(
                    sums => RankSumTests.LogFoldChange(sums[group] / size, (sums.Sum() - sums[group]) / (200 - size)))]);
        }
        Reference.AssertClose(
            Arrays.Concat(expected.At("averageExpressionGeneByGroup").Rows()),
            [.. tests.Sums.Select((sum, at) => sum / sorted.Cells[at % 4])],
            1e-8, 1e-8);
    }

    [Fact]
    public void OverBlocks_RanksAreTakenWithinEach()
    {
        // By hand: in each block group 1 has ranks 3 and 4, an excess of 2 / 5 with variance 4 / 60.
        var values = new DenseMatrix(1, 8, Axis.Rows, [-1, 0, 1, 2, 11, 12, 13, 14]);
        var (sorted, tests) =
            (new SortedGene([GeneValues.Collect(values, [0], [0, 0, 2, 2, 1, 1, 3, 3], 4)]), RankSumTests.Empty(1, 2));
        sorted.Load(0);
        tests.Test(0, sorted, blocks: 2, logBase: null);
        Reference.AssertClose([-0.8 / Math.Sqrt(2.0 / 15), 0.8 / Math.Sqrt(2.0 / 15)], tests.Scores, 1e-12);
    }
}
