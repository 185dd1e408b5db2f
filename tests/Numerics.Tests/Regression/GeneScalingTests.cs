using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Tests.Regression;

public class GeneScalingTests
{
    private static readonly System.Text.Json.Nodes.JsonNode Seurat = Reference.Load("seurat-scale-regress").At("outputs");

    private static readonly double[][] Covariates =
        [Reference.Load("seurat-qc").At("outputs.percentMito").Doubles(), Seurat.At("sScore").Doubles(),
            Seurat.At("g2mScore").Doubles()];

    private static Design Part(Design design, Range cells) => design.Subset(Arrays.Sequence(200)[cells]);

    private static GeneScaling Fit(Design design, ScalingOptions options, bool cut) => GeneScaling.Fit(
        DesignTotals.Merge(
            SmallCounts.Chunks(cut).Select(cells => DesignTotals.Of(SmallCounts.SeuratValues.Cells(cells), Part(design, cells)))),
        options);

    [Theory]
    [InlineData("centreAndScale", 0, true, true), InlineData("centreOnly", 0, true, false),
        InlineData("scaleOnly", 0, false, true)]
    [InlineData("regressMito", 1, true, true), InlineData("regressMitoAndCycle", 3, true, true)]
    public void Apply_MatchesScaleData(string name, int covariates, bool centre, bool scale)
    {
        var design = Design.Mean(200).With(Covariates[..covariates]);
        foreach (var cut in new[] { false, true })
        {
            var scaling = Fit(design, new(scale, Centre: centre), cut);
            var values =
                SmallCounts.ByChunk(cut, cells => scaling.Apply(SmallCounts.SeuratValues.Cells(cells), Part(design, cells)));
            Seurat.At(name + ".cell0").Matches(values.Vector(Axis.Columns, 0));
            Seurat.At(name + ".gene6").Matches(values.Vector(Axis.Rows, 6));
            Seurat.At(name + ".gene298").Matches(values.Vector(Axis.Rows, 298));
            Seurat.At(name + ".geneSumSquares").Matches(values.Map(value => value * value).Sums(Axis.Rows));
        }
    }

    [Theory, InlineData(10), InlineData(0.3)]
    public void ScaledCells_HoldTheSameValuesSparsely(double cap)
    {
        // The repeated covariate is collinear, and the low cap also meets some zeros.
        var design = Design.OfBlocks(SmallCounts.Batches).With([.. Covariates, Covariates[0]]);
        var scaling = Fit(design, new(Cap: cap), cut: false);
        var (dense, piece) =
            (scaling.Apply(SmallCounts.SeuratValues, design), ScaledCells.From(SmallCounts.SeuratValues, scaling, design));
        Assert.InRange(piece.Values.Length, 30_000, 31_000);
        for (var cell = 0; cell < 200; cell++)
        {
            var values = new double[300];
            design.Predict(cell, Array.ConvertAll(piece.Offsets, offset => -offset), values);
            foreach (var (gene, value) in piece.Indices[piece.Of(cell)].Zip(piece.Values[piece.Of(cell)])) values[gene] += value;
            Reference.AssertClose(dense.Vector(Axis.Columns, cell), values, 1e-5);
        }
    }
}
