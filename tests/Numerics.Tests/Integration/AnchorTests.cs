using ScClust.Numerics.Integration.Anchors;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Tests.Integration;

/// <summary>Against Seurat 4.3.0, at the tolerances of the reference file.</summary>
public class AnchorTests
{
    private static readonly System.Text.Json.Nodes.JsonNode Seurat = Reference.Load("seurat-integration").At("outputs");
    private static readonly Matrix Values = SmallCounts.SeuratValues.Subset(Axis.Rows, Seurat.At("features").Ints());
    private static readonly int[][] Members = new Grouping(2, SmallCounts.Batches).Members();
    private static readonly AnchorOptions Options = new(Dimensions: 10, KAnchor: 5, KFilter: 15, KScore: 20, KWeight: 30);

    private static AnchorSet Listed(string name) =>
        new(Seurat.At(name).At("cellBatch0").Ints(), Seurat.At(name).At("cellBatch1").Ints(),
            Seurat.At(name).At("score").Doubles());

    [Theory, InlineData("anchorsUnfiltered", 0), InlineData("anchors", 15)]
    public void Find_GivesSeuratsAnchorsAndScores(string name, int filter)
    {
        var found = AnchorSearch.Find(
            Values.Subset(Axis.Columns, Members[0]), Values.Subset(Axis.Columns, Members[1]), Options with { KFilter = filter });
        Reference.AssertClose(Seurat.At("ccaSingularValues").Doubles(), found.SingularValues, 0, 1e-4);
        var expected = Listed(name).First.Zip(Listed(name).Second, Listed(name).Scores).Order().ToList();
        var actual = Arrays.Gather<int>(Members[0], found.First).Zip(Arrays.Gather<int>(Members[1], found.Second), found.Scores)
            .Order().ToList();
        Assert.Equal(
            expected.Select(anchor => (anchor.First, anchor.Second)), actual.Select(anchor => (anchor.First, anchor.Second)));
        Reference.AssertClose(expected.ConvertAll(anchor => anchor.Third), actual.ConvertAll(anchor => anchor.Third), 1e-6);
    }

    [Fact]
    public void Correction_GivesSeuratsValues_FromUnevenChunks()
    {
        var design = Design.Mean(200);
        ScaledCells[] scaled = [ScaledCells.From(Values, GeneScaling.Fit(DesignTotals.Of(Values, design), new()), design)];
        var points = PrincipalComponents.Project(scaled, PrincipalComponents.Fit(scaled, new(10, Recentre: false)));

        var corrected = AnchorWeights.Build(Listed("anchors"), cells => points.Subset(cells), Options)
            .Of(points.Subset(Members[1]), 1).AddTo(
            Points.OfColumns(Values, Members[1]),
            SmallCounts.Chunks(cut: true).Select(
                cells => (cells.Start.Value, cells.End.Value - cells.Start.Value, (Func<Matrix>)(() => Values.Cells(cells)))))
            .AsMatrix();

        foreach (var (cell, expected) in Seurat.At("correctedCells").Ints().Zip(Seurat.At("correctedValuesCellByFeature").Rows()))
            Reference.AssertClose(expected, corrected.Vector(Axis.Columns, Array.IndexOf(Members[1], cell)), 1e-3);
        Assert.All(
            Members[1].Index().Where(cell => cell.Item != 91),
            cell => Assert.Equal(
                Seurat.At("correctedCellSums")[cell.Item]!.Number(), corrected.Vector(Axis.Columns, cell.Index).Sum(), 1e-2));
        Reference.AssertClose(
            Seurat.At("correctedFeatureSums").Doubles(),
            new[] { Values.Subset(Axis.Columns, Members[0]), corrected }.Bind(Axis.Columns).Sums(Axis.Rows), 0.05);
    }

    [Fact]
    public void MergeOrder_JoinsTheMostAnchoredFirst_OntoTheLargerSide()
    {
        // By hand: cells per anchor are 2 for (0, 1), 1 for (1, 2) and 10 for (0, 2).
        var merges =
            MergeOrder.Of([250, 100, 200], (first, second) => (first, second) switch { (0, 1) => 50, (1, 2) => 100, _ => 20 });
        Assert.Equal(["2 < 1", "1,2 < 0"],
            merges.Select(merge => $"{string.Join(',', merge.Reference)} < {string.Join(',', merge.Query)}"));
    }
}
