using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Normalisation.Sct;

namespace ScClust.Numerics.Tests.Normalisation;

/// <summary>Stage by stage against sctransform 0.3.5, each given the reference's output of the stage before.</summary>
public class SctransformTests
{
    private static readonly System.Text.Json.Nodes.JsonNode Seurat = Reference.Load("seurat-sctransform").At("outputs");
    private static readonly int[] Genes = Seurat.At("genes").Ints();
    private static readonly Matrix Counts = SmallCounts.Matrix.Subset(Axis.Rows, Genes);
    private static readonly double[] Abundances = Seurat.At("log10GeometricMean").Doubles();
    private static readonly SctFits Raw = Fits("rawIntercept", "rawSlope", "rawTheta");

    private static SctFits Fits(string intercept, string slope, string theta) =>
        new(Seurat.At(intercept).Doubles(), Seurat.At(slope).Doubles(), Seurat.At(theta).Doubles());

    private static ResidualSums Sums(SctModel model, Matrix counts, bool cut) => ResidualSums.Merge(
    [
        ResidualSums.OfZeros(model, SmallCounts.Totals, Math.Sqrt(200), ..7),
        ResidualSums.OfZeros(model, SmallCounts.Totals, Math.Sqrt(200), 7..),
        .. SmallCounts.Chunks(cut).Select(
            cells => ResidualSums.OfNonZeros(model, counts.Cells(cells), SmallCounts.Totals[cells], Math.Sqrt(200))),
    ]);

    [Fact]
    public void Fits_MatchPoissonRegressionAndThetaMl()
    {
        var fits = SctFits.Compute(Counts, SmallCounts.Totals);
        Reference.AssertClose(Raw.Intercepts, fits.Intercepts, 1e-5);
        Reference.AssertClose(Raw.Slopes, fits.Slopes, 1e-5);
        Assert.All(Raw.Thetas.Zip(fits.Thetas), pair =>
        {
            if (pair.First < 100) Assert.Equal(pair.First, pair.Second, 1e-3 * pair.First);
            else Assert.Equal(1 / pair.First, 1 / pair.Second, 0.01);
        });
    }

    [Fact]
    public void Smoothing_Matches()
    {
        // R stops its root search at a tenth of the bracket's lower end, about 1% of the bandwidth.
        Seurat.At("sheatherJonesAllGenes").Matches([Bandwidths.SheatherJones(Abundances)], 0.002);
        var outliers = Seurat.At("outlier").Ints();
        Assert.Equal(outliers, Sctransform.FindOutliers(Abundances, Raw).Select(flag => flag ? 1 : 0));

        int[] kept = [.. Enumerable.Range(0, Genes.Length).Where(gene => outliers[gene] == 0)];
        var smooth = Sctransform.Smooth(Abundances, Abundances, Raw, kept, Seurat.At("bandwidth").Number());
        Reference.AssertClose(Seurat.At("intercept").Doubles(), smooth.Intercepts, 0, 1e-6);
        Reference.AssertClose(Seurat.At("slope").Doubles(), smooth.Slopes, 0, 1e-6);
        Reference.AssertClose(Seurat.At("theta").Doubles(), smooth.Thetas, 0, 1e-6);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void ResidualsAndCorrectedCounts_Match(bool cut)
    {
        var model = new SctModel(Fits("intercept", "slope", "theta"), Median.InPlace([.. SmallCounts.Totals.Select(Math.Log10)]));
        var sums = Sums(model, Counts, cut);
        Seurat.At("residualMean").Matches([.. sums.Sums.Select(sum => sum / 200)], 1e-6);
        Seurat.At("residualVariance").Matches(sums.Variances(200), 1e-6);

        var residuals = SmallCounts.ByChunk(
            cut, cells => model.Residuals(Counts.Cells(cells), SmallCounts.Totals[cells], Math.Sqrt(200 / 30.0)));
        var centred = residuals.Combine(Axis.Rows, residuals.Moments(cut).Means, (value, mean) => value - mean);
        Seurat.At("scaledCell0").Matches(centred.Vector(Axis.Columns, 0), 1e-6);
        Seurat.At("scaledGene6").Matches(centred.Vector(Axis.Rows, Array.IndexOf(Genes, 6)), 1e-6);

        var corrected = SmallCounts.ByChunk(cut, cells => model.CorrectedCounts(Counts.Cells(cells), SmallCounts.Totals[cells]));
        Assert.True(corrected.IsSparse);
        Assert.Equal(Seurat.At("correctedCell0").Doubles(), corrected.Vector(Axis.Columns, 0));
        Assert.Equal(Seurat.At("correctedCellSums").Doubles(), corrected.Sums(Axis.Columns));
        Assert.Equal(Seurat.At("correctedCellSums").Doubles().Sum(), corrected.Sums(Axis.Rows).Sum());
    }

    [Theory, InlineData(2000, 95), InlineData(200, 90)]
    public void WholeRun_FindsSeuratsVariableGenes(int fitGenes, int leastShared)
    {
        var (options, logs) = (new SctOptions(FitGenes: fitGenes), CentredLogRatio.Logs(SmallCounts.Matrix).Moments(cut: true));
        var abundances = Sctransform.Abundances(logs, options);
        Seurat.At("log10GeometricMean").Matches(Array.FindAll(abundances, double.IsFinite));
        var fitted = Sctransform.GenesToFit(abundances, logs.Detected, options, seed: 0);
        Assert.Equal(Math.Min(fitGenes, Genes.Length), fitted.Length);

        var fits = SctFits.Compute(SmallCounts.Matrix.Subset(Axis.Rows, fitted), SmallCounts.Totals);
        var model = Sctransform.Regularise(abundances, fitted, fits, SmallCounts.Totals, options);
        var top = VariableGenes.Highest(Sums(model, SmallCounts.Matrix, cut: true).Variances(200), 100);
        Assert.InRange(top.Intersect(Seurat.At("top100InOrder").Ints()).Count(), leastShared, 100);
    }
}
