using ScClust.Numerics.Matrices;
using ScClust.Numerics.QualityControl;

namespace ScClust.Numerics.Tests.QualityControl;

public class TagFilterTests
{
    private static readonly System.Text.Json.Nodes.JsonNode Scran = Reference.Load("scran-qc").At("outputs");

    private static TagMetrics Measure(bool cut, int first, int[] controls) =>
        TagMetrics.Concat([.. SmallCounts.Chunks(cut).Select(
            cells => TagMetrics.Compute(
                SmallCounts.Matrix.Subset(Axis.Rows, [.. Enumerable.Range(first, 20)]).Cells(cells), controls))]);

    [Theory, InlineData(false, "unblocked"), InlineData(true, "byBatch")]
    public void Antibodies_MatchLibscran(bool blocked, string name)
    {
        var (metrics, expected) = (Measure(blocked, 0, [17, 18, 19]), Scran.At("adt"));
        Assert.Equal(expected.At("sums").Doubles(), metrics.Totals);
        Assert.Equal(expected.At("detected").Ints(), metrics.Detected);
        Assert.Equal(expected.At("controlTotal").Doubles(), metrics.ControlTotals);

        var (limits, reasons) = TagFilters.SuggestForAntibodies(metrics, new(), blocked ? SmallCounts.Batches : []);
        expected.At(name + ".minDetected").Matches([.. limits.Select(own => own.MinimumDetected)]);
        expected.At(name + ".maxControlTotal").Matches([.. limits.Select(own => own.MaximumControlTotal)]);
        Assert.Equal(expected.At(name + ".discard").Ints(), reasons.Select(reason => reason == FilterReasons.None ? 0 : 1));
    }

    [Theory, InlineData(false, "unblocked"), InlineData(true, "byBatch")]
    public void Guides_MatchLibscran_ButFailCellsWithoutAny(bool blocked, string name)
    {
        var (metrics, expected) = (Measure(blocked, 280, []), Scran.At("crispr"));
        Assert.Equal(expected.At("sums").Doubles(), metrics.Totals);
        Assert.Equal(expected.At("detected").Ints(), metrics.Detected);
        Assert.Equal(expected.At("maxIndex").Ints(), metrics.LargestRows);
        expected.At("maxProportion").Matches(metrics.LargestShares());

        var (limits, reasons) = TagFilters.SuggestForGuides(metrics, new(), blocked ? SmallCounts.Batches : []);
        expected.At(name + ".minMaxCount").Matches([.. limits.Select(own => own.MinimumLargest)]);
        Assert.Equal(
            expected.At(name + ".discard").Ints().Zip(metrics.Totals, (discard, total) => discard == 1 || total == 0),
            reasons.Select(reason => reason == FilterReasons.WeakGuide));
    }
}
