using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;

namespace ScClust.Numerics.Tests.Normalisation;

public class SizeFactorTests
{
    private static readonly System.Text.Json.Nodes.JsonNode Scran = Reference.Load("scran-size-factors").At("outputs");
    private static readonly double[] Library = SizeFactors.Centre(SmallCounts.Totals);

    [Fact]
    public void CentringSanitisingAndPseudoCounts_MatchLibscran()
    {
        Scran.At("libraryByBatchLowest").Matches(SizeFactors.Centre(SmallCounts.Totals, SmallCounts.Batches));
        Scran.At("libraryByBatchPerBlock").Matches(
            SizeFactors.Centre(SmallCounts.Totals, SmallCounts.Batches, BlockCentring.PerBlock));
        Scran.At("sanitiseOutput").Matches(SizeFactors.Sanitise(Scran.At("sanitiseInput").Doubles()));
        Assert.Equal(FactorFaults.All, SizeFactors.Validate(Scran.At("sanitiseInput").Doubles()));
        Assert.Equal([2, -1, 2], SizeFactors.Sanitise([0, -1, 2], FactorFaults.Zero));

        Scran.At("pseudoCountDefault").Matches([SizeFactors.ChoosePseudoCount(Library, new())]);
        Scran.At("pseudoCountMinValue0").Matches([SizeFactors.ChoosePseudoCount(Library, new(Minimum: 0))]);
        Scran.At("pseudoCountQuantile0").Matches([SizeFactors.ChoosePseudoCount(Library, new(Quantile: 0))]);
        foreach (var (name, sparse) in new[] { ("Sparse", true), ("Dense", false) })
        {
            var values = LogNormalisation.Apply(SmallCounts.Matrix, Library, new(PseudoCount: 3, KeepZeros: sparse));
            Scran.At("logNormCell0Pseudo3" + name).Matches(values.Vector(Axis.Columns, 0));
            Assert.Equal(sparse, values.IsSparse);
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public void MedianAndGroupedFactors_MatchLibscran(bool cut)
    {
        var means = SmallCounts.Matrix.Moments(cut).Means;
        foreach (var prior in new[] { 10, 0 })
            Scran.At($"medianPrior{prior}").Matches(SizeFactors.Centre([.. SmallCounts.Chunks(cut).SelectMany(
                cells =>
                    MedianFactors.Compute(SmallCounts.Matrix.Cells(cells), means, SmallCounts.Totals.Average(), new(prior)))]));
        Scran.At("grouped").Matches(SizeFactors.Centre(
            MedianFactors.Grouped(
                SmallCounts.Matrix.Moments(cut, SmallCounts.Groups), SmallCounts.Totals, SmallCounts.Groups, new())));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void RelativeCountsAndLogRatios_MatchSeurat(bool cut)
    {
        var (counts, factors) = (SmallCounts.Matrix, SizeFactors.ToTarget(SmallCounts.Totals, 1e4));
        var meanLogs = CentredLogRatio.Logs(counts).Moments(cut).Means;
        (string Name, Func<Range, Matrix> View)[] methods =
        [
            ("relativeCounts", cells => LogNormalisation.WithoutLog(counts.Cells(cells), factors.AsSpan(cells))),
            ("clrPerGeneMargin1", cells => CentredLogRatio.ByFeature(counts.Cells(cells), meanLogs)),
            ("clrPerCellMargin2", cells => CentredLogRatio.ByCell(counts.Cells(cells))),
        ];
        foreach (var (name, view) in methods)
        {
            var (expected, values) = (Reference.Load("seurat-normalise").At("outputs." + name), SmallCounts.ByChunk(cut, view));
            Assert.True(values.IsSparse);
            expected.At("cell0").Matches(values.Vector(Axis.Columns, 0));
            expected.At("cell10").Matches(values.Vector(Axis.Columns, 10));
            expected.At("geneSums").Matches(values.Sums(Axis.Rows));
            expected.At("cellSums").Matches(values.Sums(Axis.Columns));
        }
    }
}
