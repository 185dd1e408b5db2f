using System.Text.Json.Nodes;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Normalisation.Bay;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Tests.Normalisation;

/// <summary>Against bayNorm 1.5.14.</summary>
public class BayNormTests
{
    private static readonly JsonNode BayNorm = Reference.Load("baynorm");
    private static readonly Matrix Counts = BayNorm.At("counts").Sparse();
    private static readonly double[] Betas = BayNorm.At("beta").Doubles();

    private static BayPriors Priors(Matrix counts, double[] betas, JsonNode expected, int[]? conditions = null, int condition = 0)
    {
        var scaled = LogNormalisation.WithoutLog(counts, betas);
        var priors = BayPriors.FromMoments(
            GeneMoments.Merge(new[]
            {
                0..7,
                7..30,
            }.Select(cells => GeneMoments.Compute(scaled.Cells(cells), (conditions ?? new int[30])[cells], 2))), condition);
        Reference.AssertClose(
            [.. expected.At("mu").Doubles(), .. expected.At("size").Doubles()], [.. priors.Means, .. priors.Sizes], 0, 1e-9);
        return priors;
    }

    private static double[] True(Matrix counts, Func<int, BayPriors> priors, Posterior estimate = Posterior.Mean) =>
        BayPriors.TrueCounts(
            counts, Betas, priors, estimate, (_, _) => throw new InvalidOperationException("Nothing is drawn.")).Flat();

    [Fact]
    public void MomentsAndPosteriors_Match()
    {
        var priors = Priors(Counts, Betas, BayNorm.At("moments"));
        Reference.AssertClose(BayNorm.At("moments.posterior_mean").Flat(), True(Counts, _ => priors), 0, 1e-9);
        Assert.Equal(BayNorm.At("moments.posterior_mode").Flat(), True(Counts, _ => priors, Posterior.Mode));

        var conditions = BayNorm.At("LL.conditions").Labels();
        BayPriors[] local =
            [.. "ab".Select((name, at) => Priors(Counts, Betas, BayNorm.At($"LL.priors.{name}"), conditions, at))];
        Reference.AssertClose(BayNorm.At("LL.posterior_mean").Flat(), True(Counts, cell => local[conditions[cell]]), 0, 1e-9);

        var molecules = Counts.Map(reads => Math.Round(reads / 2));
        var halved = Priors(molecules, Betas, BayNorm.At("non_umi"));
        Reference.AssertClose(BayNorm.At("non_umi.posterior_mean").Flat(), True(molecules, _ => halved), 0, 1e-9);
    }

    [Fact]
    public void Likelihood_Matches()
    {
        var (priors, expected) = (Priors(Counts, Betas, BayNorm.At("moments")), BayNorm.At("likelihood"));
        double[] likeliest = [.. Arrays.Sequence(24).Chunk(10)
            .SelectMany(genes => new SizeLikelihood(Betas).Maximise(Counts.Subset(Axis.Rows, genes), priors, genes))];
        Reference.AssertClose(expected.At("size_ml_exact").Doubles(), likeliest, 0, 1e-5);
        Reference.AssertClose(expected.At("size_adjusted_exact").Doubles(), priors.Adjusted(likeliest)!.Sizes, 0, 1e-5);
        var given = priors with { Sizes = expected.At("size_adjusted").Doubles() };
        Reference.AssertClose(expected.At("posterior_mean").Flat(), True(Counts, _ => given), 0, 1e-9);
    }

    [Fact]
    public void CaptureEfficiencies_Match()
    {
        var totals = Counts.Sums(Axis.Columns);
        Reference.AssertClose(BayNorm.At("default_beta.beta").Doubles(), CaptureEfficiency.FromTotals(totals), 0, 1e-9);
        Priors(Counts, CaptureEfficiency.FromTotals(totals), BayNorm.At("default_beta"));
        var steady = CaptureEfficiency.SteadyGenes(Counts, totals);
        Assert.Equal(BayNorm.At("trimmed_beta.selected_genes").Places(), steady);
        Reference.AssertClose(
            BayNorm.At("trimmed_beta.beta").Doubles(),
            CaptureEfficiency.FromTotals(Counts.Subset(Axis.Rows, steady).Sums(Axis.Columns)), 0, 1e-9);
    }

    [Theory, InlineData(0, 2, 0.4), InlineData(3, 50, 2), InlineData(200, 4000, 9)]
    public void Samples_HaveThePosteriorsMeanAndVariance(double count, double mean, double size)
    {
        // The uncounted molecules are negative binomial with this shape and scale.
        const int Draws = 40_000;
        double shape = count + size, scale = mean * 0.9 / (size + mean * 0.1);
        var samples = GeneMoments.Compute(BayPriors.TrueCounts(
            new DenseMatrix(1, Draws, Axis.Rows, [.. Enumerable.Repeat(count, Draws)]), [.. Enumerable.Repeat(0.1, Draws)],
            _ => new([mean], [size]), Posterior.Samples, (_, cell) => new SeededRandom(0, "posterior", cell)));
        var variance = shape * scale * (1 + scale);
        Assert.Equal(count + shape * scale, samples.Means[0], 4 * Math.Sqrt(variance / Draws));
        Assert.Equal(variance, samples.VariancesOf(0)[0], 0.07 * variance);
    }
}
