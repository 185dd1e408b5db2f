using ScClust.Numerics.Blocks;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Tests.Pca;

/// <summary>Both routes, on uneven pieces, at the tolerances that the reference files state.</summary>
public sealed class PcaReferenceTests
{
    private static readonly int[] Cuts = [1, 1, 38, 171];
    private static readonly double[][] Counts =
        [.. Enumerable.Range(0, 200).Select(cell => SmallCounts.Matrix.Read(Axis.Columns).Dense(cell).ToArray())];

    [Theory]
    [InlineData("simple", false), InlineData("simple", true), InlineData("simpleScaled", false), InlineData("simpleScaled", true)]
    public void Fit_MatchesLibscran(string variant, bool throughGram)
    {
        var expected = Reference.Load("scran-pca").At("outputs." + variant);
        var meanSize = Counts.Average(cell => cell.Sum());
        double[][] logs =
            [.. Counts.Select(cell => cell.Select(count => Math.Log2(count * meanSize / cell.Sum() + 1)).ToArray())];
        var pieces = PcaInputs.Scale(logs, new(Scale: variant == "simpleScaled", Cap: double.PositiveInfinity), Cuts);

        var model = PcaInputs.Fit(pieces, throughGram, new(10));

        Reference.AssertClose(expected.At("varianceExplained").Doubles(), model.Variances, 0, relative: 1e-5);
        Reference.AssertClose([expected.At("totalVariance").Number()], [model.TotalVariance], 0, relative: 1e-8);
        var scores = PrincipalComponents.Project(pieces, model);
        for (var component = 0; component < 2; component++)
            AssertScores(expected.At($"scoresPc{component}").Doubles(), scores, component, 1e-3);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Fit_MatchesSeurat(bool throughGram)
    {
        var expected = Reference.Load("seurat-pca").At("outputs");
        var genes = Reference.Load("seurat-vst").At("outputs.top100InOrder").Ints();
        double[][] logs = [.. Counts.Select(cell => genes.Select(gene => Math.Log(cell[gene] * 1e4 / cell.Sum() + 1)).ToArray())];
        var pieces = PcaInputs.Scale(logs, new(), Cuts);

        var model = PcaInputs.Fit(pieces, throughGram, new(20, Recentre: false));

        Reference.AssertClose(expected.At("stdev").Doubles(), [.. model.Variances.Select(Math.Sqrt)], 0, relative: 1e-6);
        Reference.AssertClose([expected.At("totalVariance").Number()], [model.TotalVariance], 0, relative: 1e-6);
        var scores = PrincipalComponents.Project(pieces, model);
        for (var component = 0; component < 3; component++)
            AssertScores(expected.At($"scoresPc{component}").Doubles(), scores, component, 1e-4);
    }

    [Theory]
    [InlineData("residualNone", true, WeightPolicy.None, false), InlineData("residualEqual", true, WeightPolicy.Equal, false)]
    [InlineData("residualVariable", true, WeightPolicy.Variable, false),
        InlineData("multiBatchEqual", false, WeightPolicy.Equal, true)]
    [InlineData("multiBatchEqualResiduals", true, WeightPolicy.Equal, true)]
    public void Fit_WithBatches_MatchesLibscran(string variant, bool levels, WeightPolicy policy, bool keepShifts)
    {
        var expected = Reference.Load("scran-pca").At("outputs." + variant);
        var design =
            (levels ? Design.OfBlocks(SmallCounts.Batches) : Design.Mean(200)).Weighing(SmallCounts.Batches, new(policy));
        var chunks = SmallCounts.Chunks(cut: true)
            .Select(cells => (Values: SmallCounts.LogValues.Cells(cells), Design: design.Subset(Arrays.Sequence(200)[cells])))
            .ToList();
        var scaling = GeneScaling.Fit(
            DesignTotals.Merge(chunks.Select(chunk => DesignTotals.Of(chunk.Values, chunk.Design))),
            new(false, double.PositiveInfinity));
        ScaledCells[] pieces = [.. chunks.Select(chunk => ScaledCells.From(chunk.Values, scaling, chunk.Design))];

        foreach (var model in new[] { PcaInputs.Fit(pieces, false, new(10)), PcaInputs.Fit(pieces, true, new(10)) })
        {
            Reference.AssertClose(expected.At("varianceExplained").Doubles(), model.Variances, 0, relative: 1e-5);
            Reference.AssertClose([expected.At("totalVariance").Number()], [model.TotalVariance], 0, relative: 1e-8);
            var scores = keepShifts
                ? PrincipalComponents.Project(pieces, model.KeepingLevels(design.Blocks)).Centred()
                : PrincipalComponents.Project(pieces, model);
            for (var component = 0; component < 2; component++)
                AssertScores(expected.At($"scoresPc{component}").Doubles(), scores, component, 1e-3);
        }
    }

    [Theory]
    [InlineData(new[] { 10.0, 8, 2, 1.8, 1.6, 1.4 }, 3), InlineData(new[] { 3.0, 2, 1 }, 2), InlineData(new[] { 1.0 }, 1)]
    public void Elbow_IsFarthestBelowTheChord(double[] variances, int byHand) =>
        Assert.Equal(byHand, Elbow.Components(variances));

    private static void AssertScores(double[] expected, Points scores, int component, double tolerance)
    {
        var sign = Math.Sign(expected[0] * scores[0][component]);
        Reference.AssertClose(expected,
            [.. Enumerable.Range(0, scores.Count).Select(cell => (double)sign * scores[cell][component])], tolerance);
    }
}
