using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;

namespace ScClust.Numerics.Tests.Normalisation;

public class PoissonUmiTests
{
    [Fact]
    public void FitResidualsAndWeights_MatchPoissonUmis()
    {
        var expected = Reference.Load("poisumi");
        var counts = expected.At("counts").Sparse();
        ZeroCounts Along(Axis axis) =>
            new(counts.Sums(axis), [.. counts.Map(count => count == 0 ? 1 : 0).Sums(axis).Select(zeros => (int)zeros)]);
        var (genes, cells, alpha) = (Along(Axis.Rows), Along(Axis.Columns), expected.At("alpha").Number());

        Reference.AssertClose(
            [expected.At("alpha_basic_exact").Number(), expected.At("alpha_exact").Number()],
            [PoissonUmi.FirstGuess(genes, counts.Columns), PoissonUmi.FitAlpha(genes, cells)], 0, 1e-6);
        Assert.All(expected.At("objective").AsArray(),
            point => point!.At("value").Matches([PoissonUmi.Misfit(point!.At("alpha").Number(), genes, cells)], 1e-9));
        var zeros = PoissonUmi.ExpectedZeros(alpha, genes, cells).Genes;
        Reference.AssertClose(expected.At("expected_zeros").Doubles(), [.. zeros.Select(gene => gene.Mean)], 1e-8);
        Reference.AssertClose(expected.At("expected_zeros_variance").Doubles(), [.. zeros.Select(gene => gene.Variance)], 1e-8);

        var model = new PoissonUmi(alpha, genes.Totals);
        Reference.AssertClose(expected.At("normalised").Flat(), model.Residuals(counts, cells.Totals).Flat(), 1e-8);
        Reference.AssertClose(expected.At("weights").Doubles(), model.Weights(counts, cells.Totals).Transpose().Flat(), 1e-8);
    }
}
