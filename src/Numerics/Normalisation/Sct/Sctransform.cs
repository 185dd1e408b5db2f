using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.QualityControl;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Normalisation.Sct;

/// <summary>Settings of sctransform's first model; the defaults are those of Seurat 4.3.</summary>
/// <param name="FitCells">The most cells that genes are fitted on.</param>
/// <param name="FitGenes">The most genes that are fitted.</param>
/// <param name="MinimumCells">A gene detected in fewer cells gets no model.</param>
/// <param name="BandwidthFactor">Widens the smoothing of the fits.</param>
public sealed record SctOptions(int FitCells = 5000, int FitGenes = 2000, int MinimumCells = 5, double BandwidthFactor = 3);

/// <summary>
/// Regularised negative binomial regression (Hafemeister and Satija 2019): some genes are fitted with <see cref="SctFits"/>, and
/// every gene takes the smoothed fit of genes as abundant as itself.
/// </summary>
public static class Sctransform
{
    // R's ksmooth puts the quartiles of its kernel at a quarter of the bandwidth.
    private const double DeviationPerBandwidth = 0.3706506, OutlierScore = 10;

    /// <summary>log10 of each gene's geometric mean; NaN for a gene that gets no model.</summary>
    /// <param name="logs">The moments of ln(1 + count), all cells forming one group.</param>
    /// <param name="options">The fewest cells.</param>
    public static double[] Abundances(GeneMoments logs, SctOptions options) =>
    [
        .. logs.MeansOf(0).ToArray().Select((mean, gene) => logs.Detected[gene] >= Math.Max(1, options.MinimumCells)
            ? SctModel.Depth(PortableMath.Exp(mean) - 1)
            : double.NaN),
    ];

    /// <summary>The genes to fit, ascending. If there are too many, they are drawn evenly across abundance.</summary>
    /// <param name="abundances">From <see cref="Abundances"/>.</param>
    /// <param name="detected">In how many of the fitted cells each gene is detected.</param>
    /// <param name="options">The most genes.</param>
    /// <param name="seed">Decides the draw.</param>
    public static int[] GenesToFit(double[] abundances, int[] detected, SctOptions options, long seed)
    {
        var genes = Array.FindAll(
            Arrays.Sequence(abundances.Length),
            gene => !double.IsNaN(abundances[gene]) && detected[gene] >= Math.Max(1, options.MinimumCells));
        if (genes.Length <= options.FitGenes) return genes;

        // Exponential clocks that run at the inverse density: the first to ring are a weighted sample without replacement.
        var own = Arrays.Gather<double>(abundances, genes);
        var random = new SeededRandom(seed, "sctransform genes");
        var times = Array.ConvertAll(
            Bandwidths.Density(own, Math.Max(1e-9, Bandwidths.RuleOfThumb(own, 1.06)), own),
            density => density * PortableMath.Log(1 - random.NextDouble()));
        return Arrays.Gather<int>(genes, TopGenes.Choose(times, options.FitGenes));
    }

    /// <summary>Smooths the fits, without their outliers, into a model of every gene that has an abundance.</summary>
    /// <param name="abundances">From <see cref="Abundances"/>.</param>
    /// <param name="fitted">The genes that were fitted.</param>
    /// <param name="fits">Their fits.</param>
    /// <param name="totals">The totals of all cells.</param>
    /// <param name="options">The smoothing.</param>
    public static SctModel Regularise(double[] abundances, int[] fitted, SctFits fits, double[] totals, SctOptions options)
    {
        var own = Arrays.Gather<double>(abundances, fitted);
        var outliers = FindOutliers(own, fits);
        var kept = Array.FindAll(Arrays.Sequence(own.Length), gene => !outliers[gene]);
        var bandwidth = kept.Length < 2
            ? 0
            : options.BandwidthFactor * Bandwidths.SheatherJones(Arrays.Gather<double>(own, kept));
        return bandwidth > 0
            ? new(Smooth(abundances, own, fits, kept, bandwidth), Median.InPlace(Array.ConvertAll(totals, SctModel.Depth)))
            : throw new UnsuitableDataException(
                "sctransform needs genes of different abundance, each detected in several cells.");
    }

    internal static bool[] FindOutliers(double[] abundances, SctFits fits)
    {
        var outliers = new bool[abundances.Length];
        if (abundances.Length < 2) return outliers;
        var low = abundances.Min();
        var width = (abundances.Max() - low) * Bandwidths.SheatherJones(abundances) / 2;
        foreach (var values in Parameters(abundances, fits))
        {
            var strikes = new int[values.Length];
            foreach (var start in new[] { low, low - width / 2 })
            {
                foreach (var bin in Arrays.Sequence(values.Length)
                    .GroupBy(gene => Math.Floor((abundances[gene] - start) / width)))
                {
                    var (median, mad) = Outliers.Describe([.. bin.Select(gene => values[gene])]);
                    foreach (var gene in bin)
                        if (!(Math.Abs(values[gene] - median) <= OutlierScore * (mad + 2.2e-16))) strikes[gene]++;
                }
            }
            for (var gene = 0; gene < values.Length; gene++) outliers[gene] |= strikes[gene] == 2;
        }
        return outliers;
    }

    internal static SctFits Smooth(double[] abundances, double[] fitted, SctFits fits, int[] kept, double bandwidth)
    {
        var known = Arrays.Gather<double>(fitted, kept);
        var parameters = Array.ConvertAll(Parameters(fitted, fits), values => Arrays.Gather<double>(values, kept));
        var (low, high, deviation) = (known.Min(), known.Max(), DeviationPerBandwidth * bandwidth);
        var smooth = new SctFits([.. abundances], [.. abundances], [.. abundances]);
        var weights = new double[known.Length];
        for (var gene = 0; gene < abundances.Length; gene++)
        {
            if (double.IsNaN(abundances[gene])) continue;
            var at = Math.Clamp(abundances[gene], low, high);
            for (var i = 0; i < known.Length; i++)
                weights[i] = Math.Abs(known[i] - at) / deviation is <= 4 and var z ? Bandwidths.Gaussian(z) : 0;
            // A gene in a gap between the fitted ones takes the nearest fit.
            if (!weights.AsSpan().ContainsAnyExcept(0))
                weights[Kernels.Rows.Least([.. known.Select(other => Math.Abs(other - at))])] = 1;
            var total = Kernels.Rows.Sum(weights);
            double Mean(int parameter) => Kernels.DoubleVectors.Dot(weights, parameters[parameter]) / total;
            (smooth.Intercepts[gene], smooth.Slopes[gene]) = (Mean(1), Mean(2));
            smooth.Thetas[gene] = PortableMath.Pow(10, abundances[gene]) / Math.Max(1e-15, PortableMath.Pow(10, Mean(0)) - 1);
        }
        return smooth;
    }

    /// <summary>Theta is smoothed as log10 of the variance over the mean, which stays finite for Poisson genes.</summary>
    private static double[][] Parameters(double[] abundances, SctFits fits) =>
    [
        [.. abundances.Zip(fits.Thetas, (abundance, theta) => SctModel.Depth(1 + PortableMath.Pow(10, abundance) / theta))],
        fits.Intercepts, fits.Slopes,
    ];
}
