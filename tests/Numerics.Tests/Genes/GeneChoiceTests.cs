using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Tests.Genes;

public class GeneChoiceTests
{
    private static double[] Scores(Vst vst, Matrix counts, int step) =>
        vst.StandardisedVariances(
            Arrays.Sequence(counts.Columns).Chunk(step).Select(cells => vst.ClippedExcess(counts.Subset(Axis.Columns, cells))));

    [Theory, InlineData(false), InlineData(true)]
    public void VarianceModel_ByBatch_MatchesLibscran(bool cut)
    {
        var (expected, moments) =
            (Reference.Load("scran-variance").At("outputs"), SmallCounts.LogValues.Moments(cut, SmallCounts.Batches));
        foreach (var (name, blocks) in new[]
        {
            ("batchAverage", moments),
            ("batch0", moments.Pool([0, -1], 1)),
            ("batch1", moments.Pool([-1, 0], 2)),
        })
        {
            var model = VarianceModel.Fit(blocks, new(), new());
            expected.At(name + ".means").Matches(model.Means);
            expected.At(name + ".variances").Matches(model.Variances);
            Reference.AssertClose(expected.At(name + ".fitted").Doubles(), model.Fitted, 1e-6);
            Reference.AssertClose(expected.At(name + ".residuals").Doubles(), model.Residuals, 1e-6);
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Vst_MatchesSeurat(bool cut)
    {
        var expected = Reference.Load("seurat-vst").At("outputs");
        var vst = Vst.Fit(SmallCounts.Matrix.Moments(cut), 0, new());
        var scores = Scores(vst, SmallCounts.Matrix, cut ? 37 : 200);
        expected.At("mean").Matches(vst.Means);
        expected.At("variance").Matches(vst.Variances);
        expected.At("directExpectedVariance").Matches(vst.Expected);
        expected.At("directStandardisedVariance").Matches(scores);
        var ratios = expected.At("expectedVariance").Doubles().Zip(vst.Expected).Where((_, gene) => vst.Variances[gene] > 0);
        Assert.InRange(ratios.Average(own => Math.Abs(own.Second / own.First - 1) <= 0.05 ? 1.0 : 0), 0.95, 1);
        Assert.InRange(VariableGenes.Highest(scores, 100).Intersect(expected.At("top100InOrder").Ints()).Count(), 97, 100);
    }

    [Fact]
    public void Shared_MatchesSeuratsIntegrationFeatures()
    {
        var expected = Reference.Load("seurat-integration").At("outputs");
        int[][] lists = [expected.At("variableBatch0").Ints(), expected.At("variableBatch1").Ints()];
        Assert.Equal(expected.At("features").Ints().Order(), VariableGenes.Shared(lists, 100).Order());
    }

    [Theory, InlineData(false), InlineData(true)]
    public void CellCycle_MatchesSeurat(bool cut)
    {
        var (expected, means) =
            (Reference.Load("seurat-scale-regress").At("outputs"), SmallCounts.SeuratValues.Moments(cut).Means);
        var bins = ModuleScore.Bins(means, 10);
        Assert.Equal(expected.At("geneBin").Ints(), bins);
        double[] Score(int[] genes, string controls) => [.. SmallCounts.Chunks(cut).SelectMany(
            cells =>
                new ModuleScore(genes, [.. expected.At(controls).Ints().Order()]).Of(SmallCounts.SeuratValues.Cells(cells)))];
        double[] s = Score(SmallCounts.SGenes, "sControls"), g2m = Score(SmallCounts.G2MGenes, "g2mControls");
        expected.At("sScore").Matches(s);
        expected.At("g2mScore").Matches(g2m);
        Assert.Equal(expected.At("phase").AsArray().Select(phase => (string)phase!), s.Zip(g2m, ModuleScore.CellCyclePhase));

        var drawn = ModuleScore.Draw(means, [7], new(Bins: 10, ControlsPerGene: 8)).Controls;
        Assert.Equal(Enumerable.Repeat(bins[7], 8), drawn.Select(gene => bins[gene]));
        Assert.Equal(30, ModuleScore.Draw(means, [7], new(Bins: 10)).Controls.Length);
    }
}
