using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Matrices.Views;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Normalisation.Bay;

/// <summary>What is given of each true count's posterior.</summary>
internal enum Posterior
{
    Mean = 0,
    Mode = 1,
    Samples = 2,
}

/// <summary>
/// bayNorm's prior of each gene's true count (Tang et al. 2020): a negative binomial of variance mean + mean² / size.
/// </summary>
internal sealed record BayPriors(double[] Means, double[] Sizes)
{
    /// <summary>
    /// From the moments of count / beta. As in bayNorm, a gene that varies less than a Poisson gets the smallest size.
    /// </summary>
    public static BayPriors FromMoments(GeneMoments scaled, int group)
    {
        var (means, cells) = (scaled.MeansOf(group).ToArray(), scaled.Cells[group]);
        double[] sizes = [.. means.Select(
            (mean, gene) => mean * mean / (scaled.SquaredDeviations[group * scaled.Genes + gene] / cells - mean))];
        var least = sizes.Where(SizeFactors.IsUsable).DefaultIfEmpty().Min();
        return least > 0
            ? new(means, Array.ConvertAll(sizes, size => SizeFactors.IsUsable(size) ? size : least))
            : throw new UnsuitableDataException(
                "No gene varies more than a Poisson count, so bayNorm has no prior. Use --normalize lognorm.");
    }

    public (double Lower, double Upper) SizeBounds() => (Sizes.Min(), Math.Ceiling(Sizes.Max()));

    /// <summary>
    /// Moves the sizes onto their log-linear trend with the likeliest ones. Null if too few of those lie within the extremes.
    /// </summary>
    public BayPriors? Adjusted(double[] likeliest)
    {
        var (least, most) = (likeliest.Min(), likeliest.Max());
        var points = Sizes.Zip(likeliest).Where(gene => gene.Second > least && gene.Second < most)
            .Select(gene => (X: PortableMath.Log(gene.First), Y: PortableMath.Log(gene.Second))).ToList();
        if (points.DistinctBy(point => point.X).Count() < 2) return null;
        double x = points.Average(point => point.X), y = points.Average(point => point.Y);
        var slope = points.Sum(point => (point.X - x) * (point.Y - y)) / points.Sum(point => (point.X - x) * (point.X - x));
        return this with { Sizes = Array.ConvertAll(Sizes, size => PortableMath.Exp(y + slope * (PortableMath.Log(size) - x))) };
    }

    /// <summary>A dense view of one chunk's true counts.</summary>
    /// <param name="counts">Genes by cells.</param>
    /// <param name="betas">Of those cells.</param>
    /// <param name="priorsOf">The priors of a cell's condition.</param>
    /// <param name="estimate">What to give.</param>
    /// <param name="random">The stream of a gene in a cell, for samples.</param>
    public static Matrix TrueCounts(
        Matrix counts, double[] betas, Func<int, BayPriors> priorsOf, Posterior estimate, Func<int, int, SeededRandom> random) =>
        MappedView.Of(counts, keepsZeros: false, (gene, cell, count) =>
        {
            var (priors, beta) = (priorsOf(cell), betas[cell]);
            double mean = priors.Means[gene], size = priors.Sizes[gene], shape = count + size,
                scale = mean * (1 - beta) / (size + mean * beta);
            return mean == 0 ? count : estimate switch
            {
                Posterior.Mean => count + shape * scale,
                Posterior.Mode => shape > 1 ? count + Math.Floor((shape - 1) * scale) : 0,
                _ => random(gene, cell) is var own ? count + own.NextPoisson(own.NextGamma(shape) * scale) : 0,
            };
        });
}
