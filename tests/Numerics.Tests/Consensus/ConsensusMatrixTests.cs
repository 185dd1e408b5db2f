using System.Text.Json.Nodes;
using CsCheck;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Tests.Consensus;

public class ConsensusMatrixTests
{
    private static readonly JsonNode File = Reference.Load("consensus-matrix");

    [Fact]
    public void MatrixAndPac_MatchDiceR()
    {
        foreach (var expected in File.Each("cases").Append(File.At("neverTogether")))
        {
            var clusterings = expected.At("labels").Clusterings();
            var cells = Arrays.Sequence(clusterings[0].Labels.Length);
            var counts = PairHistogram.Count(LabelPatterns.Of(clusterings));
            Reference.AssertClose(
                expected.At("consensus").Table().Values, ConsensusMatrix.Tile(clusterings, cells, cells).Values, 1e-10);
            Assert.Equal(expected.At("pac_0_1").Number(), counts.Pac(0, 1), 1e-10);
            if (expected["pac_0.1_0.9"] is { } customary) Assert.Equal(customary.Number(), counts.Pac(), 1e-10);
        }
    }

    [Fact]
    public void Areas_MatchConsensusClusterPlus()
    {
        PairHistogram[] counts = [.. File.Each("cases")
            .Select(expected => PairHistogram.Count(LabelPatterns.Of(expected.At("labels").Clusterings())))];
        Reference.AssertClose([.. File.Each("cases").Select(expected => expected.At("area100Bins").Number())],
            [.. counts.Select(count => count.Area())], 1e-10);
        Reference.AssertClose([.. File.Each("cases").Select(expected => expected.At("deltaArea").Number())],
            PairHistogram.DeltaAreas(counts), 1e-10);
    }

    [Fact]
    public void ClassesAndTheirConsensus_MatchDiceRAndConsensusClusterPlus()
    {
        foreach (var expected in File.Each("cases"))
        {
            var (clusterings, k) = (expected.At("labels").Clusterings(), (int)expected["k"]!);
            var classes = ConsensusClasses.ByConsensus(clusterings, k, 0).Classes;
            Assert.Equal(expected.At("classesCcp").FromZero(), classes.Labels.Select(label => (int)label));
            Assert.Equal(expected.At("classesDiceR").FromZero(),
                ConsensusClasses.ByRows(clusterings, k, 0).Classes.Labels.Select(label => (int)label));

            var items = ItemConsensus.Of(clusterings, classes, Arrays.Sequence(24));
            Reference.AssertClose(expected.At("itemConsensus").Table().Values, items.Values, 1e-10);
            Reference.AssertClose(
                [.. expected.At("clusterConsensus").AsArray().Select(value => value?.Number() ?? double.NaN)],
                ItemConsensus.OfClasses(items, classes), 1e-10);
        }
    }

    [Theory]
    [InlineData(1300, 4, 12)] // Several tiles.
    [InlineData(150, 2, 3)] // Many twins, and cells that nobody saw.
    [InlineData(70, 3, 700)] // Counts beyond one byte.
    [InlineData(700, 255, 4)] // The last label of one byte.
    [InlineData(700, 256, 4)] // Labels of two bytes.
    public void Tiles_AgreeWithCountingEveryPair(int cells, int groups, int count)
    {
        var (clusterings, all) = (Planted.Ensemble(cells, groups, count, wrong: 0.2, missing: 0.3), Arrays.Sequence(cells));
        var matrix = ConsensusMatrix.Tile(clusterings, all, all);
        var bins = new long[201];
        var patterns = LabelPatterns.Of(clusterings);
        var distances = ConsensusMatrix.Distances(patterns);
        for (var a = 0; a < cells; a++)
        {
            for (var b = 0; b < a; b++)
            {
                int seen = 0, together = 0;
                foreach (var (_, labels) in clusterings)
                    if (labels[a] != Clustering.Absent && labels[b] != Clustering.Absent)
                        (seen, together) = (seen + 1, together + (labels[a] == labels[b] ? 1 : 0));
                var ((hundredths, rest), rate) =
                    (Math.DivRem(100 * together, Math.Max(1, seen)), (double)together / Math.Max(1, seen));
                bins[2 * hundredths + Math.Sign(rest)]++;
                var (first, second) = (patterns.PatternOf[a], patterns.PatternOf[b]);
                if (matrix[a][b] != rate || (first != second && distances[first, second] != 1 - rate))
                    Assert.Fail($"Cells {a} and {b}.");
            }
        }
        Assert.Equal(bins, PairHistogram.Sum(Enumerable.Range(0, 3).Select(part => PairHistogram.Count(patterns, part, 3))).Bins);

        var items = ItemConsensus.Of(
            clusterings, PartialLabels.ToClustering([.. all.Select(cell => cell % 10 == 9 ? -1 : cell % 10 / 8)]), [1, 9]);
        double Mean(int cell, int group) =>
            all.Where(other => other != cell && other % 10 != 9 && other % 10 / 8 == group).Average(other => matrix[cell][other]);
        Reference.AssertClose([Mean(1, 0), Mean(1, 1), Mean(9, 0), Mean(9, 1)], items.Values, 1e-12);
    }

    [Fact]
    public void Patterns_RestoreEveryCell() => Gen.Select(Gen.Int[1, 200], Gen.Int[1, 5]).Sample((cells, count) =>
    {
        var clusterings = Planted.Ensemble(cells, 2, count, 0.2, 0.2);
        var patterns = LabelPatterns.Of(clusterings);
        string[] rows = [.. Enumerable.Range(0, cells)
            .Select(cell => string.Join(',', clusterings.Select(clustering => clustering.Labels[cell])))];
        Assert.Equal(rows, patterns.PatternOf.Select(pattern => string.Join(',', patterns[pattern].ToArray())));
        Assert.Equal(rows.CountBy(row => row).Select(entry => entry.Value), patterns.Multiplicities);
    });

    [Fact]
    public void Classes_ExtendFromASample_AndSaySo()
    {
        var result = ConsensusClasses.ByConsensus(Planted.Ensemble(2000, 4, 30, 0.1, 0.2), 4, seed: 0, maxPatterns: 100);
        Assert.InRange(result.Sampled, 100, 110);
        Assert.DoesNotContain(Clustering.Absent, result.Classes.Labels);
        Assert.Equal(1, Planted.Recovery(result.Classes, 4));
        // By hand: a label is right with chance 0.925, and each wrong one has 0.025.
        Assert.Equal(0.925 * 0.925 + 3 * 0.025 * 0.025, result.Confidence.Average(), 0.01);
    }

    [Fact]
    public void Pac_RefusesBoundsBetweenItsBins() =>
        Assert.Throws<UnsuitableDataException>(() => PairHistogram.RequireBand(0.125, 0.9));
}
