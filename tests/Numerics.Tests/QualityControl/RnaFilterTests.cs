using ScClust.Numerics.Matrices;
using ScClust.Numerics.QualityControl;

namespace ScClust.Numerics.Tests.QualityControl;

public class RnaFilterTests
{
    private static readonly System.Text.Json.Nodes.JsonNode Scran = Reference.Load("scran-qc").At("outputs");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MetricsAndFilter_MatchLibscran(bool cut)
    {
        var metrics = RnaMetrics.Concat([.. SmallCounts.Chunks(cut)
            .Select(cells => RnaMetrics.Compute(SmallCounts.Matrix.Cells(cells), SmallCounts.MitochondrialGenes))]);
        Assert.Equal(Scran.At("rna.sums").Doubles(), metrics.Totals);
        Assert.Equal(Scran.At("rna.detected").Ints(), metrics.Detected);
        Reference.AssertClose(Scran.At("rna.mitoProportion").Doubles(), metrics.MitochondrialShares, 1e-8);

        foreach (var (name, blocks) in new[] { ("unblocked", []), ("byBatch", SmallCounts.Batches) })
        {
            var (expected, filter) = (Scran.At("rna." + name), RnaFilter.Suggest(metrics, new(), blocks));
            expected.At("minSum").Matches([.. filter.Limits.Select(limits => limits.MinimumTotal)]);
            expected.At("minDetected").Matches([.. filter.Limits.Select(limits => limits.MinimumDetected)]);
            expected.At("maxMitoProportion").Matches([.. filter.Limits.Select(limits => limits.MaximumMitochondrialShare)]);
            Assert.Equal(expected.At("discard").Ints(), filter.Reasons.Select(reason => reason == FilterReasons.None ? 0 : 1));
        }
        var reasons = RnaFilter.Suggest(metrics, new()).Reasons;

        // The data's notes: cell 10 is shallow, 22 is rich in mitochondrial counts and 57 is both.
        const FilterReasons Shallow = FilterReasons.LowTotal | FilterReasons.FewGenes;
        const FilterReasons Rich = FilterReasons.HighMitochondrialShare;
        Assert.Equal([Shallow, Rich, Shallow | Rich], new[] { reasons[10], reasons[22], reasons[57] });
    }

    [Fact]
    public void Metrics_IgnoreStoredZerosAndGiveAnEmptyCellNoShare()
    {
        var metrics = RnaMetrics.Compute(new DenseMatrix(5, 2, Axis.Columns, [1, 0, 3, 4, 0, 0, 0, 0, 0, 0]), [3, 0, 3]);
        Assert.Equal([8, 0], metrics.Totals);
        Assert.Equal([3, 0], metrics.Detected);
        Assert.Equal([0.625, double.NaN], metrics.MitochondrialShares);
    }

    [Theory]
    [InlineData("medianMadOfSums", false)]
    [InlineData("medianMadOfLogSums", true)]
    public void Describe_MatchesLibscran(string name, bool log)
    {
        var (median, mad) = Outliers.Describe(SmallCounts.Totals, log);
        Reference.AssertClose(
            [Scran.At(name).At("median").Number(), Scran.At(name).At("mad").Number()], [median, mad], 1e-8, 1e-8);
    }

    [Fact]
    public void Describe_HandlesMissingAndInfiniteValues()
    {
        // By hand, from the definitions.
        Assert.Equal(new(2, 1.4826), Outliers.Describe([1, double.NaN, 2, 4]));
        Assert.Equal(new(double.NaN, double.NaN), Outliers.Describe([double.NaN]));
        Assert.Equal(new(double.NegativeInfinity, 0), Outliers.Describe([0, 0, 5], log: true));
        Assert.Equal(new(double.NaN, double.NaN), Outliers.Describe([double.NegativeInfinity, double.PositiveInfinity]));
        Assert.Throws<ArgumentException>(() => Outliers.Describe([-1], log: true));
    }

    [Fact]
    public void Limits_KeepTheMinimumDistance() =>
        Assert.Equal(new(3, 7), Outliers.Limits([5, 5, 5, 9], new(MinimumDistance: 2)));

    [Fact]
    public void Suggest_WithAMadOfZero_KeepsTheMajorityAndFlagsAnyCellBeyondIt()
    {
        for (var shared = 2; shared < 500; shared++)
        {
            var metrics = new RnaMetrics([shared, shared, shared - 1], [shared, shared, shared], [0, 0, 0.001]);
            Assert.Equal(
                [FilterReasons.None, FilterReasons.None, FilterReasons.LowTotal | FilterReasons.HighMitochondrialShare],
                RnaFilter.Suggest(metrics, new()).Reasons);
        }
    }
}
