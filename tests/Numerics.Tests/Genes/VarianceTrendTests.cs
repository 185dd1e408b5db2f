using ScClust.Numerics.Genes;

namespace ScClust.Numerics.Tests.Genes;

public class VarianceTrendTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TrendAndTopGenes_MatchLibscran(bool cut)
    {
        var scran = Reference.Load("scran-variance").At("outputs");
        var moments = GeneMomentsTests.ByGroup(cut).Pool([0, 0, 0, 0], 1);
        var trend = VarianceTrend.Fit(moments.Means, moments.VariancesOf(0), new());
        Reference.AssertClose(scran.At("unblocked.fitted").Doubles(), trend.Fitted, 1e-6);
        Reference.AssertClose(scran.At("unblocked.residuals").Doubles(), trend.Residuals, 1e-6);
        Assert.Equal(scran.At("top100").Ints(), TopGenes.Choose(trend.Residuals, 100));

        var fixedWidth = VarianceTrend.Fit(moments.Means, moments.VariancesOf(0), new(FixedWidth: true, MinimumWindowCount: 30));
        Reference.AssertClose(scran.At("fixedWidthFitted").Doubles(), fixedWidth.Fitted, 1e-6);
    }

    [Fact]
    public void Fit_RecoversAStraightLineDespiteAnOutlier()
    {
        double[] means = [.. Enumerable.Range(0, 60).Select(i => i / 16.0)];
        double[] line = [.. means.Select(mean => 2 * mean)], variances = [.. line];
        variances[30] = 50;
        Reference.AssertClose(line, VarianceTrend.Fit(means, variances, new(Transform: false)).Fitted, 1e-9);
    }

    [Fact]
    public void Fit_CopesWithDegenerateGenes()
    {
        // By hand: equal means give the mean variance; two genes are each their own window; a constant stays.
        Reference.AssertClose([2, 2], VarianceTrend.Fit([1, 1], [1, 3], new(Transform: false)).Fitted, 1e-12);
        Reference.AssertClose([1, 16], VarianceTrend.Fit([1, 2], [1, 16], new()).Fitted, 1e-12);
        Assert.Equal([0.8, 16, 16], VarianceTrend.Fit([0.05, 1, 2], [7, 16, 16], new()).Fitted);
    }

    [Fact]
    public void Fit_RefusesTooFewGenesOrCells()
    {
        Assert.Contains("two genes", Assert.Throws<ArgumentException>(() => VarianceTrend.Fit([0, 1], [0, 1], new())).Message);
        Assert.Contains(
            "two cells", Assert.Throws<ArgumentException>(() => VarianceTrend.Fit([1, 2], [1, double.NaN], new())).Message);
    }

    [Fact]
    public void TopGenes_PreferTheLowerIndexAndPutNaNLast()
    {
        double[] scores = [double.NaN, 1, double.NegativeInfinity, 5, 1];
        Assert.Equal([3, 1, 4, 2, 0], TopGenes.Rank(scores, 9));
        Assert.Equal([1, 3], TopGenes.Choose(scores, 2));
    }
}
