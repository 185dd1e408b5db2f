using ScClust.Numerics.Matrices;
using ScClust.Numerics.Pca;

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

    private static void AssertScores(double[] expected, Points scores, int component, double tolerance)
    {
        var sign = Math.Sign(expected[0] * scores[0][component]);
        Reference.AssertClose(expected,
            [.. Enumerable.Range(0, scores.Count).Select(cell => (double)sign * scores[cell][component])], tolerance);
    }
}
